using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>One population in several areas, stocks and management regions.</summary>
internal sealed class SpatialFamily : ModelFamily<SpatialSettings, SpatialData, SpatialModel>
{
    private static readonly string[] PapersRegions = ["AK", "BC", "WC"];

    public override string Name => "spatial";

    public override IReadOnlyList<string> TableNames { get; } =
    [
        "catch",
        "areas",
        "stocks",
        "growth",
        "movement",
        "fleets",
        "selectivity",
        "indices",
        "ages",
        "ageing_error",
        "movement_regions",
        "recruitment_correlation",
        "assumptions",
    ];

    public override IEnumerable<Key> KeysOfModel => Key.In(typeof(SpatialKeys));

    public override LoopDefinition Loop { get; } =
        new(Years: 21, SpatialSimulation.Read)
        {
            FutureKeys = Key.In(typeof(SpatialFutureKeys)),
            ObjectiveKeys = Key.In(typeof(SpatialObjectiveKeys)),
        };

    protected override SpatialSettings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    ) => SpatialKeys.Read(model, folder);

    public override StockData<SpatialData> ReadData(DataFolder folder, SpatialSettings settings)
    {
        DataUse use = new(settings.LastYear);
        return folder.Once(use.Key, () => SpatialTables.Read(folder, use));
    }

    protected override void RefuseImplausible(SpatialSettings settings, SpatialData data) =>
        SpatialPlausibility.Check(settings, data);

    protected override SpatialModel CreateModel(SpatialSettings settings, SpatialData data) =>
        new SpatialModel(settings, data);

    protected override bool IsSablefish(SpatialSettings settings, DataFolder folder) =>
        PapersRegions.All(ReadData(folder, settings).Values.Regions.Contains);

    protected override DataListing ListData(SpatialData data, SpatialModel model) => SpatialListing.Of(data);

    protected override ReviewRules Review(SpatialModel model) => new SpatialReview(model, model.Layout);
}
