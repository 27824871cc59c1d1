using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>Panels that set several fits beside one another.</summary>
internal static class Overlays
{
    /// <summary>The yearly series that a study draws and scores, where a model has them.</summary>
    public static readonly string[] SeriesNames =
    [
        ReviewRules.Biomass,
        ReviewRules.Recruitment,
        ReviewRules.HarvestRate,
    ];

    public static Markup Draw(
        string name,
        string caption,
        int columns,
        IEnumerable<Panel?> panels,
        IReadOnlyList<ReviewedFit> fits
    ) =>
        Blocks.Draw(
            new Chart(name, caption, [.. panels.OfType<Panel>()])
            {
                Columns = columns,
                PanelHeight = columns == 1 ? 280 : null,
                Stamp = Credibility.Stamp(fits),
            }
        );

    /// <summary>Axes for one series, with the interval of a reference fit. Null if that fit lacks the series.</summary>
    public static Panel? Trajectory(string series, ReviewedFit reference, Ink ink)
    {
        (int Year, Estimate Estimate)[] years = [.. reference.Series(series)];
        if (years.Length == 0)
            return null;
        return new Panel(
            Scale.Years,
            Scale.FromZero(Words.WithUnit(Words.Heading(series), years[0].Estimate.Unit))
        ).Band(
            null,
            ink,
            years.Select(each => (double)each.Year),
            years.Select(each => YearlySeries.Interval(each.Estimate).Lower),
            years.Select(each => YearlySeries.Interval(each.Estimate).Upper)
        );
    }

    public static Panel Trace(
        this Panel panel,
        string? name,
        Ink ink,
        ReviewedFit fit,
        string series,
        int through = int.MaxValue
    )
    {
        (int Year, Estimate Estimate)[] years = [.. fit.Series(series).Where(each => each.Year <= through)];
        return panel.Line(
            name,
            ink,
            years.Select(each => (double)each.Year),
            years.Select(each => each.Estimate.Value)
        );
    }

    /// <summary>Estimates with their intervals, at places along the lower axis.</summary>
    public static Panel Estimates(
        this Panel panel,
        string? name,
        Ink ink,
        IEnumerable<(double Place, Estimate? Estimate)> estimates
    )
    {
        (double Place, Estimate? Estimate)[] all = [.. estimates];
        return panel.Points(
            name,
            ink,
            all.Select(each => each.Place),
            all.Select(each => each.Estimate?.Value ?? double.NaN),
            all.Select(each => YearlySeries.Interval(each.Estimate).Lower),
            all.Select(each => YearlySeries.Interval(each.Estimate).Upper)
        );
    }
}
