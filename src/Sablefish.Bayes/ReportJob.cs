using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes;

/// <summary>Makes a run's report from its folder alone. The models, then the sections, then the files share the cores.</summary>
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
        // Opening first refuses what is not a run, before a lock would make its folder.
        using IDisposable held = await FinishedRun
            .OpenRunOrStudy(path)
            .Folder.LockAsync(workers.Cancellation);
        FinishedRun run = FinishedRun.OpenRunOrStudy(path);
        if (main is not null && run.Manifest.Study is not null)
            throw new InputException("--model", null, "only the report of a run has a main model.");
        Page page = run.Manifest.Study is null
            ? await SaveAsync(run, workers, main: main)
            : StudyResults.Save(run);
        if (forPrint)
            await Task.WhenAll(
                page.Exhibits.Select(exhibit =>
                    workers.Run(() => Page.SaveForPrint(exhibit, run.Folder.Report))
                )
            );
        return run;
    }

    /// <summary>The caller holds the run's lock.</summary>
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
                    FitUnit.HashOf(model, fit.Member.ModeOnly) == fit.Member.Hash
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
        Section[] sections = Report.Sections(new RunView(run, fits, fits[detailed]));
        async Task<Part?> BuildAsync(Section section)
        {
            Part? part = await workers.Run(() => section.PartOf(run));
            await Task.WhenAll(
                part?.Body.Exhibits.Select(exhibit =>
                    workers.Run(() => Page.Save(exhibit, run.Folder.Report))
                )
                    ?? []
            );
            return part;
        }
        Dictionary<string, Task<Part?>> parts = sections
            .OrderByDescending(section => section.Slow)
            .ToDictionary(section => section.Id, BuildAsync);
        Page page = Report.Page(run, await Task.WhenAll(sections.Select(section => parts[section.Id])));
        await workers.Run(() => page.SaveHtml(run.Folder.Report));
        return page;
    }
}
