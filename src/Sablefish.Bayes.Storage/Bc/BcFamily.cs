using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The age-structured operating model of BC Sablefish, which also serves other stocks.</summary>
internal sealed class BcFamily : IModelFamily
{
    public string Name => "bc";

    public IReadOnlyList<string> TableNames { get; } =
    ["catch", "indices", "ages", "lengths", "ageing_error"];

    public object ReadSettings(ConfigReader model, DataFolder folder, ICollection<string> warnings) =>
        BcKeys.Read(model, folder);

    public StockData ReadData(DataFolder folder, object settings)
    {
        var bc = (BcSettings)settings;
        var shape =
            $"{bc.Ages} {bc.Sexes.Count} {bc.LengthBins} {string.Join('\n', bc.Fleets.Select(fleet => $"{fleet.Kind} {fleet.Name}"))}";
        string[] fleets = [.. bc.Fleets.Select(fleet => fleet.Name)];
        string[] fisheries =
        [
            .. bc.Fleets.Where(fleet => fleet.Kind == FleetKind.Fishery).Select(fleet => fleet.Name),
        ];
        string[] Those(Func<FleetSettings, bool> need) =>
            [.. bc.Fleets.Where(need).Select(fleet => fleet.Name)];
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
            bc.PoolOlderAges ? Limits.Ages : bc.Ages,
            bc.LengthBins.Midpoints()
        )
        {
            OneSex = bc.Sexes.Count == 1,
            AgesFrom = "model.ages, or set model.pool_older_ages",
            PreciseFleets = precise,
            Use = BcDataUse.Of(bc, folder),
        };
        var options =
            $"{bc.PoolOlderAges}\n{string.Join('\n', precise.Values.Select(names => string.Join('\t', names)))}";
        return folder.Once($"{shape}\n{options}\n{expected.Use.Key}", () =>
            new FisheryTables(folder, expected).Read()
        );
    }

    public void RefuseImplausible(object settings, object data) =>
        Plausibility.Check((BcSettings)settings, (FisheryData)data);

    public IStockModel CreateModel(object settings, object data)
    {
        var (bc, fishery) = ((BcSettings)settings, (FisheryData)data);
        var (first, last) = (fishery.Catches.Min(row => row.Year), fishery.Catches.Max(row => row.Year));
        if (bc.LastYear <= first || bc.LastYear > last)
            throw new InvalidModelException(
                $"the last year, {bc.LastYear}, must be from {first + 1} to {last}, since the catch runs from {first} to {last}."
            );

        // These are held against all the data, since a peel may well end before them.
        foreach (var fleet in bc.Fleets)
        {
            foreach (var block in fleet.Blocks.Where(block => block.From <= first || block.From > last))
                throw new InvalidModelException(
                    $"a selectivity block of '{fleet.Name}' starts in {block.From}, but must start from {first + 1} to {last}."
                );
        }
        foreach (var (source, fleet, year, sex) in bc.Dropped.Where(dropped => !Holds(fishery, dropped)))
        {
            var what = $"{sex} {source}".Trim().ToLowerInvariant();
            throw new InvalidModelException(
                $"model.drop names the {what} observation of '{fleet}' in {year}, but the data have none."
            );
        }
        return new BcModel(bc, fishery);
    }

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
