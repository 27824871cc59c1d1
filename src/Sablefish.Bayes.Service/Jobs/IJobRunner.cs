using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>
/// Where the service has its jobs done. Each call leaves a finished folder or throws, resumes what an earlier call left, and stops
/// when the workers are cancelled.
/// </summary>
internal interface IJobRunner
{
    /// <summary>How many jobs to have under way at once.</summary>
    int Places { get; }

    Task RunAsync(
        Assessment assessment,
        RunFolder folder,
        bool modeOnly,
        Workers workers,
        IRunObserver observer
    );

    Task SimulateAsync(SimulationRequest request, Workers workers, SimulationListener listener);
}

/// <summary>Does one job at a time, on this machine's cores.</summary>
internal sealed class LocalRunner : IJobRunner
{
    public int Places => 1;

    public Task RunAsync(
        Assessment assessment,
        RunFolder folder,
        bool modeOnly,
        Workers workers,
        IRunObserver observer
    ) => RunJob.RunAsync(assessment, folder, modeOnly, workers, observer);

    public Task SimulateAsync(SimulationRequest request, Workers workers, SimulationListener listener) =>
        SimulationJob.RunAsync(request, workers, listener);
}
