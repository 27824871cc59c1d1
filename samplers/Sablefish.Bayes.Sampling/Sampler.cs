using Sablefish.Bayes.Autodiff;

namespace Sablefish.Bayes.Sampling;

/// <summary>Finds the mode of one log density on unconstrained space, and samples it.</summary>
public sealed class Sampler
{
    private readonly SamplingTarget target;

    /// <summary>For a density that computes its own gradient.</summary>
    /// <param name="createDensity">Makes an instance for one chain.</param>
    /// <param name="start">A point where the density is finite.</param>
    public Sampler(Func<ILogDensity> createDensity, IReadOnlyList<double> start)
    {
        ArgumentNullException.ThrowIfNull(createDensity);
        ArgumentOutOfRangeException.ThrowIfZero(start.Count);
        target = new(
            "",
            createDensity,
            [.. start],
            [.. Enumerable.Range(1, start.Count).Select(i => FormattableString.Invariant($"x[{i}]"))]
        );
    }

    /// <summary>For a density written with <see cref="Var"/>, whose gradient is then automatic.</summary>
    /// <param name="logDensity">Called once, to record the log density of a vector, Jacobians included.</param>
    /// <param name="start">A point where the density is finite.</param>
    public Sampler(Func<Var, Var> logDensity, IReadOnlyList<double> start)
        : this(Replay(Tape.Record(start.Count, logDensity)), start) { }

    /// <summary>The parameters' names in the draws: <c>x[1]</c>, <c>x[2]</c> and so on unless set.</summary>
    public IReadOnlyList<string> Names
    {
        get => target.ParameterNames;
        init =>
            target =
                value.Count == target.Start.Length
                && value.Distinct().Count() == value.Count
                && !value.Any(Verdict.IsSamplerColumn)
                    ? target with
                    {
                        ParameterNames = [.. value],
                    }
                    : throw new ArgumentException(
                        "Each parameter needs a name of its own, which does not end in two underscores.",
                        nameof(value)
                    );
    }

    /// <summary>The most threads to use: all cores unless set. The draws do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Climbs from the start, and from several points near it and near the first mode found.</summary>
    /// <exception cref="SamplingException">The density is not finite at the start.</exception>
    public Mode FindMode(long seed = 1, CancellationToken cancellation = default) =>
        ModeFinder.Find(target, seed, cancellation);

    /// <summary>Finds the mode, warms up and samples. Check <see cref="Posterior.Converged"/> before using the draws.</summary>
    /// <exception cref="SamplingException">The density is not finite at the start, or is not a proper posterior.</exception>
    public async Task<Posterior> SampleAsync(
        SamplerOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        // Off the caller's context, so that a program that blocks on the result cannot deadlock.
        Task<FitResult> fit = Task.Run(
            () => Fit.RunAsync(target, options ?? new(), new Workers(Threads, cancellation)),
            cancellation
        );
        return new(await fit.ConfigureAwait(false));
    }

    private static Func<ILogDensity> Replay(Tape tape) => () => new RecordedDensity(tape);
}
