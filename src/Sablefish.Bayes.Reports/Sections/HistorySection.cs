using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>Every yearly series that the family reports.</summary>
internal static class HistorySection
{
    public static Markup? Build(RunView view)
    {
        if (view.Main.Series.Count == 0)
            return null;
        Table table = view.Tidy(["series", "year", "value", "sd", "q025", "q975", "unit"], fit =>
            from series in fit.Series
            from e in series.Estimates
            select (object?[])
                [series.Name, (int)YearlySeries.YearOf(e.Quantity), e.Value, e.Sd, e.Q025, e.Q975, e.Unit]
        );
        return Markup.Of(
            $"""
            {view.Main.Series.Where(series => !view.FamilyShows(series)).Select(series =>
                view.Draw(Of(view, series))
            )}
            {RunView.Offer("Every series of every model", "series", table)}
            """
        );
    }

    private static Chart Of(RunView view, YearlySeries series)
    {
        FitView main = view.Main;
        var panel = new Panel(
            Scale.Years,
            series.Values.Any(value => value < 0) ? series.Title : Scale.FromZero(series.Title)
        );
        panel.Band($"95% interval of {main.Name}", main.Ink, series.Years, series.Lower, series.Upper);
        foreach (FitView fit in view.Fits)
        {
            if (fit.SeriesNamed(series.Name) is { } own)
                panel.Line(fit.Name, fit.Ink, own.Years, own.Values);
        }

        int lines = panel.Layers.Count;
        if (series.Name == main.Status?.Series.Biomass)
            main.History.AddReferencePoints(panel);
        if (series.Name == main.Status?.Series.Harvest && main[main.Status.HarvestReference] is { } rate)
            panel.Horizontal(rate.Value, rate.Quantity, Ink.Reference(0));
        bool hasReferences = panel.Layers.Count > lines;
        int peak = Array.IndexOf(series.Values, series.Values.Max());
        if (series.Name == "recruitment")
            panel.Text(Table.Exact(series.Years[peak]), series.Years[peak], series.Values[peak]);

        string caption =
            $"{Words.Heading(series.Name)}: each year's {view.Centre}."
            + (main.Draws is null ? " The interval is a log-normal approximation." : "")
            + (hasReferences ? $" The level lines are reference points of {main.Name}." : "");
        return new(series.Name, caption, panel) { PanelHeight = 300 };
    }
}
