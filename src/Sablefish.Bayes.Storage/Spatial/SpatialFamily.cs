using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>One population in several areas, stocks and management regions.</summary>
internal sealed class SpatialFamily : IModelFamily
{
    public const string FamilyName = "spatial";

    public string Name => FamilyName;

    public IReadOnlyList<string> TableNames { get; } =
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

    public object ReadSettings(ConfigReader model, DataFolder folder, ICollection<string> warnings) =>
        SpatialKeys.Read(model, folder);

    public StockData ReadData(DataFolder folder, object settings)
    {
        DataUse use = new(((SpatialSettings)settings).LastYear);
        return folder.Once(use.Key, () => SpatialTables.Read(folder, use));
    }

    public void RefuseImplausible(object settings, object data) =>
        SpatialPlausibility.Check((SpatialSettings)settings, (SpatialData)data);

    public IStockModel CreateModel(object settings, object data) =>
        new SpatialModel((SpatialSettings)settings, (SpatialData)data);
}
