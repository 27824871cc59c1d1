using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.WorkflowService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;
using StatusCode = Temporalio.Exceptions.RpcException.StatusCode;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Has a job's units run by the workers of a Temporal server.</summary>
internal sealed class TemporalUnits(TemporalServer server) : IUnitRunner
{
    private const string Withdrawn = "Interrupted by its caller.";
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5),
        Pause = TimeSpan.FromSeconds(1);

    private TemporalClient? client;

    /// <summary>Whether to wait however long the server is down. Otherwise it must answer at the start, and may then be gone for a while.</summary>
    public bool AlwaysWaits { get; init; }

    /// <summary>Hears why a job does not move, and null once it moves again. Without it, the observer has a note.</summary>
    public Action<string?>? OnWait { get; init; }

    public async Task RunAsync(JobFolder job, Workers workers, IRunObserver observer)
    {
        void Note(string? why)
        {
            if (why is not null)
                observer.Note(why);
        }
        var watch = new JobWatch(job, workers, observer, OnWait ?? Note);
        await watch.CollectAsync();
        while (!watch.IsComplete)
        {
            try
            {
                await AttemptAsync(job, watch, workers.Cancellation);
            }
            catch (ClusterException error) when (error.MayPass && WaitsAfter(watch.Silence))
            {
                watch.ServerIsDown(server.Address);
                await Task.Delay(Pause, workers.Cancellation);
            }
        }
    }

    private bool WaitsAfter(TimeSpan silence) =>
        AlwaysWaits || (client is not null && silence < LongestOutage);

    /// <summary>Starts or joins the job's workflow, and follows it to its end.</summary>
    private async Task AttemptAsync(JobFolder job, JobWatch watch, CancellationToken cancellation)
    {
        client ??= await server.ConnectAsync(cancellation);
        try
        {
            if (await FollowAsync(client, job, watch, cancellation) is { } failure)
                throw failure.OfInputs
                    ? new UnitFailedException(failure.Message)
                    : new ClusterException(failure.Message);
            await watch.CollectAsync(all: true);
        }
        catch (WorkflowFailedException error) when (error.InnerException?.Message == Withdrawn)
        {
            // Another caller of the same job was stopped. This one starts it again, from the checkpoints.
        }
        catch (Exception error) when (error is RpcException or WorkflowFailedException)
        {
            cancellation.ThrowIfCancellationRequested();
            string cause = (error.InnerException ?? error).Message.TrimEnd('.');
            throw new ClusterException(
                $"Temporal at {server.Address} did not finish the job: {cause}.",
                error
            )
            {
                MayPass = error is RpcException refusal && MayPass(refusal.Code),
            };
        }
    }

    // The others say that the request itself is wrong, as one for an unknown namespace or with a wrong key is.
    private static bool MayPass(StatusCode status) =>
        status
            is StatusCode.Unavailable
                or StatusCode.DeadlineExceeded
                or StatusCode.Cancelled
                or StatusCode.Unknown
                or StatusCode.Internal
                or StatusCode.Aborted
                or StatusCode.ResourceExhausted;

    private static async Task<UnitFailure?> FollowAsync(
        TemporalClient client,
        JobFolder job,
        JobWatch watch,
        CancellationToken cancellation
    )
    {
        string queue = job.Units.Any(unit => unit.HasChains) ? JobWorkflow.ChainsQueue : JobWorkflow.Queue;
        string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(job.Root));
        var order = new JobOrder(folder, job.Stage, job.Hash, job.Units.Count, queue, Activity.Current?.Id);
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var rpc = new RpcOptions { CancellationToken = leaving.Token };
        // The id is that of the work, so a caller that was killed or cut off finds its job again.
        string id = $"sablefish-{Provenance.Hash(order.Folder, order.Hash)[..32]}";
        var options = new WorkflowOptions(id, JobWorkflow.Queue)
        {
            IdConflictPolicy = WorkflowIdConflictPolicy.UseExisting,
            Rpc = rpc,
        };
        var describe = new DescribeWorkflowExecutionRequest
        {
            Namespace = client.Options.Namespace,
            Execution = new() { WorkflowId = id },
        };
        WorkflowHandle handle = client.GetWorkflowHandle(id);
        try
        {
            await client.StartWorkflowAsync(
                (JobWorkflow workflow) => workflow.RunAsync(order, 0, null),
                options
            );
            Task<UnitFailure?> result = handle.GetResultAsync<UnitFailure?>(rpcOptions: rpc);
            while (await Task.WhenAny(result, Task.Delay(UnitActivity.Pulse, cancellation)) != result)
            {
                cancellation.ThrowIfCancellationRequested();
                DescribeWorkflowExecutionResponse state =
                    await client.WorkflowService.DescribeWorkflowExecutionAsync(describe, rpc);
                watch.Relay(state.PendingActivities);
                await watch.CollectAsync();
            }
            return await result;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Unlike a request to cancel, this needs no worker to carry it out, so the next call cannot join a job that is about to end.
            var briefly = new RpcOptions { Timeout = TimeSpan.FromSeconds(5), Retry = false };
            await handle.TerminateAsync(Withdrawn, new() { Rpc = briefly });
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            // This ends the wait for the result, if it was another call that failed.
            await leaving.CancelAsync();
        }
    }
}
