using System.Diagnostics;
using Sablefish.Bayes.Sampling.Fitting;
using Sablefish.Bayes.Sampling.Ridges;
using Sablefish.Bayes.Sampling.Valleys;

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
    private readonly ChainRunner runner;
    private readonly Warmup warmup;
    private readonly Lazy<ILogDensity> ofParameters;
    private readonly HigherMode higherMode;
    private readonly Lazy<DeriveQuantities>[] derivations;

    private Fit(SamplingTarget target, SamplerOptions options, Workers workers, IFitObserver? observer)
    {
        (this.target, this.options, this.workers, this.observer) = (target, options, workers, observer);
        runner = new(target, options, workers, observer);
        warmup = new(target, options, runner);
        ofParameters = new(target.CreateDensity);
        higherMode = new(target, ofParameters, options.Seed, workers.Cancellation);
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
        Fit fit = new(target, options, workers, observer);
        for (int chain = 0; chain < options.Chains; chain++)
            observer?.ChainProgress(chain, FitPhase.Mode, 0, 1);
        return extension is null ? fit.RunAsync(checkpoints) : fit.ExtendAsync(extension);
    }

    private async Task<FitResult> RunAsync(ICheckpointStore? checkpoints)
    {
        FitState state = await runner.Work(() => checkpoints?.Load() is { } saved ? Resume(saved) : Begin());
        if (state.Log.Iterations > 0)
            await workers.For(options.Chains, chain => state.Log.Derive(chain, 0, derivations[chain].Value));

        while (true)
        {
            FitPhase phase = state.Windows.Count > 0 ? FitPhase.Warmup : FitPhase.Sampling;
            using Activity? round = Telemetry.Start(phase == FitPhase.Warmup ? "warmup" : "sampling");
            await (phase == FitPhase.Warmup ? warmup.RunWindowAsync(state) : SampleAsync(state));
            state = await runner.Work(() => AroundHighestMode(state));

            Verdict? verdict = state.Log.Iterations == state.PlannedDraws ? await JudgeAsync(state) : null;
            if (verdict is not null)
                Telemetry.Judged(target.Name, verdict);
            observer?.RoundFinished(new(phase, state.Log.Iterations, state.Gradients, verdict));
            if (verdict is not null && !await GoesOnAsync(state, verdict))
                return FitResult.Of(target, state, verdict, runner);

            if (checkpoints is not null)
                await workers.Run(() => checkpoints.Save(Checkpoint.Write(state).Span));
        }
    }

    private async Task<FitResult> ExtendAsync(Extension extension)
    {
        FitState state = await runner.Work(() => Resume(extension.State));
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
        return FitResult.Of(target, state, verdict, runner);
    }

    private FitState Begin()
    {
        Mode mode;
        using (Telemetry.Start("mode"))
            mode = ModeFinder.Find(target, options.Seed, workers.Cancellation);
        observer?.ModeFound(mode);

        Func<SamplingTarget>? standIn = target.Guide ?? (mode.Converged ? null : target.StandIn);
        Mode guide = standIn is null ? mode : ModeFinder.Find(standIn(), options.Seed, workers.Cancellation);
        return warmup.Begin(mode, guide);
    }

    private FitState Resume(byte[] saved)
    {
        FitState state = Checkpoint.Read(saved, target);
        runner.CentreOn(state.Anchor);
        return state;
    }

    /// <summary>If a chain has come upon a higher mode, that becomes the fit's. If it dwarfs the old one, the fit starts again there.</summary>
    private FitState AroundHighestMode(FitState state)
    {
        Mode old = state.Mode;
        double[][] points = runner.Coordinates.ToParameters(state.Chains.Select(chain => chain.Position));
        if (higherMode.From(points, old) is not { } higher)
            return state;

        observer?.ModeFound(higher);
        state.Mode = higher;
        if (target.Guide is not null || !HigherMode.Dwarfs(higher, old))
            return state;

        FitState afresh = warmup.Begin(higher, higher);
        afresh.Gradients = state.Gradients;
        afresh.WarmupIterations = state.WarmupIterations + state.Log.Iterations;
        return afresh;
    }

    private Task<Verdict> JudgeAsync(FitState state) =>
        Verdict.JudgeAsync(state.Log.Draws, [.. target.ParameterNames], options.MaxTreeDepth, workers);

    /// <summary>Acts on a verdict, and returns whether there is more to do.</summary>
    private async Task<bool> GoesOnAsync(FitState state, Verdict verdict)
    {
        Decision decision = Decision.After(verdict, options, state.Raises, state.Log.AnyUndefined);
        bool mayAdapt = decision is Decision.GoOn || (verdict.Converged && options.Draws is null);
        if (mayAdapt && await runner.Work(() => TakesUpPlateaus(state, verdict)))
            return true;

        switch (decision)
        {
            case Decision.GoOn when SlowMixing.LeastDepth(state, verdict, options) is int depth:
                state.LeastDepth = depth;
                state.DiscardDraws(options);
                return true;
            case Decision.GoOn more:
                state.PlannedDraws = more.Draws;
                if (SlowMixing.HasBegun(state, verdict))
                    await runner.Work(() => warmup.AdaptAgain(state));
                return true;
            case Decision.RaiseAcceptance:
                await runner.Work(() => warmup.RaiseAcceptance(state));
                state.DiscardDraws(options);
                return true;
            default:
                return false;
        }
    }

    /// <summary>If there are new plateaus, starts afresh with jumps along them, since the draws so far have misjudged their weight.</summary>
    private bool TakesUpPlateaus(FitState state, Verdict verdict)
    {
        PlateauSearch search = new(state.Log, ofParameters.Value, runner);
        Plateau[] found = search.After(verdict, state.Plateaus, new(options.Seed, target.Name, "plateaus"));
        if (found is [])
            return false;

        state.Plateaus.AddRange(found);
        if (SlowMixing.HasBegun(state, verdict))
            warmup.AdaptAgain(state);
        state.DiscardDraws(options);
        return true;
    }

    private Task SampleAsync(FitState state)
    {
        int done = state.Log.Iterations;
        state.Log.Resize(Math.Min(state.PlannedDraws, done + Decision.LongestRound));
        return SampleAsync(state, done, state.Log.Iterations - done);
    }

    /// <summary>Fills in so many draws of each chain, after those that are done.</summary>
    private async Task SampleAsync(FitState state, int done, int count) =>
        await runner.EachChain(state, (chain, mover) =>
        {
            MapPoint toParameters = runner.Coordinates.CreateToParameters();
            void Keep(int iteration, double[] row)
            {
                row[0] -= toParameters(row.AsSpan(Chain.SamplerColumns.Length));
                state.Log.Write(chain, done + iteration, row);
                runner.Progress(chain, FitPhase.Sampling, done + iteration + 1, state.PlannedDraws);
            }

            Chain own = state.Chains[chain];
            if (
                !own.TrySample(mover, state.StepSize, state.Searches.Fills, count, Keep, workers.Cancellation)
            )
                throw state.Searches.StuckInFill(own.Position, target.ParameterNames);
            state.Log.Derive(chain, done, derivations[chain].Value, count);
            return true;
        });
}
