using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.WorkflowService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Has a job's units run by the workers of a Temporal server.</summary>
internal sealed class TemporalUnits(TemporalServer server) : IUnitRunner
{
    private TemporalClient? client;

    public async Task RunAsync(JobFolder job, Workers workers, IRunObserver observer)
    {
        var watch = new JobWatch(job, workers, observer);
        await watch.CollectAsync();
        if (watch.IsComplete)
            return;

        client ??= await server.ConnectAsync(workers.Cancellation);
        try
        {
            if (await FollowAsync(client, job, watch, workers.Cancellation) is { } failure)
                throw failure.OfInputs
                    ? new UnitFailedException(failure.Message)
                    : new ClusterException(failure.Message);
        }
        catch (Exception error) when (error is RpcException or WorkflowFailedException)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            string cause = (error.InnerException ?? error).Message;
            throw new ClusterException(
                $"Temporal at {server.Address} did not finish the job: {cause}. The same command resumes it.",
                error
            )
            {
                IsOfServer = error is RpcException,
            };
        }
        await watch.CollectAsync(all: true);
    }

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
        // The id is that of the work, so a caller that was killed finds its job again.
        var options = new WorkflowOptions(
            $"sablefish-{Provenance.Hash(order.Folder, order.Hash)[..32]}",
            JobWorkflow.Queue
        )
        {
            IdConflictPolicy = WorkflowIdConflictPolicy.UseExisting,
        };
        await client.StartWorkflowAsync((JobWorkflow workflow) => workflow.RunAsync(order, 0, null), options);

        WorkflowHandle handle = client.GetWorkflowHandle(options.Id!);
        var rpc = new RpcOptions { CancellationToken = cancellation };
        var describe = new DescribeWorkflowExecutionRequest
        {
            Namespace = client.Options.Namespace,
            Execution = new() { WorkflowId = handle.Id },
        };
        try
        {
            Task<UnitFailure?> result = handle.GetResultAsync<UnitFailure?>(rpcOptions: rpc);
            while (await Task.WhenAny(result, Task.Delay(UnitActivity.Pulse, cancellation)) != result)
            {
                cancellation.ThrowIfCancellationRequested();
                watch.Relay(
                    (
                        await client.WorkflowService.DescribeWorkflowExecutionAsync(describe, rpc)
                    ).PendingActivities
                );
                await watch.CollectAsync();
            }
            return await result;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Unlike a request to cancel, this needs no worker to carry it out, so the next call cannot join a job that is about to end.
            var briefly = new RpcOptions { Timeout = TimeSpan.FromSeconds(5), Retry = false };
            await handle.TerminateAsync("Interrupted by its caller.", new() { Rpc = briefly });
            throw new OperationCanceledException(cancellation);
        }
    }
}
