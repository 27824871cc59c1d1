using Sablefish.Bayes.Sampling.Fitting;
using static System.FormattableString;

namespace Sablefish.Bayes.Sampling;

/// <summary>What a fit cost, and how it was tuned.</summary>
/// <param name="Gradients">All that the chains evaluated: warm-up and discarded draws too.</param>
/// <param name="WarmupIterations">Of each chain, counting draws that were discarded when the target acceptance was raised.</param>
/// <param name="StepSize">Shared by the chains.</param>
/// <param name="TargetAcceptance">The last one used.</param>
/// <param name="Starts">Each chain's first point.</param>
/// <param name="IrreversibleDraws">Kept draws with a trajectory that ended at an irreversible split step.</param>
/// <param name="Seconds">Spent by this process, summed over threads.</param>
internal sealed record FitStatistics(
    long Gradients,
    int WarmupIterations,
    double StepSize,
    double TargetAcceptance,
    IReadOnlyList<double[]> Starts,
    int IrreversibleDraws,
    double Seconds
);

/// <summary>The draws hold the sampler's columns, the parameters and then the derived quantities.</summary>
internal sealed record FitResult(
    Draws Draws,
    Mode Mode,
    Verdict Verdict,
    FitStatistics Statistics,
    IReadOnlyList<string> Notes
)
{
    /// <summary>All but the draws that an <see cref="Extension"/> needs.</summary>
    public ReadOnlyMemory<byte> FinalState { get; init; }

    public static FitResult Of(SamplingTarget target, FitState state, Verdict verdict, ChainRunner runner)
    {
        Mode mode = state.Mode.Converged ? state.Mode : HighestDraw(state.Log, state.Mode);
        FitStatistics statistics = new(
            state.Gradients,
            state.WarmupIterations,
            state.StepSize,
            state.TargetAcceptance,
            runner.Coordinates.ToParameters(state.Chains.Select(chain => chain.Start)),
            state.Chains.Sum(chain => chain.IrreversibleDraws),
            runner.Seconds
        );
        return new(state.Log.Draws, mode, verdict, statistics, [.. mode.Notes, .. NotesOn(target, state)])
        {
            FinalState = Checkpoint.Write(state, withDraws: false),
        };
    }

    private static IEnumerable<string> NotesOn(SamplingTarget target, FitState state)
    {
        if (state.Raises > 0)
            yield return Invariant(
                $"Divergences raised the target acceptance to {state.TargetAcceptance:G3}, and the earlier draws were discarded."
            );
        if (state.LeastDepth > 0)
            yield return Invariant(
                $"The chains mixed slowly, so trajectories were lengthened to {1 << state.LeastDepth} steps or more, and the earlier draws were discarded."
            );
        foreach (string parameter in state.Plateaus.Select(plateau => target.ParameterNames[plateau.Index]))
            yield return $"The posterior has a long, level tail along {parameter}, so the chains were given jumps along it, and the earlier draws were discarded.";
        foreach (string parameter in state.Searches.Fills.Select(fill => target.ParameterNames[fill.Index]))
            yield return $"The posterior has more than one mode along {parameter}, so no one value sums it up.";
    }

    /// <summary>Where a search failed may be far from the posterior, so nothing is reported of that point.</summary>
    private static Mode HighestDraw(DrawLog log, Mode failed)
    {
        (int highest, double logDensity) = log.Draws.Column("lp__").Index().MaxBy(draw => draw.Item);
        return new(
            log.Parameters(highest / log.Iterations, highest % log.Iterations),
            logDensity,
            converged: false,
            covarianceFactor: null,
            [$"{failed.Notes[0]} The draw of highest density stands in for the mode."]
        );
    }
}

internal enum FitPhase
{
    Mode,
    Warmup,
    Sampling,
}

/// <summary>A round just ended. Its verdict is null in warm-up, and when none was needed to know that sampling must go on.</summary>
internal sealed record RoundReport(FitPhase Phase, int Draws, long Gradients, Verdict? Verdict);

/// <summary>Hears of a fit's progress, from any thread. An exception that it throws ends the fit.</summary>
internal interface IFitObserver
{
    void ModeFound(Mode mode);

    /// <summary>Counts within the phase, with chains from 0. The plan grows when a fit needs more.</summary>
    void ChainProgress(int chain, FitPhase phase, int done, int planned);

    void RoundFinished(RoundReport report);
}

/// <summary>Keeps a fit's state between rounds. The store makes saving atomic, and returns null in place of damaged bytes.</summary>
internal interface ICheckpointStore
{
    byte[]? Load();

    void Save(ReadOnlySpan<byte> state);
}
