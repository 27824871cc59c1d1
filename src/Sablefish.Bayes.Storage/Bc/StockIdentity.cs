using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Decides whose stock a config describes, and so whether BC Sablefish's values may stand for those that it leaves out.</summary>
internal static class StockIdentity
{
    private const string SablefishFirstYear = "1965";

    private static readonly string[] SablefishFisheries = ["trap", "hook", "trawl"];
    private static readonly string[] BiologyKeys = ["ages", "a50", "a95", "sexes", "length_bins"];

    public static bool IsSablefish(ConfigReader model, DataFolder folder)
    {
        bool looksLikeIt = !model.States(BcKeys.Stock) && HasSablefishCatch(model, CatchGlance.At(folder));
        return model.Read(
                BcKeys.Stock with
                {
                    Default = looksLikeIt ? OwnStockKeys.BcSablefish : ModelKeys.OwnStock,
                }
            ) == OwnStockKeys.BcSablefish;
    }

    // A fleet's name alone proves nothing: many stocks have a trawl.
    private static bool HasSablefishCatch(ConfigReader model, CatchGlance glance) =>
        SablefishFisheries.All(glance.Fleets.Contains)
        && (glance.FirstYear == SablefishFirstYear || !BiologyKeys.Any(model.Keys.Contains));
}
