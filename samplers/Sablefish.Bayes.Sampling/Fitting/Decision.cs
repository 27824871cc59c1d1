namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>What follows a sampling round. It depends on the draws alone, so any number of threads comes to the same one.</summary>
internal abstract record Decision
{
    public const int MaxRaises = 2;

    /// <summary>The largest of several hundred R-hats seldom passes with fewer draws in a chain.</summary>
    public const int FirstRound = 600;

    /// <summary>A fit is checkpointed at least this often.</summary>
    public const int LongestRound = 2000;

    /// <param name="verdict">On all the draws so far.</param>
    /// <param name="options">The fit's.</param>
    /// <param name="raises">How often the target acceptance has been raised.</param>
    /// <param name="anyUndefined">Whether a derived quantity of some draw is not a number.</param>
    public static Decision After(Verdict verdict, SamplerOptions options, int raises, bool anyUndefined)
    {
        int draws = verdict.Iterations;
        // More draws would not take an undefined value out of those already made.
        if (options.Draws is not null || verdict.Converged || anyUndefined)
            return new Stop();

        // The divergences are held to their limit once, when sampling would end. If more draws could follow a count over
        // it, a rate over the limit would be tested until it passed by luck.
        bool wouldEnd = verdict.Mixed || draws >= options.MaxDraws;
        double allowed = (double)verdict.Chains * draws / Verdict.DrawsPerAllowedDivergence;
        bool hopeless = verdict.Divergences > allowed + 2 * Math.Sqrt(allowed);
        if (raises < MaxRaises && (hopeless || (wouldEnd && verdict.TooManyDivergences)))
            return new RaiseAcceptance();
        if (wouldEnd)
            return new Stop();

        // R-hat's excess over 1 falls in proportion to the draws, and the effective sample size rises so. The worst of
        // many is partly bad luck, though, and a verdict costs little, so aim short.
        double leastEss = Math.Min(verdict.LeastBulkEss.Value, verdict.LeastTailEss.Value);
        double shortfall = Math.Max(
            (verdict.WorstRhat.Value - 1) / (Verdict.MaxRhat - 1),
            Verdict.MinEssPerChain * verdict.Chains / leastEss
        );
        double growth = double.IsNaN(shortfall) ? 2 : Math.Clamp(Math.Sqrt(shortfall), 1.2, 2);
        return new GoOn(Math.Min(options.MaxDraws, 50 * (int)Math.Ceiling(growth * draws / 50)));
    }

    internal sealed record Stop : Decision;

    /// <summary>Until each chain has this many draws.</summary>
    internal sealed record GoOn(int Draws) : Decision;

    /// <summary>Discard the draws, and sample afresh with smaller steps.</summary>
    internal sealed record RaiseAcceptance : Decision;
}
