using System.Diagnostics;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Valleys;
using Sablefish.Bayes.Sampling.Walls;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>What one chain moves with during one round.</summary>
internal sealed record Mover(WhitenedDensity Density, Leapfrog Leapfrog, ITransition Kernel);

/// <summary>Runs the pieces of one fit on the job's threads, and keeps count of what they cost.</summary>
internal sealed class ChainRunner(
    SamplingTarget target,
    SamplerOptions options,
    Workers workers,
    IFitObserver? observer
)
{
    private Lazy<ILogDensity>[] densities = [];
    private long busyTicks;

    /// <summary>Those in which the chains move.</summary>
    public SamplingCoordinates Coordinates { get; private set; } = SamplingCoordinates.Of(target);

    /// <summary>The density of those coordinates, for use between rounds.</summary>
    public ILogDensity Density => densities[0].Value;

    /// <summary>Summed over the threads.</summary>
    public double Seconds => new TimeSpan(busyTicks).TotalSeconds;

    /// <summary>Takes up the coordinates that the target has about a point of its parameters.</summary>
    public void CentreOn(double[] anchor)
    {
        Coordinates = target.Coordinates?.Invoke(anchor) ?? Coordinates;
        densities =
        [
            .. Enumerable
                .Range(0, options.Chains)
                .Select(_ => new Lazy<ILogDensity>(Coordinates.CreateDensity)),
        ];
    }

    /// <summary>A chain's own instance of that density.</summary>
    public ILogDensity DensityOf(int chain) => densities[chain].Value;

    /// <summary>Runs a segment of every chain, side by side.</summary>
    public async Task<T[]> EachChain<T>(FitState state, Func<int, Mover, T> segment)
    {
        (T Result, long Gradients) Run(int chain)
        {
            Mover mover = MoverOf(chain, state);
            using Activity? span = Telemetry.Start("chain")?.SetTag("sablefish.chain", chain + 1);
            long start = Stopwatch.GetTimestamp();
            T result = segment(chain, mover);
            Telemetry.Segment(target.Name, mover.Density.Evaluations, Stopwatch.GetElapsedTime(start));
            return (result, mover.Density.Evaluations);
        }

        (T Result, long Gradients)[] results = await Task.WhenAll(
            Enumerable.Range(0, options.Chains).Select(chain => Work(() => Run(chain)))
        );
        state.Gradients += results.Sum(result => result.Gradients);
        return [.. results.Select(result => result.Result)];
    }

    public Task<T> Work<T>(Func<T> work) =>
        workers.Run(() =>
        {
            long start = Stopwatch.GetTimestamp();
            T result = work();
            Interlocked.Add(ref busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
            return result;
        });

    public Task Work(Action work) =>
        Work(() =>
        {
            work();
            return true;
        });

    public void Progress(int chain, FitPhase phase, int done, int planned)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        if (done % 10 == 0 || done == planned)
            observer?.ChainProgress(chain, phase, done, planned);
    }

    private Mover MoverOf(int chain, FitState state)
    {
        WhitenedDensity density = new(
            Umbrella.Over(DensityOf(chain), state.Searches.InForce()),
            state.Geometry
        );
        Leapfrog leapfrog = new(density, state.IsWhitened);
        IIntegrator integrator = target.HasWalls ? new Walnuts(leapfrog) : leapfrog;
        ITransition kernel = KernelOf(integrator, state);
        if (Coordinates.CreateJump?.Invoke() is IJump jump)
            kernel = new Jumps(density, [jump], kernel);
        if (state.Plateaus is not [])
            kernel = new Jumps(density, state.Plateaus, kernel);
        return new(density, leapfrog, kernel);
    }

    private ITransition KernelOf(IIntegrator integrator, FitState state)
    {
        if (options.Algorithm == Algorithm.StaticHmc)
            return new StaticHmc(integrator, options.MaxTreeDepth, time: (0, Math.PI));

        Nuts nuts = new(integrator, options.MaxTreeDepth) { LeastDepth = state.LeastDepth };

        // A search for other modes has far to go.
        bool shortWillDo = state is { IsWhitened: true, IsSlow: false, Searches.Current: null };
        return options.Algorithm == Algorithm.Auto && shortWillDo
            ? new ShortTrajectories(integrator, options.MaxTreeDepth, nuts)
            : nuts;
    }
}
