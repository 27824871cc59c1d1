using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Valleys;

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

    private const int MaxStarts = 100;

    public double[] Start => start;

    /// <summary>In the target's own parameters, so that it outlives a change of geometry.</summary>
    public double[] Position { get; init; } = [.. start];

    public RandomStream Random => random;

    /// <summary>How many of its draws had a trajectory that ended at an irreversible split step.</summary>
    public int IrreversibleDraws { get; set; }

    /// <summary>Starts twice as far from the centre as a draw would be, so that R-hat has something to detect.</summary>
    public static Chain Overdispersed(
        SamplingTarget target,
        WhitenedDensity density,
        RandomStream random,
        Func<double[], bool> isTrap
    )
    {
        double[] offset = new double[density.Dimension],
            position = new double[density.Dimension];

        // In a normal such a start lies 2 lower in log density for each parameter. One that is far lower has fallen off a cliff, as
        // when a stock is fished to nothing, and the ground there may be too rough for any step to climb back.
        double floor = PhasePoint.At(offset, density).LogDensity - (6 * density.Dimension + 30);
        for (int attempt = 0; attempt < MaxStarts; attempt++)
        {
            random.FillNormal(offset);
            foreach (ref double element in offset.AsSpan())
                element *= 2 * Math.Pow(0.9, attempt);
            density.ToParameters(offset, position);
            PhasePoint start = PhasePoint.At(offset, density);

            // If the centre itself is a trap, the later attempts take it.
            bool isWary = attempt < MaxStarts / 2;
            if (start.IsFinite && !(isWary && (start.LogDensity < floor || isTrap(position))))
                return new(position, random);
        }

        throw new SamplingException(
            $"No chain could start: the density or its gradient is not finite at {MaxStarts} points near the mode"
                + $"{target.ExplainUndefined(position)}."
        );
    }

    /// <summary>Runs a window of warm-up, and returns the tuned step size and the draws kept for the metric.</summary>
    public (double StepSize, List<double[]> Draws) Warm(
        Mover mover,
        double targetAcceptance,
        Window window,
        Action<int> progress
    )
    {
        (WhitenedDensity density, Leapfrog leapfrog, ITransition kernel) = mover;
        PhasePoint point = Resume(density);
        double firstGuess = DualAveraging.FirstGuess(leapfrog, point, random);
        DualAveraging tuner = new(firstGuess, targetAcceptance, leapfrog.LongestStep);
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
        Mover mover,
        double stepSize,
        IReadOnlyList<Umbrella> fills,
        int count,
        Action<int, double[]> keep,
        CancellationToken cancellation
    )
    {
        (WhitenedDensity density, _, ITransition kernel) = mover;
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
                if (++trajectories > Umbrella.MostTrajectoriesPerDraw)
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
