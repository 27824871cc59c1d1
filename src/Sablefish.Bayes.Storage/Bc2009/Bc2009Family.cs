using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The operating model of the 2009 evaluation of BC Sablefish.</summary>
internal sealed class Bc2009Family : ModelFamily<Bc2009Settings, FisheryData, Bc2009Model>
{
    private static readonly string[] PapersFleets = ["trap", "longline", "trawl"];

    public override string Name => "bc-2009";

    public override IReadOnlyList<string> TableNames { get; } = ["catch", "indices", "ages"];

    // The paper prints how many fish were aged, but its likelihood does not use that.
    public override IReadOnlyList<string> UnusedFiles { get; } = ["age_sample_sizes.csv"];

    public override IEnumerable<Key> KeysOfModel => Key.In(typeof(Bc2009Keys));

    public override LoopDefinition Loop { get; } =
        new(Years: 40, Bc2009Simulation.Read)
        {
            Replicates = 50,
            FromMode = true,
            FutureKeys = Key.In(typeof(Bc2009FutureKeys)),
            ObjectiveKeys = Key.In(typeof(Bc2009ObjectiveKeys)),
        };

    protected override Bc2009Settings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    ) => Bc2009Keys.Read(model, folder);

    public override StockData<FisheryData> ReadData(DataFolder folder, Bc2009Settings settings)
    {
        string[] fleets = [.. settings.Fleets.Select(fleet => fleet.Name)];
        string[] counted =
        [
            .. settings
                .Fleets.Where(fleet => fleet.AgeLikelihood.Kind.CountsFish)
                .Select(fleet => fleet.Name),
        ];
        FisheryShape shape = new(fleets, fleets, 1, settings.Ages, [])
        {
            OneSex = true,
            NeedsEveryCatch = true,
            FitsReleases = false,
            PreciseFleets =
                counted.Length > 0 ? new() { ["ages"] = counted } : new Dictionary<string, string[]>(),
            Use = new(settings.LastYear),
        };
        string key = string.Join('\n', [$"{settings.Ages} {settings.LastYear}", .. fleets, "", .. counted]);
        return folder.Once(key, () => new FisheryTables(folder, shape).Read());
    }

    protected override Bc2009Model CreateModel(Bc2009Settings settings, FisheryData data) =>
        new(settings, data);

    protected override bool IsSablefish(Bc2009Settings settings, DataFolder folder) =>
        PapersFleets.All(name => settings.Fleets.Any(fleet => fleet.Name == name));

    protected override DataListing ListData(FisheryData data, Bc2009Model model) => new(data, model.LastYear);

    protected override ReviewRules Review(Bc2009Model model) => new AgeStructuredReview(model);
}
