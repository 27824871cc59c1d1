using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>
/// A free curve over ages, in which ln S takes one step from each age to the next. Younger fish are not selected, older ones are
/// selected like the last age, and the highest value is 1.
/// </summary>
internal static class AgeWalk
{
    public const string Name = "age_walk";

    /// <summary>It has a step for each age after the first.</summary>
    public static SelectivityShape Over(int firstAge, int lastAge)
    {
        Slot StepTo(int age) =>
            new(
                Invariant($"step_{age}"),
                Invariant($"ln of selectivity at age {age} over that at {age - 1}"),
                ParameterRange.Any
            );
        Slot[] slots = [.. Enumerable.Range(firstAge + 1, lastAge - firstAge).Select(StepTo)];
        return new(Name, slots, (ages, steps) => At(ages, firstAge, steps));
    }

    private static Var At(double[] ages, int firstAge, IReadOnlyList<Var> steps)
    {
        double[] From(int first) => [.. ages.Select(age => age >= first ? 1.0 : 0)];

        Var logCurve = 0;
        Var level = 0;
        Var highest = 0;
        foreach ((int i, Var step) in steps.Index())
        {
            logCurve += step * From(firstAge + 1 + i);
            level += step;
            highest = Max(level, highest);
        }
        return From(firstAge) * Exp(logCurve - highest);
    }
}
