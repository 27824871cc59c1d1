using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The catch-at-age assessment of Northern Southeast Inside Alaska.</summary>
internal sealed class NseiFamily : ModelFamily<NseiSettings, NseiData, NseiModel>
{
    public const string FamilyName = "nsei";

    public override string Name => FamilyName;

    public override IReadOnlyList<string> TableNames { get; } =
    ["catch", "indices", "ages", "lengths", "ageing_error", "age_length_key", "biology", "selectivity"];

    public override IEnumerable<Key> KeysOfModel => Key.In(typeof(NseiKeys));

    public override IEnumerable<Key> OwnSections => [AbcSettings.Section];

    public override LoopDefinition Loop => NseiLoop.Definition;

    public override void ReadOwnSections(ConfigReader root) => AbcSettings.Read(root);

    protected override NseiSettings ReadSettings(
        ConfigReader model,
        DataFolder folder,
        ICollection<string> warnings
    ) => NseiKeys.Read(model, () => Read(folder, DataUse.Undecided).Values);

    public override StockData<NseiData> ReadData(DataFolder folder, NseiSettings settings) =>
        Read(folder, new(settings.LastYear));

    protected override NseiModel CreateModel(NseiSettings settings, NseiData data) =>
        new NseiModel(settings, data);

    // The defaults of the procedures, such as the prior on MSY, describe the BC stock. NSEI is asked for its own like any other.
    protected override bool IsSablefish(NseiSettings settings, DataFolder folder) => false;

    // The last block of selectivity goes on.
    protected override NseiData Continue(NseiSettings settings, NseiData real, ContinuedData later) =>
        real with
        {
            Observed = later.Yearly,
            Selectivity =
            [
                .. from block in real.Selectivity
                where block.FirstYear <= later.LastRealYear
                select block.LastYear < later.LastRealYear ? block : block with { LastYear = int.MaxValue },
            ],
        };

    protected override DataListing ListData(NseiData data, NseiModel model) =>
        new(data.Observed, model.LastYear)
        {
            Schedules =
            [
                ("biology", JsonFile.Text(data.Biology)),
                ("age-length key", JsonFile.Text(data.Lengths.Concat(data.LengthKey.Cast<double>()))),
                ("selectivity", JsonFile.Text(data.Selectivity)),
            ],
        };

    protected override ReviewRules Review(NseiModel model) => new NseiReview(model);

    private static StockData<NseiData> Read(DataFolder folder, DataUse use) =>
        folder.Once(use.Key, () => NseiTables.Read(folder, use));
}
