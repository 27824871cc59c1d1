using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

internal enum ModelPhase
{
    Waiting,
    Mode,
    Warmup,
    Sampling,
    Done,
}

/// <summary>Iterations within the phase. The plan grows when a fit needs more.</summary>
internal sealed record ChainProgress(ModelPhase Phase, int Done, int Planned);

/// <summary>One model of a run. The diagnostics are the worst over its variables at the latest check, and null before the first.</summary>
internal sealed record ModelProgress(
    string Name,
    double Weight,
    bool ModeOnly,
    ModelPhase Phase,
    IReadOnlyList<ChainProgress> Chains
)
{
    /// <summary>For each chain.</summary>
    public int? Draws { get; init; }

    public double? Rhat { get; init; }

    public double? EssBulk { get; init; }

    public double? EssTail { get; init; }

    public int? Divergences { get; init; }

    /// <summary>Null until the fit is done. A fit at the mode only is never converged.</summary>
    public bool? Converged { get; init; }

    /// <summary>Null until the fit is done. Whether it converged or, if that was all that was asked, found a proper mode.</summary>
    public bool? Succeeded { get; init; }

    /// <summary>That of models which have yet to start.</summary>
    public static IReadOnlyList<ModelProgress> Before(
        IEnumerable<ConfiguredModel> models,
        SamplerOptions sampler,
        bool modeOnly
    )
    {
        ChainProgress[] chains =
        [
            .. Enumerable.Repeat(new ChainProgress(ModelPhase.Waiting, 0, 0), sampler.Chains),
        ];
        ModelProgress Unstarted(ConfiguredModel model, bool atMode) =>
            new(model.Name, model.Weight, atMode, ModelPhase.Waiting, atMode ? [] : chains);
        return [.. models.Select(model => Unstarted(model, modeOnly || model.ModeOnly))];
    }
}

/// <summary>Blocks of replicates. A tuning has one piece of work for each rate that it tries.</summary>
internal sealed record WorkProgress(string Work, int Done, int Planned);

/// <summary>A job in memory. Its record is replaced whole at every change, so readers never wait.</summary>
internal sealed class Job(JobRecord record) : IRunObserver
{
    private readonly Lock gate = new();
    private volatile JobRecord current = record;

    public JobRecord Record => current;

    public bool IsQuick { get; } = record.Type().IsQuick;

    /// <summary>Set while a runner has the job, which is a moment longer than it is running if it is cancelled.</summary>
    public CancellationTokenSource? Stop { get; set; }

    public JobRecord Change(Func<JobRecord, JobRecord> change)
    {
        lock (gate)
            return current = change(current);
    }

    public void Warn(string message) =>
        Change(job =>
            job.Warnings.Contains(message) ? job : job with { Warnings = [.. job.Warnings, message] }
        );

    public void Worked(string work, int done, int planned) =>
        Change(job => job with { Work = new(work, done, planned) });

    public void ChainProgress(string model, int chain, FitPhase phase, int done, int planned)
    {
        ModelPhase now = phase switch
        {
            FitPhase.Mode => ModelPhase.Mode,
            FitPhase.Warmup => ModelPhase.Warmup,
            _ => ModelPhase.Sampling,
        };
        Change(model, fit =>
            fit with
            {
                Phase = now,
                Chains = [.. fit.Chains.Select((old, i) => i == chain ? new(now, done, planned) : old)],
            }
        );
    }

    public void RoundFinished(string model, RoundReport report)
    {
        if (report.Verdict is { } verdict)
            Change(model, fit => Judged(fit, verdict));
    }

    public void FitFinished(FitRecord fit, bool reused) => Change(fit.Model, old =>
        {
            int draws = fit.Verdict?.Iterations ?? 0;
            return (fit.Verdict is { } verdict ? Judged(old, verdict) : old) with
            {
                Phase = ModelPhase.Done,
                Converged = fit.Converged,
                Succeeded = fit.Succeeded,
                Chains = [.. old.Chains.Select(_ => new ChainProgress(ModelPhase.Done, draws, draws))],
            };
        });

    private static ModelProgress Judged(ModelProgress fit, Verdict verdict) =>
        fit with
        {
            Draws = verdict.Iterations,
            Rhat = Finite(verdict.WorstRhat),
            EssBulk = Finite(verdict.LeastBulkEss),
            EssTail = Finite(verdict.LeastTailEss),
            Divergences = verdict.Divergences,
        };

    private static double? Finite(Worst worst) => double.IsFinite(worst.Value) ? worst.Value : null;

    private void Change(string model, Func<ModelProgress, ModelProgress> change) =>
        Change(job =>
            job with
            {
                Models = [.. job.Models.Select(fit => fit.Name == model ? change(fit) : fit)],
            }
        );
}
