using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.Workflow.V1;
using Temporalio.Converters;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Tells an observer of units that run elsewhere, as if they ran here.</summary>
internal sealed class JobWatch(JobFolder job, Workers workers, IRunObserver observer, Action<string?> waiting)
    : IRunObserver
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly HashSet<int> awaited = [.. Enumerable.Range(0, job.Units.Count)];
    private readonly Dictionary<string, UnitProgress> heard = [];
    private readonly HashSet<string> finishedModels = [],
        said = [];
    private readonly Stopwatch idle = Stopwatch.StartNew(),
        silence = Stopwatch.StartNew();
    private string? hindrance;
    private bool begun;

    /// <summary>Since the server last answered.</summary>
    public TimeSpan Silence => silence.Elapsed;

    public bool IsComplete => awaited.Count == 0;

    /// <summary>Runs each published unit here, which checks its files and reports it, and only does again what is damaged.</summary>
    public async Task CollectAsync(bool all = false)
    {
        foreach (int unit in awaited.Where(unit => all || job.Units[unit].IsPublished).ToList())
        {
            await job.Units[unit].RunAsync(workers, this);
            awaited.Remove(unit);
            observer.UnitsFinished(job.Units.Count - awaited.Count, job.Units.Count);
            idle.Restart();
        }
        begun = true;
    }

    public void Relay(IEnumerable<PendingActivityInfo> pending)
    {
        silence.Restart();
        foreach (PendingActivityInfo activity in pending)
        {
            if (activity.State == PendingActivityState.Started)
                idle.Restart();
            if (activity.LastFailure is { } failure && said.Add($"{activity.ActivityId} {failure.Message}"))
                Warn($"a unit is being tried again: {failure.Message}");
            if (activity.HeartbeatDetails?.Payloads_ is not [var payload])
                continue;
            var progress = UnitProgress.Parse(
                DataConverter.Default.PayloadConverter.ToValue<string>(payload)
            );
            if (!finishedModels.Contains(progress.Model))
                progress.Tell(observer, heard.GetValueOrDefault(activity.ActivityId));
            heard[activity.ActivityId] = progress;
        }
        WaitFor(
            idle.Elapsed > Patience
                ? "Waiting for a free worker. Start one with: sablefish worker --temporal HOST:PORT"
                : null
        );
    }

    public void ServerIsDown(string address) =>
        WaitFor($"Waiting for the Temporal server at {address}, which does not answer.");

    public void Warn(string message) => observer.Warn(message);

    public void FitFinished(FitRecord fit, bool reused)
    {
        finishedModels.Add(fit.Model);
        observer.FitFinished(fit, reused && !begun);
    }

    private void WaitFor(string? now)
    {
        if (now != hindrance)
            waiting(hindrance = now);
    }
}
