using Sablefish.Bayes.Sampling.Fitting;

namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>
/// When a round shows that the chains creep along a ridge or a tail. Each remedy is tried once in a fit, and neither where the chains
/// are slow because they cross between modes.
/// </summary>
internal static class SlowMixing
{
    // Effective draws for each draw, under which the posterior is further from a normal than warm-up saw.
    private const double SlowShare = 0.15;

    // Under this the limit of draws might not be enough. Above it, going on is cheaper than starting again.
    private const double SlowestShare = 0.015;

    // Fewer draws cannot tell so small a share from bad luck.
    private const int LeastDraws = 1000;

    /// <summary>Whether to adapt again, and to give up short trajectories.</summary>
    public static bool HasBegun(FitState state, Verdict verdict) =>
        state is { IsSlow: false, Searches.Fills: [] } && verdict.LeastEssShare < SlowShare;

    /// <summary>The doublings that every trajectory should have from now on, or null if the chains are best left as they are.</summary>
    /// <remarks>
    /// Along a thin, curved ridge the many short directions turn a trajectory long before it has crossed the one long direction.
    /// Trajectories k times as long cost k times as much, and mix there up to k² times as fast.
    /// </remarks>
    public static int? LeastDepth(FitState state, Verdict verdict, SamplerOptions options)
    {
        if (state is not { IsSlow: true, LeastDepth: 0 } || options.Algorithm == Algorithm.StaticHmc)
            return null;
        if (verdict.Iterations < LeastDraws || !(verdict.LeastEssShare < SlowestShare))
            return null;

        double meanDepth = state.Log.Draws.Column("treedepth__").Average();
        int depth = Math.Min((int)Math.Round(meanDepth) + 2, options.MaxTreeDepth - 2);
        return depth >= meanDepth + 1 ? depth : null;
    }
}
