using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The age-structured operating model of BC Sablefish, which also serves other stocks.</summary>
internal sealed class BcFamily : ModelFamily<BcSettings, FisheryData, BcModel>
{
    public override string Name => "bc";

    public override IReadOnlyList<string> TableNames { get; } =
    ["catch", "indices", "ages", "lengths", "ageing_error"];

    public override IEnumerable<Key> KeysOfModel => Key.In(typeof(BcKeys));

    public override LoopDefinition Loop { get; } =
        new AgeStructuredLoop(model => new BcLoopStock(Of(model).Model)) { ViableTonnes = 1992 }.Definition(
            years: 36
        );

    protected override BcSettings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    ) => BcKeys.Read(model, folder);

    public override StockData<FisheryData> ReadData(DataFolder folder, BcSettings settings)
    {
        var shape =
            $"{settings.Ages} {settings.Sexes.Count} {settings.LengthBins} {string.Join('\n', settings.Fleets.Select(fleet => $"{fleet.Kind} {fleet.Name}"))}";
        string[] fleets = [.. settings.Fleets.Select(fleet => fleet.Name)];
        string[] fisheries =
        [
            .. settings.Fleets.Where(fleet => fleet.Kind == FleetKind.Fishery).Select(fleet => fleet.Name),
        ];
        string[] Those(Func<FleetSettings, bool> need) =>
            [.. settings.Fleets.Where(need).Select(fleet => fleet.Name)];
        Dictionary<string, string[]> precise = new()
        {
            ["indices"] = Those(fleet => fleet.IndexCv),
            ["ages"] = [],
            ["lengths"] = [],
        };
        var expected = new FisheryShape(
            fleets,
            fisheries,
            1,
            settings.PoolOlderAges ? Limits.Ages : settings.Ages,
            settings.LengthBins.Midpoints()
        )
        {
            OneSex = settings.Sexes.Count == 1,
            AgesFrom = "model.ages, or set model.pool_older_ages",
            PreciseFleets = precise,
            Use = BcDataUse.Of(settings, folder),
        };
        var options =
            $"{settings.PoolOlderAges}\n{string.Join('\n', precise.Values.Select(names => string.Join('\t', names)))}";
        return folder.Once($"{shape}\n{options}\n{expected.Use.Key}", () =>
            new FisheryTables(folder, expected).Read()
        );
    }

    protected override void RefuseImplausible(BcSettings settings, FisheryData data) =>
        Plausibility.Check(settings, data);

    protected override BcModel CreateModel(BcSettings settings, FisheryData data)
    {
        var (first, last) = (data.Catches.Min(row => row.Year), data.Catches.Max(row => row.Year));
        if (settings.LastYear <= first || settings.LastYear > last)
            throw new InvalidModelException(
                $"the last year, {settings.LastYear}, must be from {first + 1} to {last}, since the catch runs from {first} to {last}."
            );

        // These are held against all the data, since a peel may well end before them.
        foreach (var fleet in settings.Fleets)
        {
            foreach (
                var block in fleet.Selectivity.Blocks.Where(block => block.From <= first || block.From > last)
            )
                throw new InvalidModelException(
                    $"a selectivity block of '{fleet.Name}' starts in {block.From}, but must start from {first + 1} to {last}."
                );
        }
        foreach (var (source, fleet, year, sex) in settings.Dropped.Where(dropped => !Holds(data, dropped)))
        {
            var what = $"{sex} {source}".Trim().ToLowerInvariant();
            throw new InvalidModelException(
                $"model.drop names the {what} observation of '{fleet}' in {year}, but the data have none."
            );
        }
        return new BcModel(settings, data);
    }

    protected override bool IsSablefish(BcSettings settings, DataFolder folder) => settings.IsSablefish;

    protected override DataListing ListData(FisheryData data, BcModel model) => new(data, model.LastYear);

    protected override ReviewRules Review(BcModel model) => new AgeStructuredReview(model);

    private static bool Holds(FisheryData data, DroppedObservation wanted) =>
        (
            wanted.Source switch
            {
                DataSource.Index => data.Indices.Select(row => (row.Fleet, row.Year)),
                DataSource.Release => data
                    .Catches.Where(row => row.ReleasedTonnes > 0)
                    .Select(row => (row.Fleet, row.Year)),
                _ => (wanted.Source == DataSource.Age ? data.Ages : data.Lengths)
                    .Where(sample => sample.Sex == (wanted.Sex ?? sample.Sex))
                    .Select(sample => (sample.Fleet, sample.Year)),
            }
        ).Contains((wanted.Fleet, wanted.Year));
}
