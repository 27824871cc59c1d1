using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>NSEI Sablefish's values stand for the keys that a config leaves out only if it is of that stock. Any other is asked for them.</summary>
internal static class NseiStock
{
    public const string Sablefish = "nsei-sablefish";

    // Of the landings of 1990 to 1995 in whole tonnes, which no assessment has revised: the real ones, and the simulated example's.
    private static readonly string[] Fingerprints = ["79b1e64edfdb", "f8ea181f1684"];

    /// <summary>Whether the stock is NSEI Sablefish. If not, all the keys that it lacks are asked for in one message.</summary>
    /// <param name="model">The <c>[model]</c> table.</param>
    /// <param name="data">Reads the stock's data.</param>
    public static bool Require(ConfigReader model, Func<NseiData> data)
    {
        string usual = !model.States(NseiKeys.Stock) && HasItsCatch(data) ? Sablefish : ModelKeys.OwnStock;
        if (model.Read(NseiKeys.Stock with { Default = usual }) == Sablefish)
            return true;

        // A prior that is given on a parameter's natural scale takes the place of that on its logarithm.
        ConfigReader priors = model.Table(NseiKeys.PriorsTable);
        PriorKey[] levels =
        [
            NseiKeys.Priors.LogQFishery,
            NseiKeys.Priors.LogQSurvey,
            NseiKeys.Priors.LogRMean,
            NseiKeys.Priors.LogNInit,
        ];
        IEnumerable<string> lackingMeans =
            from key in levels
            where !priors.Keys.Contains(key.Name["log_".Length..])
            where !priors.States(key) || !priors.Table(key.Name).Keys.Contains("mean")
            select $"priors.{key.Name}.mean: {key.Meaning}";
        string[] missing =
        [
            .. OwnStockKeys.Missing(model, NseiKeys.M, NseiKeys.DiscardMortality),
            .. OwnStockKeys.Missing(model.Table(NseiKeys.TimingTable), NseiKeys.TimingTable.Keys),
            .. lackingMeans,
        ];
        return missing.Length == 0
            ? false
            : throw OwnStockKeys.Ask(model, missing, "NSEI Sablefish", Sablefish);
    }

    private static bool HasItsCatch(Func<NseiData> data)
    {
        try
        {
            IEnumerable<string> landings = data()
                .Observed.Catches.Where(row => row.Year is >= 1990 and <= 1995)
                .Select(row => Invariant($"{row.LandedTonnes:F0}"));
            string hash = Names.Hash(string.Join(' ', landings));
            return Fingerprints.Any(known => hash.StartsWith(known, StringComparison.Ordinal));
        }
        // The fault in the data is reported in its turn, after any in the config.
        catch (InputException)
        {
            return true;
        }
    }
}
