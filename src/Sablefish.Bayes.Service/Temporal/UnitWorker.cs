using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Temporalio.Client;
using Temporalio.Worker;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Takes units from a Temporal server and runs them on this machine's cores.</summary>
internal static class UnitWorker
{
    private const int UsualChains = 4;

    /// <summary>Works until the workers are cancelled. Units that are under way then go back to the server, for another to resume.</summary>
    public static async Task RunAsync(TemporalServer server, Workers workers, IRunObserver log)
    {
        // The chains hold their threads for seconds, and a heartbeat must not wait for one.
        ThreadPool.GetMinThreads(out int least, out int ports);
        ThreadPool.SetMinThreads(Math.Max(least, workers.Threads + 4), ports);

        TemporalClient client = await server.ConnectAsync(workers.Cancellation);
        using var library = new WorkerLog(log.Warn);
        var activity = new UnitActivity(workers, log);
        TemporalWorkerOptions Options(string queue, int places) =>
            new TemporalWorkerOptions(queue)
            {
                LoggerFactory = library,
                // Temporal's default of 100 would let one machine take a whole job.
                MaxConcurrentActivities = places,
                MaxHeartbeatThrottleInterval = UnitActivity.Pulse,
                StickyQueueScheduleToStartTimeout = TimeSpan.FromSeconds(3),
                // It listens to every task in the process, the chains' too.
                DisableWorkflowTracingEventListener = true,
            }.AddAllActivities(activity);

        using var plain = new TemporalWorker(
            client,
            Options(JobWorkflow.Queue, workers.Threads).AddWorkflow<JobWorkflow>()
        );
        using var chains = new TemporalWorker(
            client,
            Options(JobWorkflow.ChainsQueue, (workers.Threads + UsualChains - 1) / UsualChains)
        );
        log.Note($"Taking work from {server.Address}.");
        try
        {
            await chains.ExecuteAsync(() => plain.ExecuteAsync(workers.Cancellation), workers.Cancellation);
        }
        catch (InvalidOperationException error)
        {
            throw new ClusterException(
                $"the Temporal server at {server.Address} refused this worker. {error.Message}",
                error
            );
        }
    }
}
