using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>One Markov chain. Between rounds, its position and its random stream are all that it remembers.</summary>
internal sealed class Chain(double[] start, RandomStream random)
{
    /// <summary>The sampler's own columns, in the order that <see cref="TrySample"/> fills them.</summary>
    public static readonly string[] SamplerColumns =
    [
        "lp__",
        "accept_stat__",
        "stepsize__",
        "treedepth__",
        "n_leapfrog__",
        "divergent__",
        "energy__",
    ];

    /// <summary>A chain that has no draw kept in so many trajectories is stuck in a fill.</summary>
    public const int MostTrajectoriesPerDraw = 10_000;

    private const int MaxStarts = 100;

    public double[] Start => start;

    /// <summary>In the target's own parameters, so that it outlives a change of geometry.</summary>
    public double[] Position { get; } = [.. start];

    public RandomStream Random => random;

    /// <summary>How many of its draws had a trajectory that ended at an irreversible split step.</summary>
    public int IrreversibleDraws { get; set; }

    /// <summary>Starts twice as far from the centre as a draw would be, so that R-hat has something to detect.</summary>
    public static Chain Overdispersed(
        SamplingTarget target,
        ILogDensity density,
        Geometry geometry,
        RandomStream random,
        Func<double[], bool>? isTrap = null
    )
    {
        WhitenedDensity whitened = new(density, geometry);
        double[] offset = new double[density.Dimension],
            position = new double[density.Dimension];
        for (int attempt = 0; attempt < MaxStarts; attempt++)
        {
            random.FillNormal(offset);
            foreach (ref double element in offset.AsSpan())
                element *= 2 * Math.Pow(0.9, attempt);
            whitened.ToParameters(offset, position);
            // If the centre itself is a trap, the later attempts take it.
            if (attempt < MaxStarts / 2 && isTrap?.Invoke(position) == true)
                continue;
            if (PhasePoint.At(offset, whitened).IsFinite)
                return new(position, random);
        }

        throw new SamplingException(
            $"No chain could start: the density or its gradient is not finite at {MaxStarts} points near the mode"
                + $"{target.ExplainUndefined(position)}."
        );
    }

    /// <summary>Runs a window of warm-up, and returns the tuned step size and the draws kept for the metric.</summary>
    public (double StepSize, List<double[]> Draws) Warm(
        WhitenedDensity density,
        ITransition kernel,
        double targetAcceptance,
        Window window,
        Action<int> progress
    )
    {
        PhasePoint point = Resume(density);
        DualAveraging tuner = new(DualAveraging.FirstGuess(density, point, random), targetAcceptance);
        List<double[]> kept = [];
        for (int iteration = 0; iteration < window.Iterations; iteration++)
        {
            tuner.Learn(kernel.Move(point, tuner.StepSize, random).Acceptance);
            density.ToParameters(point.Position, Position);
            if (iteration >= window.Iterations - window.Kept)
                kept.Add([.. Position]);
            progress(iteration + 1);
        }

        return (tuner.AveragedStepSize, kept);
    }

    /// <summary>
    /// Takes draws with nothing adapting. <paramref name="keep"/> is given the sampler's columns and the parameters. The density holds the
    /// fills, so a draw may take several trajectories, and then answers for the steps and the divergences of them all.
    /// </summary>
    /// <returns>False if it gave up, stuck in a fill.</returns>
    public bool TrySample(
        WhitenedDensity density,
        ITransition kernel,
        double stepSize,
        IReadOnlyList<ValleyFill> fills,
        int count,
        Action<int, double[]> keep,
        CancellationToken cancellation
    )
    {
        PhasePoint point = Resume(density);
        for (int iteration = 0; iteration < count; iteration++)
        {
            Transition move = default;
            double logJacobian,
                filled;
            int trajectories = 0;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                if (++trajectories > MostTrajectoriesPerDraw)
                    return false;
                move = move.Then(kernel.Move(point, stepSize, random));
                logJacobian = density.ToParameters(point.Position, Position);
                filled = fills.Sum(fill => fill.Height(Position));
            } while (filled > 0 && random.Uniform() > Math.Exp(-filled));

            if (move.Irreversible)
                IrreversibleDraws++;
            double logDensity = point.LogDensity - logJacobian - filled;
            double energy = point.Energy + filled;
            double divergent = move.Divergent ? 1 : 0;
            keep(
                iteration,
                [
                    logDensity,
                    move.Acceptance,
                    stepSize,
                    move.TreeDepth,
                    move.Leapfrogs,
                    divergent,
                    energy,
                    .. Position,
                ]
            );
        }

        return true;
    }

    private PhasePoint Resume(WhitenedDensity density) =>
        PhasePoint.At(density.Geometry.ToWhitened(Position), density);
}
