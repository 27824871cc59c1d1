namespace Sablefish.Bayes.Models;

/// <summary>The share of a standard normal below z, by formula 26.2.17 of Abramowitz and Stegun, as in ADMB. Its error is under 1e-7.</summary>
internal static class NormalCurve
{
    private const double Stretch = 0.2316419;

    // Of t^5 down to t.
    private static readonly double[] Terms =
    [
        1.330274429,
        -1.821255978,
        1.781477937,
        -0.356563782,
        0.319381530,
    ];

    // The formula has 1 / √(2π) here, which is 1e-9 less and leaves a step in the curve at 0.
    private static readonly double PeakDensity = 0.5 / Terms.Sum();

    // Both are measured from one half, so that a far tail rounds to 0 and never to a subnormal number, which is slow.
    public static double Below(double z)
    {
        double t = 1 / (1 + Stretch * Math.Abs(z));
        double tail =
            PeakDensity * Math.Exp(-0.5 * z * z) * Terms.Aggregate(0.0, (sum, term) => (sum + term) * t);
        return 0.5 + (z > 0 ? 1 : -1) * (0.5 - tail);
    }

    public static Var Below(Var z)
    {
        Var sign = Select(z, 1, -1);
        Var t = 1 / (1 + Stretch * (sign * z));
        Var tail =
            Exp(-0.5 * Square(z)) * Terms.Aggregate((Var)0, (sum, term) => (sum + PeakDensity * term) * t);
        return 0.5 + sign * (0.5 - tail);
    }
}
