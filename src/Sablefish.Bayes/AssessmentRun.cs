using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes;

/// <summary>A finished run: the fits of an ensemble of stock models, and their status table.</summary>
public sealed class AssessmentRun
{
    private readonly FinishedRun run;

    private AssessmentRun(FinishedRun run) => this.run = run;

    /// <summary>The run folder.</summary>
    public string Folder => run.Folder.Root;

    /// <summary>Whether every model has converged draws. If not, do not rely on the results.</summary>
    public bool Converged => run.Converged;

    /// <summary>Each model's name and weight. The weights sum to 1.</summary>
    public IReadOnlyDictionary<string, double> Weights =>
        run.Fits.ToDictionary(fit => fit.Name, fit => fit.Weight);

    /// <summary>The rows of <c>status.csv</c>.</summary>
    public IReadOnlyList<StatusRow> Status => run.Status;

    /// <summary>Does what <c>sablefish run</c> does. After a cancellation, the same request resumes.</summary>
    /// <exception cref="InputException">The config or data cannot be used, or the folder holds something else.</exception>
    public static async Task<AssessmentRun> RunAsync(
        RunRequest request,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        int threads = request.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        // On the thread pool, so that no step waits for the caller's user-interface thread.
        FinishedRun run = await Task.Run(
                () =>
                    PartsInUse.With(request.OwnParts, () =>
                        RunJob.RunAsync(
                            request.Load(),
                            new RunFolder(request.Folder),
                            request.ModeOnly,
                            new Workers(threads, cancellation),
                            IRunObserver.Silent
                        )
                    ),
                cancellation
            )
            .ConfigureAwait(false);
        return new AssessmentRun(run);
    }

    /// <summary>Opens a run folder, without reading its draws.</summary>
    /// <exception cref="InputException">The folder holds no finished run, or is damaged.</exception>
    public static AssessmentRun Open(string folder) => new(FinishedRun.Open(folder));

    /// <summary>Reads one model's draws: every column, or only those named.</summary>
    /// <exception cref="InputException">There is no such model or column, or the file is damaged.</exception>
    public Draws ReadDraws(string model, IReadOnlyCollection<string>? columns = null) =>
        (
            run.Fits.FirstOrDefault(fit => fit.Name == model)
            ?? throw new InputException(Folder, null, $"this run has no model '{model}'.")
        ).ReadDraws(columns);
}
