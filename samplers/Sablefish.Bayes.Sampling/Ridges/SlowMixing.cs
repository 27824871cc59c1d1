using Sablefish.Bayes.Sampling.Fitting;

namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>
/// Along a thin, curved ridge the many short directions turn a trajectory long before it has crossed the one long direction, and the
/// chains creep along that at random. Trajectories k times as long cost k times as much, and mix there up to k² times as fast.
/// </summary>
internal static class SlowMixing
{
    // Fewer draws cannot tell slow mixing from bad luck.
    private const int LeastDraws = 1000;

    // Effective draws for each draw, under which the limit of draws might not be enough. Above it, going on is cheaper than starting again.
    private const double SlowShare = 0.015;

    /// <summary>The doublings that every trajectory should have from now on, or null if the chains are best left as they are.</summary>
    public static int? LeastDepth(FitState state, Verdict verdict, SamplerOptions options)
    {
        // Once in a fit. Chains that are slow because they cross between modes would gain nothing.
        if (state.LeastDepth > 0 || state.Searches.Fills.Count > 0)
            return null;

        double share = verdict.LeastEssShare;
        if (options.Algorithm != Algorithm.Nuts || verdict.Iterations < LeastDraws || !(share < SlowShare))
            return null;

        double meanDepth = state.Log.Draws.Column("treedepth__").Average();
        int depth = Math.Min((int)Math.Round(meanDepth) + 2, options.MaxTreeDepth - 2);
        return depth >= meanDepth + 1 ? depth : null;
    }
}
