using MathNet.Numerics;

namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>Measures of one replicate's yearly catches (Kapur et al. 2024, Table 2).</summary>
internal static class CatchMetrics
{
    // A constant catch is taken only to within the solver's accuracy.
    private const double LeastTrend = 1e-6;

    /// <summary>The absolute changes over the catches that they started from; NaN if no two years in a row have a catch.</summary>
    public static double Variation(double[] catches) =>
        Pairs(catches).Sum(pair => Math.Abs(pair.After - pair.Before))
        / Pairs(catches).Sum(pair => pair.Before);

    /// <summary>The share of the changes that are at most this large; NaN likewise.</summary>
    public static double ShareOfSmallChanges(double[] catches, double largest) =>
        Pairs(catches)
            .Select(pair => Math.Abs(pair.After - pair.Before) / pair.Before <= largest ? 1.0 : 0)
            .DefaultIfEmpty(double.NaN)
            .Average();

    public static bool Rises(double[] catches) =>
        Fit.Line([.. catches.Select((_, t) => (double)t)], catches).B > LeastTrend * catches.Average();

    public static bool IsMostlyAbove(double[] catches, double level) =>
        2 * catches.Count(tonnes => tonnes > level) > catches.Length;

    private static IEnumerable<(double Before, double After)> Pairs(double[] catches) =>
        catches.Zip(catches.Skip(1)).Where(pair => pair.First > 0 && pair.Second > 0);
}
