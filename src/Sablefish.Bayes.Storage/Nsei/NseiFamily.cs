using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The catch-at-age assessment of Northern Southeast Inside Alaska.</summary>
internal sealed class NseiFamily : IModelFamily
{
    public const string FamilyName = "nsei";

    public string Name => FamilyName;

    public IReadOnlyList<string> TableNames { get; } =
    ["catch", "indices", "ages", "lengths", "ageing_error", "age_length_key", "biology", "selectivity"];

    public object ReadSettings(ConfigReader model, DataFolder folder, ICollection<string> warnings) =>
        NseiKeys.Read(model, () => (NseiData)Read(folder, DataUse.Undecided).Values);

    public StockData ReadData(DataFolder folder, object settings) =>
        Read(folder, new(((NseiSettings)settings).LastYear));

    public IStockModel CreateModel(object settings, object data) =>
        new NseiModel((NseiSettings)settings, (NseiData)data);

    private static StockData Read(DataFolder folder, DataUse use) =>
        folder.Once(use.Key, () => NseiTables.Read(folder, use));
}
