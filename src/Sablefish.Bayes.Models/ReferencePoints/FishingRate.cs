using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Models;

/// <summary>Rates of fishing that meet a target, such as F50, at which spawning biomass per recruit is 50% of the unfished.</summary>
internal static class FishingRate
{
    /// <summary>At this rate the fully selected fish of a year are all but gone.</summary>
    public const double Highest = 50;

    /// <summary>The lowest rate at which a function of F equals a target, or NaN if none does.</summary>
    public static double Where(Func<double, double> function, double target)
    {
        double Gap(double f) => function(f) / target - 1;
        double atZero = Gap(0);
        for (double low = 0, high = 0.1; high < Highest && double.IsFinite(atZero); low = high, high *= 2)
        {
            if (Gap(high) * atZero <= 0)
                return Brent.TryFindRoot(Gap, low, high, 1e-13, 200, out double root) ? root : double.NaN;
        }

        return double.NaN;
    }
}
