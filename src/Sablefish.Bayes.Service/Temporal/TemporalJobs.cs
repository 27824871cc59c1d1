using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Temporal;

/// <summary>Has the service's jobs done by Temporal's workers. While the server is down they wait, and do not fail.</summary>
internal sealed class TemporalJobs(TemporalServer server, Action<string> log) : IJobRunner
{
    private readonly TemporalUnits units = new(server);

    /// <summary>Enough that many workers have work. Each job is still combined here, which takes memory.</summary>
    public int Places => 8;

    public Task RunAsync(
        Assessment assessment,
        RunFolder folder,
        bool modeOnly,
        Workers workers,
        IRunObserver observer
    ) =>
        PatientlyAsync(
            () => RunJob.RunAsync(assessment, folder, modeOnly, workers, observer, units),
            workers.Cancellation
        );

    public Task SimulateAsync(SimulationRequest request, Workers workers, SimulationListener listener) =>
        PatientlyAsync(() => SimulationJob.RunAsync(request, workers, listener, units), workers.Cancellation);

    private async Task PatientlyAsync(Func<Task> job, CancellationToken cancellation)
    {
        for (int seconds = 1; ; seconds = Math.Min(2 * seconds, 60))
        {
            try
            {
                await job();
                return;
            }
            catch (ClusterException error) when (error.IsOfServer)
            {
                log(FormattableString.Invariant($"warning: trying again in {seconds} s: {error.Message}"));
                await Task.Delay(TimeSpan.FromSeconds(seconds), cancellation);
            }
        }
    }
}
