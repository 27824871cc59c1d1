namespace Sablefish.Bayes.Sampling;

/// <summary>How a trajectory's length is chosen.</summary>
public enum Algorithm
{
    /// <summary>The no-U-turn sampler.</summary>
    Nuts,

    /// <summary>Hamiltonian Monte Carlo with a random number of steps about a fixed integration time.</summary>
    StaticHmc,

    /// <summary>Short trajectories of about one length while the posterior proves nearly normal, and otherwise the no-U-turn sampler.</summary>
    Auto,
}

/// <summary>How the sampler learns the posterior's scales and correlations.</summary>
public enum Metric
{
    /// <summary>From the Hessian at the mode, refined with the draws and gradients of all chains.</summary>
    Dense,

    /// <summary>Scales alone, from the variances of warm-up draws in Stan's windows.</summary>
    Diagonal,
}

/// <summary>Settings of one fit. The defaults sample until the draws have converged.</summary>
public sealed record SamplerOptions
{
    /// <summary>The same seed gives the same draws on one kind of processor.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The number of chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>A fixed number of draws for each chain, in place of sampling until converged.</summary>
    public int? Draws { get; init; }

    /// <summary>The number of draws for each chain at which an unconverged fit gives up.</summary>
    public int MaxDraws { get; init; } = 10_000;

    /// <summary>A fixed number of warm-up iterations, in place of adapting until the metric settles.</summary>
    public int? Warmup { get; init; }

    /// <summary>The mean acceptance that the step size is first tuned to. Divergences raise it, at most twice.</summary>
    public double TargetAcceptance { get; init; } = 0.85;

    /// <summary>A trajectory doubles at most this many times.</summary>
    public int MaxTreeDepth { get; init; } = 10;

    /// <summary>How a trajectory's length is chosen.</summary>
    public Algorithm Algorithm { get; init; } = Algorithm.Auto;

    /// <summary>How scales and correlations are learned.</summary>
    public Metric Metric { get; init; } = Metric.Dense;

    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Chains, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(Draws ?? 1, 1, nameof(Draws));
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxDraws, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(Warmup ?? 0, nameof(Warmup));
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxTreeDepth, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(MaxTreeDepth, 20);
        if (TargetAcceptance is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(TargetAcceptance), "It must lie between 0 and 1.");
    }
}
