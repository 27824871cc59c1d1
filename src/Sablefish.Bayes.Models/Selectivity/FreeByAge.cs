using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>A selectivity from 0 to 1 for each of some ages. Younger fish are not selected, and older ones are selected like the last age.</summary>
internal static class FreeByAge
{
    public const string Name = "by_age";

    public static SelectivityShape Over(int firstAge, int lastAge)
    {
        static Slot LevelAt(int age) =>
            new(Invariant($"level_{age}"), Invariant($"selectivity at age {age}"), ParameterRange.Share);
        Var At(double[] ages, IReadOnlyList<Var> levels)
        {
            double[] Is(int age) => [.. ages.Select(each => Math.Min(each, lastAge) == age ? 1.0 : 0)];
            return levels.Select((level, i) => level * Is(firstAge + i)).Aggregate((a, b) => a + b);
        }

        return new(Name, [.. Enumerable.Range(firstAge, lastAge - firstAge + 1).Select(LevelAt)], At);
    }
}
