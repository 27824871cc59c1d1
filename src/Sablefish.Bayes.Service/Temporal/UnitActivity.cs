using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Units;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Runs one unit from its job's folder, with a heartbeat.</summary>
internal sealed class UnitActivity(Workers workers, IRunObserver log)
{
    /// <summary>The type of a failure that lies in the unit's inputs.</summary>
    public const string Unfit = "UnitFailed";

    public static readonly TimeSpan Pulse = TimeSpan.FromSeconds(0.5);

    /// <summary>Opening a simulation reads every model's draws, which takes longer than a block does.</summary>
    private const int JobsKeptOpen = 4;

    private readonly List<(JobOrder Order, Task<JobFolder> Job)> open = [];

    [Activity("SablefishUnit")]
    public async Task RunAsync(JobOrder order, int unit)
    {
        ActivityExecutionContext context = ActivityExecutionContext.Current;
        using Activity? span = Telemetry
            .Start("unit", order.Trace)
            ?.SetTag("sablefish.attempt", context.Info.Attempt);
        var progress = new UnitProgress.Recorder(log);
        // Only a unit that sends heartbeats hears that it is cancelled.
        await using var heart = new Timer(
            _ => context.Heartbeat(progress.Latest.ToJson()),
            null,
            TimeSpan.Zero,
            Pulse
        );
        try
        {
            JobFolder job = await OpenAsync(order);
            log.Note(FormattableString.Invariant($"{order.Folder}: unit {unit + 1} of {order.Units}"));
            await job.Units[unit].RunAsync(workers.Until(context.CancellationToken), progress);
        }
        catch (UnitFailedException error)
        {
            throw new ApplicationFailureException(error.Message, Unfit, nonRetryable: true);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Units are deterministic, so only trouble with the disk can pass.
            throw new ApplicationFailureException(
                $"on {Environment.MachineName}: {error.Message}",
                nonRetryable: error is not IOException
            );
        }
    }

    private Task<JobFolder> OpenAsync(JobOrder order)
    {
        lock (open)
        {
            open.RemoveAll(entry => entry.Job is { IsCompleted: true, IsCompletedSuccessfully: false });
            if (open.Find(entry => entry.Order == order).Job is { } known)
                return known;
            if (open.Count == JobsKeptOpen)
                open.RemoveAt(0);
            open.Add((order, Task.Run(() => ReadAsync(order))));
            return open[^1].Job;
        }
    }

    private async Task<JobFolder> ReadAsync(JobOrder order)
    {
        JobFolder job = await JobFolder.OpenAsync(order.Folder, order.Stage, workers);
        return job.Hash == order.Hash
            ? job
            : throw new InputException(
                order.Folder,
                null,
                "the folder has changed since the job began, or this worker is another version of sablefish."
            );
    }
}
