namespace Sablefish.Bayes.Models;

/// <summary>Schedules of size and maturity, which depend on no estimated parameter.</summary>
internal static class Growth
{
    /// <summary>Von Bertalanffy length, given the length at age 1.</summary>
    public static double Length(double age, double linf, double k, double lengthAtAge1) =>
        linf + (lengthAtAge1 - linf) * Math.Exp(-k * (age - 1));

    /// <summary>A logistic curve through 50% and 95%. It falls if <paramref name="at95"/> is the smaller.</summary>
    public static double Ogive(double x, double at50, double at95) =>
        1 / (1 + Math.Exp(-Math.Log(19) * (x - at50) / (at95 - at50)));

    /// <summary>The share of fish in each length bin, when their lengths are normal about a mean.</summary>
    public static double[] LengthDistribution(double mean, double cv, double[] midpoints)
    {
        // Measured from the nearest midpoint, so that a narrow spread cannot underflow in every bin.
        double[] squares = [.. midpoints.Select(length => Math.Pow((length - mean) / (cv * mean), 2))];
        double nearest = squares.Min();
        double[] density = [.. squares.Select(square => Math.Exp(-0.5 * (square - nearest)))];
        double total = density.Sum();
        return [.. density.Select(value => value / total)];
    }
}
