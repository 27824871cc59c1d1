namespace Sablefish.Bayes.Models;

/// <summary>A negative log-likelihood, less its constant, and the sd of residuals that it used.</summary>
internal readonly record struct SeriesFit(Var Value, Var Sd);

/// <summary>Negative log densities that the model families share.</summary>
internal static class Likelihoods
{
    /// <summary>Normal residuals of known sd: n ln sd + SS / (2 sd²).</summary>
    public static SeriesFit Normal(Var sumOfSquares, int count, double sd) =>
        new(0.5 / (sd * sd) * sumOfSquares + count * Math.Log(sd), sd);

    /// <summary>Normal residuals, each with its own variance. The sd given back is their root mean square.</summary>
    public static SeriesFit Normal(Var residuals, Var variances) =>
        new(
            0.5 * Sum(Square(residuals) / variances + Log(variances)),
            Sqrt(Sum(variances) / variances.Length)
        );

    /// <summary>Normal residuals with the sd at its conditional estimate. The floor stops an exact fit from being infinitely good.</summary>
    public static SeriesFit Concentrated(Var sumOfSquares, int count, double floor)
    {
        Var variance = sumOfSquares / count + floor * floor;
        return new(0.5 * count * (Log(variance) + 1), Sqrt(variance));
    }

    /// <summary>The whole log density, with its constant, of normal residuals that have this many dimensions.</summary>
    public static double LogDensityOfResiduals(double sumOfSquares, int dimensions, double sd) =>
        -0.5 * (dimensions * Math.Log(2 * Math.PI * sd * sd) + sumOfSquares / (sd * sd));

    /// <summary>A random walk seen in the given years, whose steps have this sd over one year. Its first value is free.</summary>
    public static Var RandomWalk(Var values, IReadOnlyList<int> years, double sd)
    {
        if (years.Count < 2)
            return 0;
        double[] scales =
        [
            .. years.Zip(years.Skip(1), (before, after) => 1 / (sd * Math.Sqrt(after - before))),
        ];
        return 0.5 * SumOfSquares((values[1..] - values[..^1]) * scales);
    }
}
