using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes;

/// <summary>A finished test of management procedures in closed loop, against the draws of an <see cref="AssessmentRun"/>.</summary>
public sealed class SimulationRun
{
    private readonly FinishedSimulation simulation;

    private SimulationRun(FinishedSimulation simulation) => this.simulation = simulation;

    /// <summary>The folder that holds its tables and trajectories.</summary>
    public string Folder => simulation.Folder.Root;

    /// <summary>The rows of <c>statistics.csv</c>.</summary>
    public IReadOnlyList<Score> Statistics => simulation.Summary.Scores;

    /// <summary>What a reader of the statistics must know: draws that did not converge, failed fits, limits that could not be taken.</summary>
    public IReadOnlyList<string> Warnings => simulation.Caveats;

    /// <summary>Does what <c>sablefish simulate</c> does, and writes the same files.</summary>
    /// <exception cref="InputException">The run or the request cannot be used, or the folder holds something else.</exception>
    /// <exception cref="InvalidOperationException">A procedure set a limit that is negative or not finite.</exception>
    public static async Task<SimulationRun> RunAsync(
        SimulationRequest request,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        int threads = request.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        return new(
            await Task.Run(
                    () =>
                        PartsInUse.With(request.OwnParts, () =>
                            SimulationJob.RunAsync(
                                request,
                                new Workers(threads, cancellation),
                                SimulationListener.Silent
                            )
                        ),
                    cancellation
                )
                .ConfigureAwait(false)
        );
    }
}
