using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes;

/// <summary>Makes a run's tables and report from its folder alone. The models, then the sections, then the files share the cores.</summary>
internal static class ReportJob
{
    /// <summary>The <c>report</c> command. Figures <paramref name="forPrint"/> are also saved as PNG, each with its data.</summary>
    public static async Task<FinishedRun> RebuildAsync(
        string path,
        string? main,
        bool forPrint,
        Workers workers
    )
    {
        // Reading first refuses what is not a run, before a lock would make its folder.
        var folder = new RunFolder(path);
        FinishedRun.ReadFinishedManifest(folder);
        using IDisposable held = await folder.LockAsync(workers.Cancellation);
        RunManifest manifest = FinishedRun.ReadFinishedManifest(folder);
        if (main is not null && manifest.Study is not null)
            throw new InputException("--model", null, "only the report of a run has a main model.");
        var run = new FinishedRun(folder, manifest, FinishedRun.ReadFits(folder, manifest), new([], []));
        if (manifest.Study is null)
        {
            run = await RestoreEnsembleAsync(run, workers);
            foreach (IRunAdvice advice in JobsByFamily.Advice)
                await advice.RestoreAsync(run, workers);
        }
        if (main is null && !forPrint && await workers.Run(() => HasReportOfOtherEquations(run)))
            return run;
        Page page = await SaveAsync(run, workers, main: main);
        if (forPrint)
            await Task.WhenAll(
                page.Exhibits.Select(exhibit =>
                    workers.Run(() => Page.SaveForPrint(exhibit, run.Folder.Report))
                )
            );
        return run;
    }

    /// <summary>Writes the tables and the report, and then <c>run.json</c> with their checksums. The caller holds the run's lock.</summary>
    /// <param name="run">The run.</param>
    /// <param name="workers">The job's threads.</param>
    /// <param name="fitted">Its models in order, if the caller has them at hand. Otherwise they are read from the folder.</param>
    /// <param name="main">The model to show in detail, in place of the one with the largest weight.</param>
    public static async Task<Page> SaveAsync(
        FinishedRun run,
        Workers workers,
        IReadOnlyList<ConfiguredModel>? fitted = null,
        string? main = null
    )
    {
        RunFolder folder = run.Folder;
        Page page;
        if (run.Manifest.Study is null)
        {
            CsvFile.Save(run.StatusTable(), folder.Status);

            // The advice on the first page reads files that were written a moment ago, and are not yet in run.json.
            RunManifest current = run.Manifest with { Files = Checksums.Of(folder.Root, folder.Combined) };
            page = await SavePageAsync(run with { Manifest = current }, workers, fitted, main);
        }
        else
        {
            page = await workers.Run(() => StudyResults.Save(run));
        }
        // A run of format 1 stays as it is, since that number also says how its config is to be read.
        if (run.Manifest.HasChecksums)
        {
            IEnumerable<string> exhibits = page.Exhibits.Select(exhibit =>
                Page.Beside(folder.Report, exhibit.File)
            );
            folder.Save(
                run.Manifest with
                {
                    Files = Checksums.Of(folder.Root, [.. folder.Combined, .. exhibits]),
                }
            );
        }
        return page;
    }

    /// <summary>Works out what the sections show of each model. The parameters are as in <see cref="SaveAsync"/>.</summary>
    public static async Task<RunView> ViewAsync(
        FinishedRun run,
        Workers workers,
        IReadOnlyList<ConfiguredModel>? fitted = null,
        string? main = null
    )
    {
        string[] names = [.. run.Fits.Select(fit => fit.Name)];
        main ??= run.Fits.MaxBy(fit => fit.Weight)!.Name;
        int detailed = Array.FindIndex(names, name => name.Equals(main, StringComparison.OrdinalIgnoreCase));
        if (detailed < 0)
            throw new InputException(
                "--model",
                null,
                $"this run has no model {Spelling.Quote(main)}. It has {string.Join(", ", names)}."
            );

        // Another process may have changed the folder's models since the caller fitted its own.
        bool same =
            fitted?.Count == run.Fits.Count
            && run.Fits.Zip(fitted, (fit, model) =>
                    RunMember.HashOf(model, fit.Member.ModeOnly, NumericalCode.OfFits) == fit.Member.Hash
                )
                .All(equal => equal);
        IReadOnlyList<ReviewedFit> bound = await workers.Run(() =>
            !same
                ? ReviewedFit.AllOf(run)
                : [.. run.Fits.Zip(fitted!, (fit, model) => new ReviewedFit(fit, model))]
        );
        FitView[] fits = await workers.Map(bound.Count, i => new FitView(
            bound[i].Fit,
            bound[i].Model,
            bound[i].ReadMode(),
            i,
            i == detailed
        ));
        FamilyJobs family = JobsByFamily.Of(fits[detailed].Model.Bound.Family);
        return new(run, fits, fits[detailed]) { FamilyShows = family.Shows };
    }

    /// <summary>Those of a run's report, after its summary.</summary>
    public static Section[] SectionsOf(RunView view) =>
        Report.Sections(
            view,
            JobsByFamily.Of(view.Main.Model.Bound.Family).Sections(view),
            OtherReadings.Section(view)
        );

    /// <summary>Builds sections side by side, and saves their figures and tables beside the page that is to be at a path.</summary>
    public static Task<Part?[]> BuildAsync(
        IReadOnlyList<Section> sections,
        FinishedRun run,
        string page,
        Workers workers
    )
    {
        async Task<Part?> BuildOneAsync(Section section)
        {
            Part? part = await workers.Run(() => section.PartOf(run));
            await Task.WhenAll(
                part?.Body.Exhibits.Select(exhibit => workers.Run(() => Page.Save(exhibit, page))) ?? []
            );
            return part;
        }

        Dictionary<string, Task<Part?>> parts = sections
            .OrderByDescending(section => section.Slow)
            .ToDictionary(section => section.Id, BuildOneAsync);
        return Task.WhenAll(sections.Select(section => parts[section.Id]));
    }

    private static async Task<FinishedRun> RestoreEnsembleAsync(FinishedRun run, Workers workers)
    {
        try
        {
            return run.WithStoredEnsemble();
        }
        catch (InputException)
        {
            run = run with { Ensemble = await EnsembleEstimates.CombineAsync(run.Fits, workers) };
            JsonFile.Save(run.Ensemble, run.Folder.Ensemble);
            return run;
        }
    }

    /// <summary>Today's equations would draw other fitted values beside such a run's estimates, so its own report, if whole, stands.</summary>
    private static bool HasReportOfOtherEquations(FinishedRun run)
    {
        RunFolder folder = run.Folder;
        RunManifest manifest = run.Manifest;
        if (manifest.IsOfThisCode || !folder.HasInputsAsWritten(manifest))
            return false;
        IReadOnlyList<ConfiguredModel> models = FittedModel.AllOf(manifest, folder.LoadInputs());
        return !run.Fits.Zip(models, FittedModel.HasObjectiveOf).All(same => same)
            && !manifest.Files.Keys.Any(name => folder.IsDamaged(manifest, folder.Inside(name)));
    }

    private static async Task<Page> SavePageAsync(
        FinishedRun run,
        Workers workers,
        IReadOnlyList<ConfiguredModel>? fitted,
        string? main
    )
    {
        Task<Assessment> loading = workers.Run(run.Folder.LoadInputs);
        RunView view = await ViewAsync(run, workers, fitted, main);
        Assessment assessment = await loading;
        Section summary = new(SummarySection.Id, "Summary", _ =>
            SummarySection.Build(view, AdviceInWords.Of(assessment, run).Sentences, findings: [])
        )
        {
            Slow = true,
        };

        Part?[] parts = await BuildAsync([summary, .. SectionsOf(view)], run, run.Folder.Report, workers);
        Page page = Report.Page(run, Report.Title("Stock assessment", assessment.StockName, run), parts);
        await workers.Run(() => page.SaveHtml(run.Folder.Report));
        return page;
    }
}
