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
