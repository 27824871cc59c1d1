using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of <c>[simulation.decision_table]</c>.</summary>
internal static class DecisionKeys
{
    private static readonly NumbersKey Catches = new(
        "catches_t",
        null,
        Interval.NonNegative,
        "the constant yearly catches, in tonnes"
    );
    private static readonly IntegersKey AfterYears = new(
        "after_years",
        [1, 3, 5, 10],
        1,
        Limits.Years,
        "the stock is judged after this many years"
    );
    private static readonly NumbersKey Levels = new(
        "levels",
        [0.4, 0.8, 1],
        Interval.Positive,
        "shares of Bmsy to be above"
    );

    public static DecisionTable Read(ConfigReader table)
    {
        T[] Rising<T>(Key key, IReadOnlyList<T> values) =>
            values.Count is > 0 and <= Limits.Models
                ? [.. values.Distinct().Order()]
                : throw table.ErrorAt(key, $"write from 1 to {Limits.Models} values.");

        return new(
            Rising(Catches, table.Read(Catches)),
            Rising(AfterYears, table.Read(AfterYears)),
            Rising(Levels, table.Read(Levels))
        );
    }
}
