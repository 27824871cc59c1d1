using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>The fits to data with one value a year, and the residuals of all the data.</summary>
internal static class FitsSection
{
    public const string Interval = "95% predictive interval",
        Observed = "Observed";

    public static Markup? Build(RunView view)
    {
        FitView main = view.Main;
        if (main.Observations.Count == 0)
            return null;
        string intervals = main.Draws is null
            ? "Predictive intervals hold observation error alone, since there are no draws."
            : "Predictive intervals hold both the posterior's uncertainty and observation error.";
        Markup Figure(IGrouping<string, (Observation First, int[] Places)> sets)
        {
            string caption =
                $"Fit to the {sets.Key} data. The interval and the residuals are those of {main.Name}. "
                + "The largest residual is labelled if it is beyond 2.";
            Panel[] panels = [.. sets.SelectMany(set => Panels(view, set.First, set.Places))];
            return Markup.Of(
                $"""
                <h3>{Words.Heading(sets.Key)}</h3>
                {view.Draw(new($"fit_{sets.Key}", caption, panels) { PanelHeight = 200 })}
                """
            );
        }

        IEnumerable<Markup> figures = main.Sets()
            .Where(set => !set.First.IsComposition)
            .GroupBy(set => set.First.Source)
            .Select(Figure);
        return Markup.Of(
            $"""
            {Blocks.Paragraph(
                $"Expected values and residuals are at the mode, so they add up to the likelihood components. {intervals}"
            )}
            {figures}
            """
        );
    }

    public static Markup? Residuals(RunView view)
    {
        if (view.Main.Observations.Count == 0)
            return null;
        static IEnumerable<object?[]> Rows(FitView fit) =>
            fit.Sets()
                .Select(set =>
                {
                    int largest = Largest(fit, set.Places);
                    double? inside = fit.Predictive is { } interval
                        ? set.Places.Count(i => interval.Holds(i, fit.Observations[i].Observed))
                        : null;
                    return (object?[])
                        [
                            set.First.Source,
                            set.First.Sample is { } kind ? $"{set.First.Fleet}, {kind}" : set.First.Fleet,
                            Words.Of(set.First.Sex),
                            set.Places.Length,
                            set.Places.Average(i => fit.AtMode.Sd[i]),
                            Math.Sqrt(set.Places.Average(i => Math.Pow(fit.Standardised(i), 2))),
                            inside / set.Places.Length,
                            fit.Standardised(largest),
                            fit.Observations[largest].Year,
                        ];
                });

        var shown = new Table(
            "Residuals",
            "source",
            "fleet",
            "sex",
            "values",
            "sd",
            "RMS residual",
            "inside interval",
            "largest residual",
            "its year"
        );
        foreach (object?[] row in Rows(view.Main))
        {
            (object? sd, object? rms, object? inside, object? largest, object? year) = (
                row[4],
                row[5],
                row[6],
                row[7],
                row[8]
            );
            shown.Add([
                .. row[..4],
                Table.Rounded(sd, 2),
                Invariant($"{rms:F2}"),
                Invariant($"{inside:0%}"),
                Invariant($"{largest:F1}"),
                year,
            ]);
        }
        Table saved = view.Tidy(
            [
                "source",
                "fleet",
                "sex",
                "n",
                "sd",
                "rms_std_residual",
                "share_inside",
                "largest_std_residual",
                "largest_year",
            ],
            Rows
        );
        return Markup.Of(
            $"""
            <p>The residuals of {view.Main.Name}, in standard deviations. Where the sd is given and not estimated,
            a root mean square (RMS) well above 1 means that the model misses those data by more than it assumes.</p>
            {view.Tabulate("residuals", shown, saved)}
            {RunView.Offer(
                "Every observation, with each model's expected value and residual",
                "fitted",
                Fitted(view)
            )}
            """
        );
    }

    private static Table Fitted(RunView view) =>
        view.Tidy(
            [
                "source",
                "fleet",
                "year",
                "sex",
                "class",
                "pooled",
                "observed",
                "expected",
                "sd",
                "residual",
                "std_residual",
                "q025",
                "q975",
                "unit",
                "sample",
            ],
            fit =>
                fit.Observations.Select(
                    (o, i) =>
                        (object?[])
                            [
                                o.Source,
                                o.Fleet,
                                o.Year,
                                Words.Of(o.Sex),
                                o.Class,
                                o.Pooled,
                                o.Observed,
                                fit.AtMode.Expected[i],
                                fit.AtMode.Sd[i],
                                fit.AtMode.Residual[i],
                                fit.Standardised(i),
                                fit.Predictive?.Lower[i],
                                fit.Predictive?.Upper[i],
                                o.Unit,
                                o.Sample,
                            ]
                )
        );

    private static int Largest(FitView fit, int[] places) => places.MaxBy(i => Math.Abs(fit.Standardised(i)));

    /// <summary>Several values in each year, such as the size of each age, make no line.</summary>
    private static Panel[] Scattered(FitView fit, Observation first, int[] places, string title)
    {
        double[] expected = Array.ConvertAll(places, i => fit.AtMode.Expected[i]);
        double[] ends = [expected.Min(), expected.Max()];
        string name = Words.FleetAndSex(first);
        return
        [
            new Panel($"{title}, expected", Observed, name)
                .Line("As expected", Ink.Dashed, ends, ends)
                .Cloud(null, fit.Ink, expected, places.Select(i => fit.Observations[i].Observed)),
            new Panel(Scale.Years, "Residual / sd", $"{name}: residuals")
                .Horizontal(-2, "±2 sd")
                .Horizontal(2)
                .Cloud(
                    null,
                    fit.Ink,
                    places.Select(i => (double)fit.Observations[i].Year),
                    places.Select(fit.Standardised)
                ),
        ];
    }

    private static Panel[] Panels(RunView view, Observation first, int[] places)
    {
        FitView main = view.Main;
        double[] years = Array.ConvertAll(places, i => (double)main.Observations[i].Year);
        string title = Words.WithUnit(Words.Heading(first.Source), first.Unit);
        if (main.IsMixed(places))
            return Scattered(main, first, places, title);

        var fit = new Panel(
            Scale.Years with
            {
                Min = years[0] - 1,
                Max = years[^1] + 1,
            },
            first.Scatter == Scatter.Normal ? title : Scale.FromZero(title),
            Words.FleetAndSex(first)
        );
        fit.Band(
            Interval,
            main.Ink,
            years,
            places.Select(i => main.Predictive!.Lower[i]),
            places.Select(i => main.Predictive!.Upper[i])
        );
        foreach (FitView each in view.Fits)
        {
            int[] own =
            [
                .. each.Sets()
                    .Where(set =>
                        (set.First.Source, Words.FleetAndSex(set.First))
                        == (first.Source, Words.FleetAndSex(first))
                    )
                    .SelectMany(set => set.Places),
            ];
            IEnumerable<double> ownYears = own.Select(i => (double)each.Observations[i].Year);
            fit.Line(
                each.Name,
                each.Ink with
                {
                    Thickness = 1.4,
                },
                ownYears,
                own.Select(i => each.AtMode.Expected[i])
            );
        }
        fit.Add(
            new(
                Mark.Points,
                Observed,
                Ink.Black,
                years,
                Array.ConvertAll(places, i => main.Observations[i].Observed)
            )
            {
                Radius = 2.2,
            }
        );

        Panel residuals = new Panel(fit.X, "Residual / sd", $"{fit.Title}: residuals")
            .Horizontal(-2, "±2 sd")
            .Horizontal(2)
            .Bars(null, main.Ink, years, places.Select(main.Standardised))
            .Horizontal(0, ink: Ink.Grey);
        int largest = Largest(main, places),
            year = main.Observations[largest].Year;
        if (Math.Abs(main.Standardised(largest)) > 2)
            residuals.Text(Table.Exact(year), year, main.Standardised(largest));
        return [fit, residuals];
    }
}
