using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Reads a prior, such as <c>{ kind = "normal", mean = 0.1, sd = 0.1 }</c>, for any family.</summary>
internal static class PriorKeys
{
    private static readonly string[] Kinds = ["normal", "lognormal", "jeffreys", "fixed", "beta"];

    /// <param name="parent">The table that holds the prior.</param>
    /// <param name="key">The parameter's name.</param>
    /// <param name="fallback">Supplies what is not written, if it is of the same kind. Null makes the prior required.</param>
    /// <param name="support">The values that the parameter can take.</param>
    /// <param name="description">What the parameter is.</param>
    public static Prior Prior(
        this ConfigReader parent,
        string key,
        Prior? fallback,
        Interval support,
        string description
    )
    {
        KeyWatch.Notes?.Add(parent.Note(key, KeyNote.OfPrior, fallback, description));
        if (fallback is null && !parent.Keys.Contains(key))
            throw parent.Error(
                key,
                $"a prior is required ({description}), such as {{ kind = \"normal\", mean = 50, sd = 10 }}."
            );
        var table = parent.KindTable(key, description);
        switch (
            table.Word(
                "kind",
                KindOf(fallback),
                Kinds,
                "the distribution; beta suits only a parameter that cannot exceed 1, and a fixed parameter is not sampled"
            )
        )
        {
            case "normal":
                var normal = fallback as NormalPrior;
                return new NormalPrior(
                    table.Number("mean", normal?.Mean, Interval.Any, "the mean"),
                    table.Number("sd", normal?.Sd, Interval.Positive, "the sd")
                );
            case "lognormal":
                var log = fallback as LogNormalPrior;
                return new LogNormalPrior(
                    table.Number("median", log?.Median, Interval.Positive, "the median"),
                    table.Number("sd", log?.Sd, Interval.Positive, "the sd of the logarithm")
                );
            case "beta" when support.Max > 1:
                throw table.Error("kind", "a beta prior suits only a parameter that cannot exceed 1.");
            case "beta":
                var beta = fallback as BetaPrior;
                return new BetaPrior(
                    table.Number("a", beta?.A, Interval.Positive, "the first shape; the mean is a / (a + b)"),
                    table.Number("b", beta?.B, Interval.Positive, "the second shape")
                );
            case "jeffreys":
                return new JeffreysPrior(
                    table.Number(
                        "weight",
                        (fallback as JeffreysPrior)?.Weight ?? 1,
                        Interval.NonNegative,
                        "this times the parameter's logarithm is added to the objective; 1 if there is no default"
                    )
                );
            default:
                return new FixedValue(
                    table.Number("value", (fallback as FixedValue)?.Value, support, "the known value")
                );
        }
    }

    public static string? KindOf(Prior? prior) =>
        prior switch
        {
            NormalPrior => "normal",
            LogNormalPrior => "lognormal",
            BetaPrior => "beta",
            JeffreysPrior => "jeffreys",
            FixedValue => "fixed",
            _ => null,
        };
}
