namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>
/// Keeps trajectories short where that costs nothing. A draw is independent of the last, in its square too, after a quarter of an
/// orbit, and NUTS moves about half of its trajectory. One that just fails to turn at 7 steps goes on to 15, and its draw lands opposite
/// the last: the mean gains, but the square, which R-hat also judges, does not.
/// </summary>
internal static class TrajectoryLength
{
    private const int ShortDepth = 3;

    // Four of these are a quarter of an orbit. Only a posterior that is nearly normal allows them.
    private const double LongStep = Math.PI / 8;

    // Effective draws for each draw, under which some direction is in need of longer trajectories.
    private const double LeastShare = 0.15;

    /// <summary>The most doublings that are worth their gradients, in a whitened posterior.</summary>
    public static int MostDepth(double stepSize) => stepSize >= LongStep ? ShortDepth : int.MaxValue;

    /// <summary>Whether the draws so far show that the limit should be lifted for those to come.</summary>
    public static bool IsTooShort(Verdict verdict) => verdict.LeastEssShare < LeastShare;
}
