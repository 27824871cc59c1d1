using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>The finished fits of a study, as its CSV file, its tables for people, and its report.</summary>
internal abstract class StudyResults(FinishedRun run, IReadOnlyList<ReviewedFit> fits)
{
    /// <summary>What must stand beside every table.</summary>
    public IReadOnlyList<string> Caveats => [.. Doubts, .. Credibility.Declared(fits)];

    /// <summary>The caveats that come from the fits themselves.</summary>
    protected abstract IReadOnlyList<string> Doubts { get; }

    protected FinishedRun Run => run;

    protected IReadOnlyList<ReviewedFit> Fits => fits;

    protected abstract string Title { get; }

    public static StudyResults Of(FinishedRun run) =>
        run.Manifest.Study!.Kind switch
        {
            StudyKind.Retro => new Retrospective(run, ReviewedFit.AllOf(run)),
            StudyKind.Profile => new LikelihoodProfile(run, ReviewedFit.AllOf(run)),
            StudyKind.Jitter => new JitteredStarts(run, ReviewedFit.AllOf(run)),
            _ => new Sensitivities(run, ReviewedFit.AllOf(run)),
        };

    /// <summary>Writes the table and the report. The caller holds the folder's lock.</summary>
    public static Page Save(FinishedRun run)
    {
        StudyResults results = Of(run);
        CsvFile.Save(results.Tidy(), run.Folder.TableOf(run.Manifest.Study!.Kind));
        Page page = results.Page();
        page.Save(run.Folder.Report);
        return page;
    }

    /// <summary>The rows of the study's CSV file.</summary>
    public abstract Table Tidy();

    /// <summary>What the terminal shows.</summary>
    public abstract IReadOnlyList<Table> Summary();

    /// <summary>Its parts as one section of a review.</summary>
    public Markup InReview() =>
        Markup.Of(
            $"{Blocks.Alerts(Caveats)}{Parts().Select(part => Markup.Of($"<h3>{part.Title}</h3>{part.Body}"))}"
        );

    protected abstract IEnumerable<Part> Parts();

    /// <summary>What only its own page has.</summary>
    protected virtual IEnumerable<Part> FurtherParts() => [];

    /// <summary>A row for each fit and quantity. Two more quantities, each 1 or 0, say whether the fit can be used.</summary>
    protected Table Tidy(
        string key,
        Func<ReviewedFit, object> label,
        Func<ReviewedFit, IEnumerable<Estimate>> estimates,
        ReviewedFit reference
    )
    {
        Table table = new(Title, key, "quantity", "value", "sd");
        foreach (ReviewedFit fit in fits)
        {
            foreach (Estimate estimate in estimates(fit))
                table.Add(label(fit), estimate.Quantity, estimate.Value, estimate.Sd);
            table.Add(label(fit), "converged", fit.Fit.Record.Succeeded ? 1 : 0, null);
            table.Add(label(fit), "credible", Credibility.Doubt(fit, reference) is null ? 1 : 0, null);
        }
        return table;
    }

    /// <summary>A row for each fit and a column for each quantity.</summary>
    protected Table Wide(
        string key,
        Func<ReviewedFit, object> label,
        Func<ReviewedFit, IEnumerable<Estimate>> estimates,
        ReviewedFit reference
    )
    {
        string[] quantities =
        [
            .. fits.SelectMany(estimates).Select(estimate => estimate.Quantity).Distinct(),
        ];
        Table table = new(Title, [key, "verdict", .. quantities]);
        foreach (ReviewedFit fit in fits)
        {
            string verdict =
                Credibility.Doubt(fit, reference) is not null ? "NOT CREDIBLE"
                : !fit.Fit.Record.Succeeded ? "NOT CONVERGED"
                : fit.HasDraws ? "converged"
                : "mode only";
            table.Add([
                label(fit),
                verdict,
                .. quantities.Select(name =>
                    fit.Find(name) is { } estimate ? Table.Rounded(estimate.Value, 3) : null
                ),
            ]);
        }
        return table;
    }

    private Page Page()
    {
        Table convergence = RunTables.Convergence(run);
        Table unweighted = new(
            convergence.Title,
            [.. convergence.Columns.Take(2), .. convergence.Columns.Skip(3)]
        );
        foreach (object?[] row in convergence.Rows)
            unweighted.Add([.. row[..2], .. row[3..]]);
        Markup verdicts = Markup.Of(
            $"{Blocks.Tabulate("convergence", unweighted)}{Blocks.List(RunTables.Remarks(run))}"
        );
        Part[] parts = [.. Parts(), .. FurtherParts(), new("convergence", "Convergence", verdicts)];
        parts[0] = parts[0] with { Body = Markup.Of($"{Blocks.Alerts(Caveats)}{parts[0].Body}") };
        return Report.Page(run, $"{Title}: {run.Manifest.Name}", parts);
    }
}
