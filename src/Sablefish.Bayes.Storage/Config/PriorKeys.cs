using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The keys of a prior, such as <c>{ kind = "normal", mean = 0.1, sd = 0.1 }</c>, in any family.</summary>
internal static class PriorKeys
{
    private const string OfDefault = "the default prior's";

    private static readonly WordKey Kind = new(
        "kind",
        null,
        ["normal", "lognormal", "jeffreys", "fixed", "beta"],
        "the distribution; beta suits only a parameter that cannot exceed 1, and a fixed parameter is not sampled"
    )
    {
        DefaultNote = OfDefault,
    };
    private static readonly NumberKey Mean = Of("normal", "mean", Interval.Any, "the mean");
    private static readonly NumberKey Sd = Of("normal", "sd", Interval.Positive, "the sd");
    private static readonly NumberKey Median = Of("lognormal", "median", Interval.Positive, "the median");
    private static readonly NumberKey LogSd = Of(
        "lognormal",
        "sd",
        Interval.Positive,
        "the sd of the logarithm"
    );
    private static readonly NumberKey Weight = Of(
        "jeffreys",
        "weight",
        Interval.NonNegative,
        "this times the parameter's logarithm is added to the objective; 1 if there is no default"
    );
    private static readonly NumberKey Value = Of("fixed", "value", Interval.Any, "the known value");
    private static readonly NumberKey A = Of(
        "beta",
        "a",
        Interval.Positive,
        "the first shape; the mean is a / (a + b)"
    );
    private static readonly NumberKey B = Of("beta", "b", Interval.Positive, "the second shape");

    public static KeyGroup Form =>
        new(
            "Priors",
            Key.In(typeof(PriorKeys)),
            "A prior is a small table, on the parameter's natural scale."
        );

    public static Prior Read(ConfigReader parent, PriorKey key)
    {
        Prior? usual = key.Default;
        if (usual is null && !parent.States(key))
            throw parent.ErrorAt(
                key,
                $"a prior is required ({key.Meaning}), such as {{ kind = \"normal\", mean = 50, sd = 10 }}."
            );

        ConfigReader table = parent.Table(key);
        double Number(NumberKey part, double? ofUsual) => table.Read(part with { Default = ofUsual });
        return table.Read(Kind with { Default = KindOf(usual) }) switch
        {
            "normal" => new NormalPrior(
                Number(Mean, (usual as NormalPrior)?.Mean),
                Number(Sd, (usual as NormalPrior)?.Sd)
            ),
            "lognormal" => new LogNormalPrior(
                Number(Median, (usual as LogNormalPrior)?.Median),
                Number(LogSd, (usual as LogNormalPrior)?.Sd)
            ),
            "beta" when key.Support.Max > 1 => throw table.ErrorAt(
                Kind,
                "a beta prior suits only a parameter that cannot exceed 1."
            ),
            "beta" => new BetaPrior(Number(A, (usual as BetaPrior)?.A), Number(B, (usual as BetaPrior)?.B)),
            "jeffreys" => new JeffreysPrior(Number(Weight, (usual as JeffreysPrior)?.Weight ?? 1)),
            _ => new FixedValue(Number(Value with { Range = key.Support }, (usual as FixedValue)?.Value)),
        };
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

    private static NumberKey Of(string kind, string name, Interval range, string meaning) =>
        new(name, null, range, meaning) { Kinds = [kind], DefaultNote = OfDefault };
}
