using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>NSEI Sablefish's values stand for the keys that a config leaves out only if it is of that stock. Any other is asked for them.</summary>
internal static class NseiStock
{
    public const string Key = "stock",
        Sablefish = "nsei-sablefish";

    private const string Own = "own";

    // Of the landings of 1990 to 1995 in whole tonnes, which no assessment has revised: the real ones, and the simulated example's.
    private static readonly string[] Fingerprints = ["79b1e64edfdb", "f8ea181f1684"];

    private static readonly (string Path, string Meaning)[] Described =
    [
        ("M", "natural mortality, per year"),
        ("discard_mortality", "the share of released fish that die"),
        ("timing.spawning", "the fraction of the year gone at spawning"),
        ("timing.survey", "the same at the survey"),
        ("timing.fishery", "the same at the fishery"),
        ("priors.log_q_fishery.mean", "ln of the fishery's index for each kg of fish"),
        ("priors.log_q_survey.mean", "ln of the survey's index for each fish"),
        ("priors.log_R_mean.mean", "ln of mean recruitment, in fish"),
        ("priors.log_N_init.mean", "the same before the first year"),
    ];

    /// <summary>Whether the stock is NSEI Sablefish. If not, all the keys that it lacks are asked for in one message.</summary>
    /// <param name="model">The <c>[model]</c> table.</param>
    /// <param name="data">Reads the stock's data.</param>
    public static bool Require(ConfigReader model, Func<NseiData> data)
    {
        string stock = model.Word(
            Key,
            !model.Keys.Contains(Key) && HasItsCatch(data) ? Sablefish : Own,
            [Sablefish, Own],
            "whether a key that is left out takes NSEI Sablefish's value; if this one is left out, the catch decides"
        );
        if (stock == Sablefish)
            return true;

        string[] missing =
        [
            .. Described
                .Where(each => !IsWritten(model, each.Path.Split('.')))
                .Select(each => $"  {each.Path}: {each.Meaning}\n"),
        ];
        return missing.Length == 0
            ? false
            : throw model.Error(
                null,
                $"this stock needs its own values of:\n{string.Concat(missing)}"
                    + $"If it is NSEI Sablefish, write {Key} = \"{Sablefish}\" under [model], and they take its values."
            );
    }

    private static bool IsWritten(ConfigReader table, string[] path) =>
        table.Keys.Contains(path[0]) && (path.Length == 1 || IsWritten(table.Table(path[0]), path[1..]));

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
