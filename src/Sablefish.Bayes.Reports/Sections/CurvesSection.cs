using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>Selectivity, stock and recruitment, and equilibrium yield.</summary>
internal static class CurvesSection
{
    public static Markup? Selectivity(RunView view)
    {
        FitView main = view.Main;
        if (main.Selectivity.Count == 0)
            return null;
        Panel Of(IGrouping<string, (SelectivityCurve Curve, Spread Spread)> fleet)
        {
            double top = Math.Max(1.02, fleet.Max(each => each.Spread.Upper.Max()));
            var panel = new Panel(
                fleet.First().Curve.By,
                Scale.FromZero("Selectivity") with
                {
                    Max = top,
                },
                fleet.Key
            );
            foreach ((SelectivityCurve curve, Spread spread) in fleet)
            {
                Ink ink = curve.Sex == Sex.Female ? 1 : 0;
                if (main.Draws is not null)
                    panel.Band(null, ink, curve.X, spread.Lower, spread.Upper);
                panel.Line(
                    curve.Sex == Sex.Both ? null : Words.Heading(Words.Of(curve.Sex)),
                    ink,
                    curve.X,
                    spread.Median
                );
            }
            return panel;
        }

        static string Short(string by) => by.Split(' ')[0].ToLowerInvariant();
        Markup Figure(IGrouping<string, (SelectivityCurve Curve, Spread Spread)> curves)
        {
            string by = Short(curves.Key);
            string caption =
                $"Selectivity at {by} in {main.Name}: the {view.Centre}{(main.Draws is null ? "" : " and 95% interval")}.";
            Panel[] panels = [.. curves.GroupBy(each => each.Curve.Fleet).Select(Of)];
            return view.Draw(new($"selectivity_{by}", caption, panels) { Columns = 3, PanelHeight = 200 });
        }

        static IEnumerable<object?[]> Rows(FitView fit) =>
            fit.Selectivity.SelectMany(
                (curve, c) =>
                {
                    Spread? spread = fit.Draws is null ? null : fit.SelectivitySpread.ElementAtOrDefault(c);
                    return curve.X.Select(
                        (x, i) =>
                            (object?[])
                                [
                                    curve.Fleet,
                                    Words.Of(curve.Sex),
                                    Short(curve.By),
                                    x,
                                    curve.Y[i],
                                    spread?.Median[i],
                                    spread?.Lower[i],
                                    spread?.Upper[i],
                                ]
                    );
                }
            );

        IEnumerable<Markup> figures = main
            .Selectivity.Zip(main.SelectivitySpread)
            .GroupBy(each => each.First.By)
            .Select(Figure);
        Table table = view.Tidy(["fleet", "sex", "by", "class", "mode", "median", "q025", "q975"], Rows);
        return Markup.Of($"{figures}{RunView.Offer("For every model", "selectivity", table)}");
    }

    public static Markup? Recruitment(RunView view)
    {
        FitView main = view.Main;
        if (main.Biomass is not { } biomass || main.SeriesNamed("recruitment") is not { } recruits)
            return null;
        List<Panel> panels = [];
        if (main.Recruitment is var (curve, spread))
        {
            // On an even scale, one outstanding year would flatten all the others.
            (double least, double most) = Sampling.Moments.Range(recruits.Values);
            Scale scale =
                least > 0 && most > 20 * least
                    ? new($"{recruits.Title}, log scale")
                    {
                        Log = true,
                        Min = least / 1.5,
                        Max = 1.5 * most,
                    }
                    : Scale.FromZero(recruits.Title);
            var panel = new Panel(Scale.FromZero(biomass.Title), scale, "Recruits against their parents");
            if (main.Draws is not null)
                panel.Band(
                    "95% interval of the curve",
                    main.Ink,
                    curve.SpawningBiomass,
                    spread.Lower,
                    spread.Upper
                );
            (double[] years, double[] young) = (recruits.Years, recruits.Values);
            Dictionary<double, double> spawners = biomass.Years.Zip(biomass.Values).ToDictionary();
            double[] parents = Array.ConvertAll(years, year =>
                spawners.GetValueOrDefault(year - curve.Lag, double.NaN)
            );
            panel
                .Line("Curve", main.Ink, curve.SpawningBiomass, spread.Median)
                .Points("Years", Ink.Black, parents, young);
            foreach (
                int t in Enumerable
                    .Range(0, years.Length)
                    .Where(t => !double.IsNaN(parents[t]))
                    .OrderByDescending(t => young[t])
                    .Take(1)
            )
                panel.Text(Table.Exact(years[t]), parents[t], young[t]);
            panels.Add(panel);
        }
        if (main.Parameters.FirstOrDefault(each => each.Name == YearlySeries.Deviations) is { } deviations)
        {
            double[] Values(string column) =>
                main.Draws is null ? [main.Mode[column]] : Distribution.Thin(main.Draws[column], 1000);
            double[][] byYear = [.. deviations.Columns.Select(Values)];
            double[][] byDraw =
            [
                .. byYear[0].Select((_, draw) => Array.ConvertAll(byYear, year => year[draw])),
            ];
            (double[] lower, double[] median, double[] upper) = Distribution.Envelope(byDraw);
            panels.Add(
                new Panel(Scale.Years, "Deviation of ln recruitment", "Recruitment deviations")
                    .Horizontal(0)
                    .Points(
                        null,
                        Ink.Black,
                        deviations.Indices.Select(year => (double)year),
                        median,
                        lower,
                        upper
                    )
            );
        }
        string caption =
            $"Stock and recruitment in {main.Name}. Each point is a {view.Centre}{(main.Draws is null ? "" : ", and a bar its 95% interval")}. "
            + "Years are those in which the fish recruit, and the strongest is labelled.";
        return panels.Count == 0
            ? null
            : view.Draw(new("stock_recruitment", caption, panels) { PanelHeight = 320 });
    }

    public static Markup? Yield(RunView view)
    {
        FitView main = view.Main;
        if (main.Yield is null)
            return null;
        string unit = main.Biomass?.Estimates[0].Unit ?? "";
        Panel Against(string title, Func<YieldCurve, double[]> x)
        {
            var panel = new Panel(
                Scale.FromZero(title),
                Scale.FromZero(Words.WithUnit("Equilibrium yield", unit))
            );
            foreach (YieldCurve curve in main.YieldByDraw)
                panel.Line($"Draws of {main.Name}", new Ink(Ink.Grey.Faded(80)).Thin, x(curve), curve.Yield);
            foreach (FitView fit in view.Fits.Where(fit => fit.Yield is not null))
                panel.Line(fit.Name, fit.Ink, x(fit.Yield!), fit.Yield!.Yield);
            return panel;
        }

        Table table = view.Tidy(["harvest_rate", "spawning_biomass", "yield"], fit =>
            fit.Yield?.Yield.Select(
                (yield, i) => (object?[])[fit.Yield.HarvestRate[i], fit.Yield.SpawningBiomass[i], yield]
            ) ?? []
        );
        var chart = new Chart(
            "yield_curves",
            "The yield that a constant fishing mortality gives in the long run, at each model's mode.",
            Against("Harvest rate", curve => curve.HarvestRate),
            Against(Words.WithUnit("Spawning biomass", unit), curve => curve.SpawningBiomass)
        );
        return Markup.Of(
            $"{view.Draw(chart with { PanelHeight = 300 })}{RunView.Offer("The curves", "yield_curves", table)}"
        );
    }
}
