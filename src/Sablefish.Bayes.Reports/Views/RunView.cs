using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>A run as its report's sections see it. Figures and tables made through it carry the run's caveats.</summary>
/// <param name="Run">The run.</param>
/// <param name="Fits">Its models, in order.</param>
/// <param name="Main">The one that is drawn where there is room for one only.</param>
internal sealed record RunView(FinishedRun Run, IReadOnlyList<FitView> Fits, FitView Main)
{
    /// <summary>Whether one of the family's own sections shows a series, so that the history need not.</summary>
    public Func<YearlySeries, bool> FamilyShows { get; init; } = _ => false;

    /// <summary>What a line or a point of the main model is.</summary>
    public string Centre => Main.Draws is null ? "value at the mode" : "posterior median";

    /// <summary>The status of the whole run: the composite's values with the mixture's intervals, or those of its one model.</summary>
    public IEnumerable<Estimate> Overall =>
        Fits.Count == 1
            ? Main.Fit.Record.Estimates.Where(estimate => estimate.Kind != Models.QuantityKind.Series)
            : Run.Ensemble.Composite.Select(mean =>
                Run.Ensemble.Mixture.FirstOrDefault(each => each.Quantity == mean.Quantity) is { } mixed
                    ? mixed with
                    {
                        Value = mean.Value,
                    }
                    : mean
            );

    /// <summary>The warning that the run's figures bear.</summary>
    public static string? StampOf(IReadOnlyList<string> caveats) =>
        caveats.Count == 0
            ? null
            : string.Join("; ", caveats.Select(caveat => caveat.Split(':')[0]).Distinct());

    public Markup Draw(Chart chart) => Blocks.Draw(chart with { Stamp = StampOf(Run.Caveats) });

    public Markup Tabulate(string name, Table shown, Table saved)
    {
        shown.Notes.AddRange([.. Run.Caveats.Except(shown.Notes)]);
        return Blocks.Tabulate(name, shown, saved);
    }

    /// <summary>The rows of every model, each between the model's name and whether its draws converged.</summary>
    public Table Tidy(string[] columns, Func<FitView, IEnumerable<object?[]>> rows)
    {
        var table = new Table(columns[0], ["model", .. columns, "converged"]);
        foreach (FitView fit in Fits)
        {
            object converged = fit.Fit.Record.Converged;
            foreach (object?[] row in rows(fit))
                table.Add([fit.Name, .. row, converged]);
        }
        return table;
    }

    /// <summary>Names a table that is too long for the page.</summary>
    public static Markup Offer(string what, string name, Table table) =>
        Markup.Of($"<p class=\"source\">{what}: {Exhibit.Of(name, table).Mention}</p>");

    /// <summary>The same for a table of the main model alone, which is given the run's caveats.</summary>
    public Markup OfferOfMain(string what, string name, Table table)
    {
        table.Notes.AddRange(Run.Caveats);
        return Offer(what, name, table);
    }
}
