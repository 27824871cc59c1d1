using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>Starts the chains, and tunes the step size and the metric that they share, one window at a time.</summary>
internal sealed class Warmup(SamplingTarget target, SamplerOptions options, ChainRunner runner)
{
    /// <param name="mode">The target's.</param>
    /// <param name="guide">The mode that the chains start around, which is usually the same.</param>
    public FitState Begin(Mode mode, Mode guide)
    {
        runner.CentreOn(guide.Anchor);
        SamplingCoordinates coordinates = runner.Coordinates;

        // With no usable mode, the chains start around the given point and learn the scales for themselves.
        Matrix factor = guide.CovarianceFactor ?? Matrix.Identity(target.Start.Length);
        Geometry geometry = coordinates.Carry(new(guide.Anchor, factor, []));
        bool isDense = options.Metric == Metric.Dense;
        if (isDense)
            geometry = geometry.WithBends([.. coordinates.Bends], geometry.Centre);

        WhitenedDensity density = new(runner.Density, geometry);
        bool IsTrap(double[] start) => target.IsTrap?.Invoke(coordinates.ToParameters([start])[0]) == true;
        Chain Start(int chain) =>
            Chain.Overdispersed(target, density, new(options.Seed, target.Name, "chain", chain), IsTrap);

        return new()
        {
            Mode = mode,
            Anchor = guide.Anchor,
            Chains = [.. Enumerable.Range(0, options.Chains).Select(Start)],
            Geometry = isDense ? geometry : new(geometry.Centre, Matrix.Identity(geometry.Dimension), []),
            IsWhitened = isDense && guide.Converged,
            Windows =
            [
                .. isDense && options.Warmup is null
                    ? WarmupPlan.FromHessian
                    : WarmupPlan.Fixed(options.Warmup ?? WarmupPlan.DiagonalIterations),
            ],
            TargetAcceptance = options.TargetAcceptance,
            PlannedDraws = options.Draws ?? Math.Min(Decision.FirstRound, options.MaxDraws),
            Log = new(target, options.Chains),
        };
    }

    /// <summary>Runs the next window, and adds another if the metric has not settled.</summary>
    public async Task RunWindowAsync(FitState state)
    {
        Window window = state.Windows[0];
        int done = state.WarmupIterations;
        int planned = done + state.Windows.Sum(each => each.Iterations);
        double tuned = Math.Min(state.TargetAcceptance, DualAveraging.HighestTarget);
        (double StepSize, WindowDraws Draws) Warm(int chain, Mover mover)
        {
            void Progress(int iteration) =>
                runner.Progress(chain, FitPhase.Warmup, done + iteration, planned);
            (double stepSize, List<double[]> kept) = state.Chains[chain].Warm(mover, tuned, window, Progress);
            return (stepSize, new(runner.DensityOf(chain), kept));
        }

        (double StepSize, WindowDraws Draws)[] results = await runner.EachChain(state, Warm);
        state.Windows.RemoveAt(0);
        state.WarmupIterations += window.Iterations;

        // One step size for all, since four short estimates are better than one.
        state.StepSize = Math.Exp(results.Average(result => Math.Log(result.StepSize)));
        // Beyond that target the step is scaled, since rejections fall with its square.
        state.StepSize *= Math.Sqrt((1 - state.TargetAcceptance) / (1 - tuned));
        if (window.Kept == 0)
            return;

        WindowDraws draws = WindowDraws.Pool([.. results.Select(result => result.Draws)]);
        Geometry drawnUnder = state.Geometry;
        double change = await runner.Work(() => RenewMetric(state, draws));
        if (
            state.Windows.Count == 1
            && await runner.Work(() => After(window, change, state, draws, drawnUnder)) is { } more
        )
            state.Windows.Insert(0, more);
    }

    /// <summary>Plans smaller steps. The draws that are to be discarded still know the posterior better than the warm-up did.</summary>
    public void RaiseAcceptance(FitState state)
    {
        state.Raises++;
        state.TargetAcceptance = 1 - (1 - state.TargetAcceptance) / 3.5;

        // The metric must suit the filled density, in which the chains move, and the kept draws are not of that.
        if (state.Searches.Fills.Count > 0)
            state.Windows.AddRange(WarmupPlan.Settling, WarmupPlan.Last);
        else
            RenewFromDraws(state);
    }

    /// <summary>After a slow round, whose draws have seen tails and ridges that warm-up was too short for. They are kept.</summary>
    public void AdaptAgain(FitState state)
    {
        state.IsSlow = true;
        if (options.Warmup is null)
            RenewFromDraws(state);
    }

    private void RenewFromDraws(FitState state)
    {
        DrawLog log = state.Log;
        int thinning = 1 + log.Iterations / WarmupPlan.LongestWindow;
        double[][] draws =
        [
            .. from chain in Enumerable.Range(0, options.Chains)
            from i in Enumerable.Range(0, log.Iterations / thinning)
            select log.Parameters(chain, i * thinning),
        ];
        if (draws.Length > 1)
            RenewMetric(state, new(runner.Density, runner.Coordinates.FromParameters(draws)));
        state.Windows.Add(WarmupPlan.Last);
    }

    /// <summary>The window that is needed after the last planned one, if any.</summary>
    private Window? After(
        Window window,
        double change,
        FitState state,
        WindowDraws draws,
        Geometry drawnUnder
    )
    {
        bool unsettled =
            options.Warmup is null
            && change > WarmupPlan.SettledChange
            && 2 * window.Kept <= WarmupPlan.LongestWindow;
        return unsettled && state.Searches.Begun == 0
            ? new(2 * window.Kept, 2 * window.Kept)
            : state.Searches.Advance(
                state,
                target.ParameterNames,
                runner.Coordinates.ModeHints,
                draws,
                drawnUnder
            );
    }

    /// <summary>Returns how much the metric changed.</summary>
    private double RenewMetric(FitState state, WindowDraws unfilled)
    {
        if (options.Metric == Metric.Diagonal)
        {
            state.Geometry = MetricEstimate.FromVariances(unfilled.Parameters.ToRows()).Geometry;
            return 0;
        }

        WindowDraws window = unfilled.Under(state.Searches.InForce());
        // Bends learned where a search has levelled the density would not suit the posterior.
        if (state.Searches.Begun == 0)
            state.Geometry = SoftplusSearch.Improve(state.Geometry, window, runner.Coordinates.Settled);
        MetricEstimate estimate = MetricEstimate.FromGradients(state.Geometry, window);
        state.Geometry = estimate.Geometry;
        state.IsWhitened = true;
        return estimate.Change;
    }
}
