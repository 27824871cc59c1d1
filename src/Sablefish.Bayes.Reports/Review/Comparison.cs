using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>A bridge: fits in the order given, each set beside the one before it.</summary>
internal sealed class Comparison(IReadOnlyList<(string Name, ReviewedFit Fit)> steps)
{
    private const int CurveDraws = 200;

    private readonly Dictionary<string, Cell>[] cells = [.. steps.Select(step => Summarise(step.Fit, steps))];

    public IReadOnlyList<string> Caveats =>
        [
            .. steps
                .Where(step => !step.Fit.Fit.Record.Succeeded)
                .Select(step =>
                    $"NOT CONVERGED: {step.Name}. {(step.Fit.Failure is null ? "Do not rely on its numbers." : "It has no mode, and so no numbers.")}"
                ),
            .. steps
                .Where(step => !step.Fit.HasDraws)
                .Select(step => $"MODE ONLY: {step.Name}. Its values are at the mode, not of a posterior."),
            .. Collapse.Caveats(steps.Select(step => (step.Name, step.Fit.Fit.Record))),
            .. Credibility.Declared(steps.Select(step => step.Fit)),
        ];

    private IEnumerable<string> Quantities => cells.SelectMany(each => each.Keys).Distinct();

    /// <summary>The rows of <c>compare.csv</c>.</summary>
    public Table Tidy()
    {
        Table table = new(
            "Bridge",
            "quantity",
            "model",
            "value",
            "sd",
            "percent_change_from_previous",
            "mean",
            "converged"
        );
        foreach (string quantity in Quantities)
        {
            foreach ((int i, (string name, ReviewedFit fit)) in steps.Index())
            {
                if (cells[i].GetValueOrDefault(quantity) is { } cell)
                    table.Add(
                        quantity,
                        name,
                        cell.Value,
                        cell.Sd,
                        Change(i, quantity),
                        cell.Mean,
                        fit.Fit.Record.Succeeded
                    );
            }
        }
        return table;
    }

    public Table Bridge()
    {
        Table table = new(
            "Bridge: value (sd), and change from the run before",
            ["quantity", .. steps.Select(step => step.Name)]
        );
        string? Text(int step, string quantity) =>
            cells[step].GetValueOrDefault(quantity) is not { } cell
                ? null
                : Table.Rounded(cell.Value, 3)
                    + (cell.Sd is double sd ? $" ({Table.Rounded(sd, 2)})" : "")
                    + (
                        Change(step, quantity) is double change ? Invariant($" {change:+0.0;-0.0;+0.0}%") : ""
                    );
        foreach (string quantity in Quantities)
            table.Add([quantity, .. steps.Select((_, i) => Text(i, quantity))]);
        return table;
    }

    public Table Settings()
    {
        Table table = new("Settings that differ", ["key", .. steps.Select(step => step.Name)]);
        foreach (
            (string key, string?[] values) in Differences.OfSettings([
                .. steps.Select(step => step.Fit.Model),
            ])
        )
            table.Add([key, .. values]);
        return table;
    }

    public Table Data() => Differences.OfData(steps);

    public Page Page()
    {
        static Markup OrElse(string name, Table table, string nothing) =>
            table.Rows.Count == 0 ? Blocks.Paragraph(nothing) : Blocks.Tabulate(name, table);
        return new(
            "Comparison of runs",
            new(
                "bridge",
                "Bridge",
                Markup.Of(
                    $"""
                    {Blocks.Alerts(Caveats)}
                    <p>Posterior medians (sd), and the change from the run before. <code>compare.csv</code> has every digit, and the means.</p>
                    {Blocks.Tabulate(Bridge())}
                    """
                )
            ),
            new(
                "differences",
                "What differs",
                Markup.Of(
                    $"""
                    <h3>Settings</h3>{OrElse("settings", Settings(), "The models have the same settings.")}
                    <h3>Data</h3>{OrElse("data-changes", Data(), "The models fit the same data.")}
                    """
                )
            ),
            new(
                "trajectories",
                "Trajectories",
                Draw(
                    "trajectories",
                    $"The yearly series of each run. The band is the 95% interval of {steps[^1].Name}.",
                    1,
                    Trajectories()
                )
            ),
            new(
                "parameters",
                "Parameters",
                Draw(
                    "parameters",
                    "The posterior densities of each run. An upright line is a value at the mode.",
                    3,
                    Parameters()
                )
            ),
            new(
                "selectivity",
                "Selectivity",
                Draw(
                    "selectivity",
                    "Selectivity in each run: the posterior median, or the curve at the mode.",
                    3,
                    Selectivities()
                )
            )
        )
        {
            Footer = $"Sablefish.Bayes {Provenance.Version}.",
        };
    }

    /// <summary>The quantities without a year, then the status in each run's last year.</summary>
    private static Dictionary<string, Cell> Summarise(
        ReviewedFit fit,
        IReadOnlyList<(string Name, ReviewedFit Fit)> steps
    )
    {
        if (fit.Failure is not null)
            return [];
        Formula[] formulas =
        [
            .. fit.Undated.Select(e => new Formula(new(e.Quantity, e.Kind, e.Unit), [e.Quantity], x => x[0])),
            .. steps
                .Select(step => step.Fit.LastYear)
                .Distinct()
                .Order()
                .Where(year => year <= fit.LastYear)
                .SelectMany(year => fit.Rules.StatusIn(year, Invariant($"{year}"))),
        ];
        Draws? draws = fit.HasDraws
            ? fit.Fit.ReadDraws([.. formulas.SelectMany(formula => formula.Inputs).Distinct()])
            : null;
        Cell Of(Formula formula)
        {
            if (draws is null)
                return new(
                    formula.Compute([.. formula.Inputs.Select(name => fit.Find(name)!.Value)]),
                    formula.Inputs is [var only] ? fit.Find(only)!.Sd : null,
                    null
                );
            double[] sorted =
            [
                .. Enumerable
                    .Range(0, draws.Count)
                    .Select(draw => formula.Compute(draws.Row(draw, formula.Inputs)))
                    .Order(),
            ];
            double mean = Moments.Mean(sorted);
            return formula.Quantity.Kind == QuantityKind.Probability
                ? new(mean, null, mean)
                : new(Moments.Quantile(sorted, 0.5), Math.Sqrt(Moments.Variance(sorted)), mean);
        }

        return formulas
            .Where(formula => fit.HasDraws || formula.Quantity.Kind != QuantityKind.Probability)
            .ToDictionary(formula => formula.Quantity.Name, Of);
    }

    private double? Change(int step, string quantity) =>
        step > 0 && cells[step - 1].GetValueOrDefault(quantity) is { Value: not 0 } before
            ? 100 * (cells[step][quantity].Value / before.Value - 1)
            : null;

    private Markup Draw(string name, string caption, int columns, IEnumerable<Panel> panels) =>
        Overlays.Draw(name, caption, columns, panels, [.. steps.Select(step => step.Fit)]);

    private IEnumerable<Panel> Trajectories()
    {
        foreach (string series in Overlays.SeriesNames)
        {
            if (Overlays.Trajectory(series, steps[^1].Fit, steps.Count - 1) is not { } panel)
                continue;
            foreach ((int i, (string name, ReviewedFit fit)) in steps.Index())
                panel.Trace(name, i, fit, series);
            yield return panel;
        }
    }

    private Panel[] Parameters()
    {
        OrderedDictionary<string, Panel> panels = [];
        foreach ((int i, (string name, ReviewedFit fit)) in steps.Index())
        {
            if (fit.Failure is not null)
                continue;
            ParameterInfo[] estimated =
            [
                .. fit.Model.Model.Describe()?.Parameters.Where(info => info.Columns.Count == 1) ?? [],
            ];
            Draws? draws = fit.HasDraws
                ? fit.Fit.ReadDraws([.. estimated.Select(info => info.Columns[0])])
                : null;
            Dictionary<string, double> mode = fit
                .Model.Model.ParameterNames.Zip(fit.ReadMode())
                .ToDictionary();
            foreach (ParameterInfo info in estimated)
            {
                panels.TryAdd(info.Name, new(info.Name, Scale.Density()));
                if (draws is null)
                    panels[info.Name].Vertical(info.Natural(mode[info.Columns[0]]), name, i);
                else
                    panels[info.Name]
                        .Density(name, i, [.. draws.Column(info.Columns[0]).Select(info.Natural)]);
            }
        }
        return [.. panels.Values];
    }

    private Panel[] Selectivities()
    {
        OrderedDictionary<string, Panel> panels = [];
        foreach ((int i, (string name, ReviewedFit fit)) in steps.Index())
        {
            if (fit.Failure is not null || fit.Model.Model.Describe() is not { } description)
                continue;
            IReadOnlyList<SelectivityCurve>[] curves =
            [
                .. (fit.HasDraws ? fit.Thin(CurveDraws).Points : [fit.ReadMode()]).Select(
                    description.Selectivity
                ),
            ];
            foreach ((int place, SelectivityCurve curve) in curves[0].Index())
            {
                string title =
                    curve.Sex == Models.Data.Sex.Both ? curve.Fleet : $"{curve.Fleet}, {Words.Of(curve.Sex)}";
                panels.TryAdd(title + curve.By, new(curve.By, Scale.FromZero("Selectivity"), title));
                panels[title + curve.By]
                    .Line(
                        name,
                        i,
                        curve.X,
                        Distribution.Envelope([.. curves.Select(draw => draw[place].Y)]).Median
                    );
            }
        }
        return [.. panels.Values];
    }

    private sealed record Cell(double Value, double? Sd, double? Mean);
}
