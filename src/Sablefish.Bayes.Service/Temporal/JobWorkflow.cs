using System.Diagnostics.CodeAnalysis;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>All that Temporal is told of a job. The inputs and the draws stay in the folder.</summary>
/// <param name="Folder">The full path, which is the same on every machine.</param>
/// <param name="Stage">As in the job's folder.</param>
/// <param name="Hash">Of the units, by which a worker knows that it would do the same work.</param>
/// <param name="Units">How many there are.</param>
/// <param name="Queue">Where they wait for a worker.</param>
/// <param name="Trace">The caller's span, as a W3C <c>traceparent</c>.</param>
internal sealed record JobOrder(
    string Folder,
    string Stage,
    string Hash,
    int Units,
    string Queue,
    string? Trace
);

/// <summary>Why the first of a job's units failed. It is <paramref name="OfInputs"/> if no worker could have done better.</summary>
internal sealed record UnitFailure(string Message, bool OfInputs);

/// <summary>Has each unit of a job run as an activity. The caller combines them.</summary>
[Workflow("SablefishJob")]
internal sealed class JobWorkflow
{
    /// <summary>A worker takes fewer units with chains at once than others, so each kind has a queue.</summary>
    public const string Queue = "sablefish",
        ChainsQueue = "sablefish-chains";

    /// <summary>Temporal allows a workflow 2,000 pending activities and 51,200 events, so a larger job goes on in a new history.</summary>
    private const int Batch = 1000;

    /// <summary>Runs the units from <paramref name="first"/> on, and returns the first failure, if any.</summary>
    [WorkflowRun]
    [SuppressMessage("Performance", "CA1822", Justification = "Temporal calls it on an instance.")]
    public async Task<UnitFailure?> RunAsync(JobOrder job, int first, UnitFailure? earlier)
    {
        int next = Math.Min(first + Batch, job.Units);
        UnitFailure?[] failures = await Workflow.WhenAllAsync(
            Enumerable.Range(first, next - first).Select(unit => TryAsync(job, unit))
        );
        UnitFailure? failure = earlier ?? failures.FirstOrDefault(each => each is not null);
        return next < job.Units
            ? throw Workflow.CreateContinueAsNewException(
                (JobWorkflow workflow) => workflow.RunAsync(job, next, failure)
            )
            : failure;
    }

    private static async Task<UnitFailure?> TryAsync(JobOrder job, int unit)
    {
        try
        {
            await Workflow.ExecuteActivityAsync(
                (UnitActivity activity) => activity.RunAsync(job, unit),
                new ActivityOptions
                {
                    TaskQueue = job.Queue,
                    // A fit takes as long as it takes. It is the heartbeat that tells of a dead worker.
                    StartToCloseTimeout = TimeSpan.FromDays(30),
                    HeartbeatTimeout = TimeSpan.FromSeconds(10),
                    RetryPolicy = new() { MaximumAttempts = 10, MaximumInterval = TimeSpan.FromSeconds(30) },
                }
            );
            return null;
        }
        catch (ActivityFailureException error) when (!TemporalException.IsCanceledException(error))
        {
            bool ofInputs =
                error.InnerException is ApplicationFailureException { ErrorType: UnitActivity.Unfit };
            return new((error.InnerException ?? error).Message, ofInputs);
        }
    }
}
