using System.Diagnostics;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Fitting;
using static System.FormattableString;

namespace Sablefish.Bayes.Sampling;

/// <summary>
/// Samples one posterior in rounds. Each chain runs a segment on any thread; then one deterministic step, which sees all the
/// chains, renews the metric or decides whether to go on.
/// </summary>
internal sealed class Fit
{
    private readonly SamplingTarget target;
    private readonly SamplerOptions options;
    private readonly Workers workers;
    private readonly IFitObserver? observer;
    private readonly Lazy<ILogDensity>[] densities;
    private readonly Lazy<DeriveQuantities>[] derivations;
    private SamplingCoordinates coordinates;
    private long busyTicks;

    private Fit(SamplingTarget target, SamplerOptions options, Workers workers, IFitObserver? observer)
    {
        (this.target, this.options, this.workers, this.observer) = (target, options, workers, observer);
        coordinates = SamplingCoordinates.Of(target);
        densities =
        [
            .. Enumerable
                .Range(0, options.Chains)
                .Select(_ => new Lazy<ILogDensity>(() => coordinates.CreateDensity())),
        ];
        derivations =
        [
            .. Enumerable
                .Range(0, options.Chains)
                .Select(_ => new Lazy<DeriveQuantities>(target.CreateDerivation)),
        ];
    }

    public static Task<FitResult> RunAsync(
        SamplingTarget target,
        SamplerOptions options,
        Workers workers,
        IFitObserver? observer = null,
        ICheckpointStore? checkpoints = null,
        Extension? extension = null
    )
    {
        options.Validate();
        return new Fit(target, options, workers, observer).RunAsync(checkpoints, extension);
    }

    private async Task<FitResult> RunAsync(ICheckpointStore? checkpoints, Extension? extension)
    {
        for (int chain = 0; chain < options.Chains; chain++)
            observer?.ChainProgress(chain, FitPhase.Mode, 0, 1);
        Mode mode = await Work(() =>
        {
            using Activity? span = Telemetry.Start("mode");
            return ModeFinder.Find(target, options.Seed, workers.Cancellation);
        });
        observer?.ModeFound(mode);
        Mode guide = mode;
        if ((target.Guide ?? (mode.Converged ? null : target.StandIn)) is { } standIn)
            guide = await Work(() => ModeFinder.Find(standIn(), options.Seed, workers.Cancellation));
        if (target.Coordinates is { } around)
            coordinates = await Work(() => around(guide.Anchor));
        if (extension is not null)
            return await ExtendAsync(extension, mode);

        FitState state = await Work(() =>
            checkpoints?.Load() is byte[] saved ? FitState.Restore(saved, target) : Begin(guide)
        );
        if (state.Log.Iterations > 0)
            await workers.For(options.Chains, chain => state.Log.Derive(chain, 0, derivations[chain].Value));

        while (true)
        {
            Verdict? verdict = null;
            FitPhase phase = state.Windows.Count > 0 ? FitPhase.Warmup : FitPhase.Sampling;
            using Activity? round = Telemetry.Start(phase == FitPhase.Warmup ? "warmup" : "sampling");
            if (phase == FitPhase.Warmup)
                await WarmAsync(state);
            else
                await SampleAsync(state);

            if (phase == FitPhase.Sampling && state.Log.Iterations == state.PlannedDraws)
                verdict = await JudgeAsync(state);
            if (verdict is not null)
                Telemetry.Judged(target.Name, verdict);
            observer?.RoundFinished(new(phase, state.Log.Iterations, state.Gradients, verdict));
            Decision? decision = verdict is null
                ? null
                : Decision.After(verdict, options, state.Raises, state.Log.AnyUndefined);
            switch (decision)
            {
                case Decision.Stop:
                    return Finish(state, mode, verdict!);
                case Decision.GoOn when TryLengthen(state, verdict!):
                    break;
                case Decision.GoOn more:
                    state.PlannedDraws = more.Draws;
                    break;
                case Decision.RaiseAcceptance:
                    await Work(() => RaiseAcceptance(state));
                    break;
            }

            if (checkpoints is not null)
                await workers.Run(() => checkpoints.Save(state.Save().Span));
        }
    }

    private async Task<FitResult> ExtendAsync(Extension extension, Mode mode)
    {
        FitState state = FitState.Restore(extension.State, target);
        state.Log.Replace(extension.Draws);
        state.PlannedDraws = extension.Iterations;

        int done = state.Log.Iterations;
        state.Log.Resize(extension.Iterations);
        while (done < extension.Iterations)
        {
            int count = Extension.Stride - done % Extension.Stride;
            await SampleAsync(state, done, count);
            done += count;
        }

        Verdict verdict = await JudgeAsync(state);
        observer?.RoundFinished(new(FitPhase.Sampling, done, state.Gradients, verdict));
        return Finish(state, mode, verdict);
    }

    private Task<Verdict> JudgeAsync(FitState state) =>
        Verdict.JudgeAsync(state.Log.Draws, [.. target.ParameterNames], options.MaxTreeDepth, workers);

    private FitState Begin(Mode mode)
    {
        // With no usable mode, the chains start around the given point and learn the scales for themselves.
        Geometry geometry = new(
            mode.Anchor,
            mode.CovarianceFactor ?? Matrix.Identity(target.Start.Length),
            []
        );
        geometry = coordinates.Carry(geometry);
        if (options.Metric == Metric.Dense)
            geometry = geometry.WithBends([.. coordinates.Bends], geometry.Centre);
        bool IsTrap(double[] start) => target.IsTrap?.Invoke(coordinates.ToParameters([start])[0]) == true;
        Chain[] chains =
        [
            .. Enumerable
                .Range(0, options.Chains)
                .Select(chain =>
                    Chain.Overdispersed(
                        target,
                        densities[0].Value,
                        geometry,
                        new(options.Seed, target.Name, "chain", chain),
                        IsTrap
                    )
                ),
        ];
        if (options.Metric == Metric.Diagonal)
            geometry = new(geometry.Centre, Matrix.Identity(geometry.Dimension), []);

        FitState state = new(geometry, chains, new(target, options.Chains))
        {
            TargetAcceptance = options.TargetAcceptance,
            PlannedDraws = options.Draws ?? Math.Min(Decision.FirstRound, options.MaxDraws),
        };
        state.Windows.AddRange(
            options is { Metric: Metric.Dense, Warmup: null }
                ? WarmupPlan.FromHessian
                : WarmupPlan.Fixed(options.Warmup ?? WarmupPlan.DiagonalIterations)
        );
        return state;
    }

    private async Task WarmAsync(FitState state)
    {
        Window window = state.Windows[0];
        int done = state.WarmupIterations,
            planned = done + state.Windows.Sum(each => each.Iterations);
        double tuned = Math.Min(state.TargetAcceptance, DualAveraging.HighestTarget);
        (double StepSize, List<double[]> Draws)[] results = await EachChain(state, (chain, density) =>
            state
                .Chains[chain]
                .Warm(density, Kernel(density, state), tuned, window, iteration =>
                    Progress(chain, FitPhase.Warmup, done + iteration, planned)
                )
        );
        state.Windows.RemoveAt(0);
        state.WarmupIterations += window.Iterations;
        // One step size for all, since four short estimates are better than one.
        state.StepSize = Math.Exp(results.Average(result => Math.Log(result.StepSize)));
        // Beyond that target the step is scaled, since rejections fall with its square.
        state.StepSize *= Math.Sqrt((1 - state.TargetAcceptance) / (1 - tuned));
        if (window.Kept == 0)
            return;

        double[][] draws = [.. results.SelectMany(result => result.Draws)];
        double change = await Work(() => RenewMetric(state, draws));
        if (state.Windows.Count > 1)
            return;
        bool unsettled =
            options.Warmup is null
            && change > WarmupPlan.SettledChange
            && 2 * window.Kept <= WarmupPlan.LongestWindow;
        Window? next =
            unsettled && state.Searches.Begun == 0
                ? new(2 * window.Kept, 2 * window.Kept)
                : await Work(() =>
                    state.Searches.Advance(
                        state,
                        target.ParameterNames,
                        coordinates.ModeHints,
                        densities[0].Value,
                        draws
                    )
                );
        if (next is Window more)
            state.Windows.Insert(0, more);
    }

    private double RenewMetric(FitState state, double[][] draws)
    {
        WindowDraws? window =
            options.Metric == Metric.Dense ? new(state.Searches.Filled(densities[0].Value), draws) : null;
        // Bends learned where a search has levelled the density would not suit the posterior.
        MetricEstimate estimate = window is null
            ? MetricEstimate.FromVariances(draws)
            : MetricEstimate.FromGradients(
                state.Searches.Begun > 0
                    ? state.Geometry
                    : BendSearch.Improve(state.Geometry, window, coordinates.Settled),
                window
            );
        state.Geometry = estimate.Geometry;
        return estimate.Change;
    }

    private async Task SampleAsync(FitState state)
    {
        DrawLog log = state.Log;
        int done = log.Iterations;
        log.Resize(Math.Min(state.PlannedDraws, done + Decision.LongestRound));
        await SampleAsync(state, done, log.Iterations - done);
    }

    /// <summary>Fills in so many draws of each chain, after those that are done.</summary>
    private async Task SampleAsync(FitState state, int done, int count)
    {
        DrawLog log = state.Log;
        await EachChain(state, (chain, density) =>
        {
            MapPoint toParameters = coordinates.CreateToParameters();
            bool sampled = state
                .Chains[chain]
                .TrySample(
                    density,
                    Kernel(density, state),
                    state.StepSize,
                    state.Searches.Fills,
                    count,
                    (iteration, row) =>
                    {
                        row[0] -= toParameters(row.AsSpan(Chain.SamplerColumns.Length));
                        log.Write(chain, done + iteration, row);
                        Progress(chain, FitPhase.Sampling, done + iteration + 1, state.PlannedDraws);
                    },
                    workers.Cancellation
                );
            if (!sampled)
                throw StuckInFill(state.Searches.Fills, state.Chains[chain]);
            log.Derive(chain, done, derivations[chain].Value, count);
            return true;
        });
    }

    private SamplingException StuckInFill(IEnumerable<ValleyFill> fills, Chain chain)
    {
        string parameter = target.ParameterNames[fills.MaxBy(fill => fill.Height(chain.Position))!.Index];
        return new(
            Invariant(
                $"A chain did not leave the valley or the faint mode along {parameter} in {Chain.MostTrajectoriesPerDraw} trajectories, "
            )
                + "so the modes cannot be weighed. Fix that parameter at each mode in turn, or narrow its prior."
        );
    }

    /// <summary>Once in a fit. Chains that are slow because they cross between modes would gain nothing.</summary>
    private bool TryLengthen(FitState state, Verdict verdict)
    {
        double meanDepth = state.Log.Draws.Column("treedepth__").Average();
        if (
            state.LeastDepth > 0
            || state.Searches.Fills.Count > 0
            || SlowMixing.LeastDepth(verdict, meanDepth, options) is not int depth
        )
            return false;

        state.LeastDepth = depth;
        DiscardDraws(state);
        return true;
    }

    private void DiscardDraws(FitState state)
    {
        state.WarmupIterations += state.Log.Iterations;
        state.Log.Resize(0);
        state.PlannedDraws = Math.Min(Decision.FirstRound, options.MaxDraws);
        foreach (Chain chain in state.Chains)
            chain.IrreversibleDraws = 0;
    }

    /// <summary>The draws that are discarded still know the posterior better than the warm-up did.</summary>
    private double RaiseAcceptance(FitState state)
    {
        DrawLog log = state.Log;
        int thinning = 1 + log.Iterations / WarmupPlan.LongestWindow;
        double[][] draws =
        [
            .. from chain in Enumerable.Range(0, options.Chains)
            from i in Enumerable.Range(0, log.Iterations / thinning)
            select log.Parameters(chain, i * thinning),
        ];
        DiscardDraws(state);
        state.Raises++;
        state.TargetAcceptance = 1 - (1 - state.TargetAcceptance) / 3.5;

        // The metric must suit the filled density, in which the chains move, and the kept draws are not of that.
        if (state.Searches.Fills.Count > 0)
        {
            state.Windows.AddRange(WarmupPlan.Settling, WarmupPlan.Last);
            return 0;
        }

        state.Windows.Add(WarmupPlan.Last);
        return draws.Length > 1 ? RenewMetric(state, coordinates.FromParameters(draws)) : 0;
    }

    private FitResult Finish(FitState state, Mode mode, Verdict verdict)
    {
        if (!mode.Converged)
            mode = HighestDraw(state.Log, mode);
        List<string> notes = [.. mode.Notes];
        if (state.Raises > 0)
        {
            notes.Add(
                Invariant(
                    $"Divergences raised the target acceptance to {state.TargetAcceptance:G3}, and the earlier draws were discarded."
                )
            );
        }

        if (state.LeastDepth > 0)
            notes.Add(
                Invariant(
                    $"The chains mixed slowly, so trajectories were lengthened to {1 << state.LeastDepth} steps or more, and the earlier draws were discarded."
                )
            );

        notes.AddRange(
            state.Searches.Fills.Select(fill =>
                $"The posterior has more than one mode along {target.ParameterNames[fill.Index]}, so no one value sums it up."
            )
        );
        double[][] starts = coordinates.ToParameters(state.Chains.Select(chain => chain.Start));
        FitStatistics statistics = new(
            state.Gradients,
            state.WarmupIterations,
            state.StepSize,
            state.TargetAcceptance,
            starts,
            state.Chains.Sum(chain => chain.IrreversibleDraws),
            new TimeSpan(busyTicks).TotalSeconds
        );
        return new(state.Log.Draws, mode, verdict, statistics, notes)
        {
            FinalState = state.Save(withDraws: false),
        };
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

    private ITransition Kernel(ILogDensity density, FitState state) =>
        options.Algorithm == Algorithm.Nuts
            ? new Nuts(density, options.MaxTreeDepth, splitsSteps: target.HasWalls)
            {
                LeastDepth = state.LeastDepth,
            }
            : new StaticHmc(density, 1 << options.MaxTreeDepth);

    private async Task<T[]> EachChain<T>(FitState state, Func<int, WhitenedDensity, T> segment)
    {
        (T Result, long Gradients)[] results = await Task.WhenAll(
            Enumerable
                .Range(0, options.Chains)
                .Select(chain =>
                    Work(() =>
                    {
                        WhitenedDensity density = new(
                            state.Searches.Filled(densities[chain].Value),
                            state.Geometry
                        );
                        using Activity? span = Telemetry.Start("chain")?.SetTag("sablefish.chain", chain + 1);
                        long start = Stopwatch.GetTimestamp();
                        T result = segment(chain, density);
                        Telemetry.Segment(target.Name, density.Evaluations, Stopwatch.GetElapsedTime(start));
                        return (result, density.Evaluations);
                    })
                )
        );
        state.Gradients += results.Sum(result => result.Gradients);
        return [.. results.Select(result => result.Result)];
    }

    private Task<T> Work<T>(Func<T> work) =>
        workers.Run(() =>
        {
            long start = Stopwatch.GetTimestamp();
            T result = work();
            Interlocked.Add(ref busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
            return result;
        });

    private void Progress(int chain, FitPhase phase, int done, int planned)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        if (done % 10 == 0 || done == planned)
            observer?.ChainProgress(chain, phase, done, planned);
    }
}
