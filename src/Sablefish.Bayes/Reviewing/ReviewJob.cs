using System.Globalization;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Reviewing;

/// <summary>The work of a review that follows its run.</summary>
internal enum ReviewStep
{
    Retro,
    Sensitivity,
    Simulation,
    Decisions,
}

/// <summary>What the command line adds to a config when it asks for a review. A null setting leaves the config's own.</summary>
/// <param name="Folder">If it holds an unfinished review of the same inputs, that is resumed.</param>
internal sealed record ReviewRequest(string Folder)
{
    public bool ModeOnly { get; init; }

    /// <summary>Whether peels and cases are sampled too, and not fitted at their modes.</summary>
    public bool SampleStudies { get; init; }

    public int? Peels { get; init; }

    public int? Replicates { get; init; }

    /// <summary>Those to simulate, or their groups.</summary>
    public IReadOnlyList<string>? Procedures { get; init; }

    /// <summary>An earlier run or review, whose fits are copied where they have not changed.</summary>
    public string? Reuse { get; init; }

    public IReadOnlyList<ReviewStep> Skipped { get; init; } = [];

    /// <summary>Whether each figure is also saved as a PNG, with its data.</summary>
    public bool ForPrint { get; init; }
}

internal sealed record FinishedReview(ReviewFolder Folder, FinishedRun Run, IReadOnlyList<Finding> Findings);

/// <summary>The <c>review</c> job: a run, its studies and its simulations, each in an ordinary folder of its own, and one document.</summary>
internal sealed class ReviewJob(
    Assessment assessment,
    ReviewRequest request,
    Workers workers,
    IRunObserver observer,
    IUnitRunner? runner
)
{
    // The constant catches of a config that names none, as multiples of the last landings.
    private static readonly double[] UsualCatches = [0, 0.5, 0.75, 1, 1.25, 1.5];

    private readonly ReviewFolder folder = new(request.Folder);
    private readonly Dictionary<ReviewStep, string> notDone = [];

    public static Task<FinishedReview> RunAsync(
        Assessment assessment,
        ReviewRequest request,
        Workers workers,
        IRunObserver observer,
        IUnitRunner? runner = null
    ) => new ReviewJob(assessment, request, workers, observer, runner).RunAsync();

    /// <summary>Refuses, before anything is fitted, what was asked for by name and cannot be done.</summary>
    public static void Check(Assessment assessment, ReviewRequest request)
    {
        foreach (string name in request.Procedures?.SelectMany(assessment.Simulation.Members) ?? [])
            assessment.Simulation.Procedure(name);
        if (request.Peels is not null)
            StudyPlans.Retro(assessment, request.Peels);
        if (request.Reuse is { } earlier && !new ReviewFolder(earlier).HoldsReview)
            new RunFolder(earlier).ReadManifest();
        if (request is { ModeOnly: true, SampleStudies: true })
            throw new InputException("--sample-studies", null, "give this or --mode-only, not both.");
    }

    private async Task<FinishedReview> RunAsync()
    {
        Check(assessment, request);
        await folder.ClaimAsync(workers.Cancellation);

        observer.Note("Fitting the models.");
        FinishedRun run = await RunJob.RunAsync(
            assessment,
            folder.Run,
            request.ModeOnly,
            workers,
            observer,
            runner,
            reuse: Reuse(earlier => earlier.Run, orRun: true)
        );
        FinishedRun? retro = await StudyAsync(ReviewStep.Retro, StudyKind.Retro, () =>
            StudyPlans.Retro(assessment, request.Peels)
        );
        FinishedRun? cases = await StudyAsync(ReviewStep.Sensitivity, StudyKind.Sensitivity, () =>
            StudyPlans.Sensitivity(assessment, chosenOnly: false)
        );
        FinishedSimulation? simulation = await SimulateAsync(ReviewStep.Simulation, run);
        await SimulateAsync(ReviewStep.Decisions, run);

        observer.Note("Writing the review.");
        using IDisposable held = await folder.LockAsync(workers.Cancellation);
        ReviewDocument document = new(
            assessment,
            FinishedRun.Open(run.Folder.Root),
            request.Procedures,
            notDone
        )
        {
            Retro = retro,
            Cases = cases,
            Simulation = simulation,
        };
        (Page page, IReadOnlyList<Finding> findings) = await document.BuildAsync(folder.Report, workers);
        await Task.WhenAll([
            workers.Run(() => TableWorkbook.Save(page, folder.Workbook)),
            .. page
                .Exhibits.Where(_ => request.ForPrint)
                .Select(exhibit => workers.Run(() => Page.SaveForPrint(exhibit, folder.Report))),
        ]);
        page.SaveHtml(folder.Report);
        folder.Finish(
            run.Converged,
            page.Exhibits.Select(exhibit => Page.Beside(folder.Report, exhibit.File))
        );
        return new(folder, run, findings);
    }

    private FitReuse? Reuse(Func<ReviewFolder, RunFolder> part, bool orRun)
    {
        if (request.Reuse is not { } path)
            return null;
        ReviewFolder earlier = new(path);
        RunFolder? source =
            earlier.HoldsReview ? part(earlier)
            : orRun ? new(path)
            : null;
        return File.Exists(source?.Manifest) ? new(source) : null;
    }

    private async Task<FinishedRun?> StudyAsync(ReviewStep step, StudyKind kind, Func<Study> plan)
    {
        Study? study = await PlanAsync(step, () =>
        {
            Study planned = plan();
            planned.Bind(assessment);
            return Task.FromResult(planned);
        });
        if (study is null)
            return null;
        observer.Note($"Fitting {Study.Describe(study)}.");
        FitReuse? reuse = Reuse(earlier => earlier.Study(kind), orRun: false);
        return await RunJob.RunAsync(
            assessment,
            folder.Study(kind),
            !request.SampleStudies,
            workers,
            observer,
            runner,
            study,
            reuse
        );
    }

    private async Task<FinishedSimulation?> SimulateAsync(ReviewStep step, FinishedRun run)
    {
        bool isDecisions = step == ReviewStep.Decisions;
        SimulationRequest Request() =>
            new(run.Folder.Root)
            {
                Procedures = isDecisions ? null : request.Procedures,
                PreviousTacByRegion = isDecisions ? null : LimitsInForce(),
                DecisionTable = isDecisions,
                Replicates = request.Replicates,
                Config = SaveProjectionKeys(run),

                // Every table and figure then says that the draws did not converge.
                AllowUnconverged = true,
            };
        if (await PlanAsync(step, () => SimulationPlan.MakeAsync(Request(), workers, _ => { })) is null)
            return null;
        observer.Note(isDecisions ? "Projecting constant catches." : "Simulating the procedures.");
        SimulationListener listener = new(observer.Warn, (_, done, all) => observer.UnitsFinished(done, all));
        return await SimulationJob.RunAsync(Request(), workers, listener, runner);
    }

    /// <summary>Those of <c>[advice]</c>, so that the simulation starts where the advice does.</summary>
    private Dictionary<string, double>? LimitsInForce()
    {
        ProcedureData data = assessment.Simulation.Family.History(assessment.Models[0]);
        return assessment.Advice.PreviousLimits(data) is { } limits
            ? data.Regions.Zip(limits).ToDictionary()
            : null;
    }

    /// <summary>A step that this model cannot take is left out, with the reason. Whatever goes wrong after planning is an error.</summary>
    private async Task<T?> PlanAsync<T>(ReviewStep step, Func<Task<T>> plan)
        where T : class
    {
        if (request.Skipped.Contains(step))
        {
            notDone[step] = "it was skipped on request.";
            return null;
        }
        try
        {
            return await plan();
        }
        catch (Exception refusal) when (refusal is InputException or Models.InvalidModelException)
        {
            notDone[step] = Reasons.Of(refusal);
            observer.Warn(
                $"The review leaves out {ReviewDocument.NameOf(step).ToLowerInvariant()}: {notDone[step]}"
            );
            return null;
        }
    }

    /// <summary>Writes the keys that the projections need beyond the config's, and returns the file's path. Null if they need none.</summary>
    private string? SaveProjectionKeys(FinishedRun run)
    {
        List<string> keys = [];
        if (run.Fits.Any(fit => fit.Record.ModeOnly))
            keys.Add("start = \"mode\"");
        if (assessment.Simulation.DecisionTable is null)
        {
            ConfiguredModel model = assessment.Models[0];
            double landed = model
                .Data.Catches.Where(record => record.Year <= model.Model.LastYear)
                .GroupBy(record => record.Year)
                .OrderBy(year => year.Key)
                .Select(year => year.Sum(record => record.LandedTonnes ?? 0))
                .LastOrDefault(tonnes => tonnes > 0);
            IEnumerable<double> catches = UsualCatches.Select(multiple =>
                double.Parse(
                    (multiple * landed).ToString("G2", CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                )
            );
            keys.Add($"decision_table.catches_t = [{string.Join(", ", catches.Select(TomlWriting.Number))}]");
        }
        if (keys.Count == 0)
            return null;
        AtomicFile.WriteText(
            folder.ProjectionKeys,
            $"format = {AssessmentLoader.Format}\n\n[simulation]\n{string.Join('\n', keys)}\n"
        );
        return folder.ProjectionKeys;
    }
}
