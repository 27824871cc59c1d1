using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Decides whose stock a config describes, and so whether BC Sablefish's values may stand for those that it leaves out.</summary>
internal static class StockIdentity
{
    public const string Key = "stock";
    public const string Sablefish = "bc-sablefish";

    private const string SablefishFirstYear = "1965";

    private static readonly string[] SablefishFisheries = ["trap", "hook", "trawl"];
    private static readonly string[] BiologyKeys = ["ages", "a50", "a95", "sexes", "length_bins"];

    public static bool IsSablefish(ConfigReader model, DataFolder folder)
    {
        bool looksLikeIt = !model.States(BcKeys.Stock) && HasSablefishCatch(model, CatchGlance.At(folder));
        return model.Read(BcKeys.Stock with { Default = looksLikeIt ? Sablefish : ModelKeys.OwnStock })
            == Sablefish;
    }

    // A fleet's name alone proves nothing: many stocks have a trawl.
    private static bool HasSablefishCatch(ConfigReader model, CatchGlance glance) =>
        SablefishFisheries.All(glance.Fleets.Contains)
        && (glance.FirstYear == SablefishFirstYear || !BiologyKeys.Any(model.Keys.Contains));
}

/// <summary>What the catch table shows before the config has said how to read it.</summary>
internal sealed record CatchGlance(IReadOnlySet<string> Fleets, string? FirstYear, bool HasReleases)
{
    private static readonly TableSchema Schema = new("year", "fleet")
    {
        Optional = ["landed_t", "released_t"],
        Text = ["fleet"],
        IgnoreOthers = true,
    };

    public static CatchGlance At(DataFolder folder) =>
        folder.Once(nameof(CatchGlance), () => Of([.. folder.Require("catch", Schema).Rows]));

    private static CatchGlance Of(InputTable.Row[] rows) =>
        new(
            rows.Select(row => row.Text("fleet")).ToHashSet(StringComparer.OrdinalIgnoreCase),
            rows.Select(row => row.Text("year")).Where(year => year.Length > 0).Min(StringComparer.Ordinal),
            rows.Any(row => row.Text("released_t").AsSpan().ContainsAnyInRange('1', '9'))
        );
}
