using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>What one check of an assessment found.</summary>
/// <param name="Check">Such as "Retrospective".</param>
/// <param name="Passed">Null if it was not made, or is not of a kind that passes or fails.</param>
/// <param name="Words">What was found, or why nothing was.</param>
internal sealed record Finding(string Check, bool? Passed, string Words)
{
    public string Heading => Passed is false ? $"{Check} (concern)" : Check;
}

/// <summary>The first page: the stock's status, the advice, whether to trust them, and the recent years.</summary>
internal static class SummarySection
{
    public const string Id = "summary";

    private const string FishingMortality = "fishing_mortality";
    private const int RecentYears = 10;

    private static readonly (string Series, bool HasInterval)[] Recent =
    [
        (ReviewRules.Biomass, true),
        (ReviewRules.Recruitment, true),
        (ReviewRules.HarvestRate, false),
        (FishingMortality, false),
    ];

    /// <param name="view">The run.</param>
    /// <param name="advice">In sentences.</param>
    /// <param name="findings">Those of a review's further checks.</param>
    public static Markup Build(RunView view, IEnumerable<string> advice, IReadOnlyList<Finding> findings) =>
        Markup.Of(
            $"""
            {Blocks.Alerts(view.Run.Caveats)}
            <h3>Status</h3>
            {StatusInWords.Of(view).Select(Blocks.Paragraph)}
            <h3>Advice</h3>
            {Blocks.Paragraph(string.Join(' ', advice))}
            <h3>Verdict</h3>
            {Verdict(view, [Convergence(view.Run), .. findings])}
            <h3>Recent years</h3>
            {RecentTable(view)}
            """
        );

    public static Finding Convergence(FinishedRun run) =>
        new(
            "Convergence",
            run.Succeeded,
            !run.Succeeded ? "Not every model has converged. Do not rely on these results."
                : !run.Converged
                    ? "Every model has a proper mode, but not all were sampled. Intervals at a mode are approximate."
                : run.Fits.Count == 1 ? "The draws have converged."
                : $"The draws of all {Table.Exact(run.Fits.Count)} models have converged. The status is their weighted mean."
        );

    private static Markup Verdict(RunView view, Finding[] findings)
    {
        if (findings is [var only])
            return Markup.Of(
                $"<p class=\"{(only.Passed is true ? "pass" : "alert")}\">{only.Words} <code>sablefish review</code> tests the model further.</p>"
            );

        Table table = new("Verdict", "check", "result", "finding");
        foreach ((string check, bool? passed, string words) in findings)
            table.Add(
                check,
                passed switch
                {
                    true => "passed",
                    false => "concern",
                    null => "not made",
                },
                words
            );
        table.Notes.AddRange(view.Run.Caveats);

        string[] concerns =
        [
            .. findings.Where(each => each.Passed is false).Select(each => each.Check.ToLowerInvariant()),
        ];
        Markup headline =
            concerns.Length == 0
                ? Markup.Of($"<p class=\"pass\">No check that was made raises a concern.</p>")
                : Markup.Of(
                    $"<p class=\"notice\">These checks raise a concern: {string.Join(", ", concerns)}.</p>"
                );
        IEnumerable<Markup> items = findings.Select(each =>
            Markup.Of($"<li><strong>{each.Heading}.</strong> {each.Words}</li>")
        );
        return Markup.Of($"{headline}<ul>{items}</ul>{RunView.Offer("As a table", "verdict", table)}");
    }

    /// <summary>For a model whose draws do not hold F, it is found from those that the report runs through the model.</summary>
    private static YearlySeries? ApicalF(FitView fit)
    {
        if (fit.CreateDetails() is not { } details || details.ApicalF(fit.ModePoint) is null)
            return null;
        double[] median = Distribution
            .Envelope([.. fit.Points.Select(point => details.ApicalF(point)!)])
            .Median;
        Estimate Of(double value, int t) =>
            new(
                $"apical_F_{Table.Exact(fit.Model.Model.FirstYear + t)}",
                QuantityKind.Series,
                "per year",
                value
            );
        return new("apical_F", [.. median.Select(Of)]);
    }

    private static Markup RecentTable(RunView view)
    {
        FitView main = view.Main;
        (YearlySeries Series, bool HasInterval)[] columns =
        [
            .. from each in Recent
            let series = main.SeriesNamed(each.Series)
                ?? (each.Series == FishingMortality ? ApicalF(main) : null)
            where series is not null
            select (series, each.HasInterval),
        ];
        static double ScaleOf(YearlySeries series) =>
            series.Values.Max() >= Words.Million && (series.Estimates[0].Unit is "lb" or "t" or "fish")
                ? Words.Million
                : 1;
        static string Heading(YearlySeries series) =>
            ScaleOf(series) == 1
                ? series.Title
                : Words.WithUnit(Words.Heading(series.Name), $"million {series.Estimates[0].Unit}");
        Table shown = new(
            "Recent years",
            ["Year", "Landings (t)", .. columns.Select(column => Heading(column.Series))]
        );
        Table saved = new(shown.Title, "year", "quantity", "value", "q025", "q975", "unit");
        SortedDictionary<int, double> landings = main.History.Landings;
        int last = (int)(main.Biomass?.Years[^1] ?? main.Model.Model.LastYear);
        for (int year = Math.Max(last - RecentYears + 1, main.Model.Model.FirstYear); year <= last; year++)
        {
            double? landed = landings.TryGetValue(year, out double tonnes) ? tonnes : null;
            if (landed is not null)
                saved.Add(year, "landings", landed, null, null, "t");

            List<object?> row = [year, landed is null ? null : Words.Number(tonnes)];
            foreach ((YearlySeries series, bool hasInterval) in columns)
            {
                string Number(double value) => Words.Number(value / ScaleOf(series));
                Estimate? estimate = series.In(year);
                (double lower, double upper) = YearlySeries.Interval(estimate);
                string interval =
                    hasInterval && double.IsFinite(lower + upper)
                        ? $" ({Number(lower)}–{Number(upper)})"
                        : "";
                row.Add(estimate is null ? null : Number(estimate.Value) + interval);
                if (estimate is not null)
                    saved.Add(year, series.Name, estimate.Value, lower, upper, estimate.Unit);
            }
            shown.Add([.. row]);
        }

        string harvest = main.SeriesNamed(ReviewRules.HarvestRate) is null
            ? ""
            : " The harvest rate is the catch as a share of the exploitable biomass.";
        return Markup.Of(
            $"""
            {view.Tabulate("recent", shown, saved)}
            <p class="source">Each estimate is the {view.Centre} of {main.Name}, with its 95% interval in brackets.{harvest}</p>
            """
        );
    }
}
