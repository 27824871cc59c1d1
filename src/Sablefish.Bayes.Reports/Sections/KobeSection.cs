using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>Harvest rate against biomass, each as a multiple of its reference point.</summary>
internal static class KobeSection
{
    private const int CloudDraws = 500;

    public static Markup? Build(RunView view)
    {
        FitView main = view.Main;
        if (
            main.Status is not { } names
            || main.Biomass is not { } biomass
            || main.SeriesNamed(names.Series.Harvest) is not { } harvest
        )
            return null;
        // Each harvest rate goes with the biomass that it leaves, as in the status table.
        int count = Math.Min(biomass.Estimates.Count, harvest.Estimates.Count);
        double[] years = harvest.Years[^count..];
        double[] x = Ratios(main, biomass, names.BiomassReference)[^count..],
            y = Ratios(main, harvest, names.HarvestReference)[^count..];
        FitView[] fits =
        [
            .. view.Fits.Where(fit =>
                fit[names.BiomassRatio] is not null && fit[names.HarvestRatio] is not null
            ),
        ];
        double[] Cloud(string name) =>
            [
                .. fits.Where(fit => fit.Draws is not null)
                    .SelectMany(fit =>
                        Distribution.Thin(fit.Draws![name], (int)Math.Round(CloudDraws * fit.Fit.Weight))
                    ),
            ];
        (double[] cloudX, double[] cloudY) = (Cloud(names.BiomassRatio), Cloud(names.HarvestRatio));
        double End(double[] path, double[] cloud, string name) =>
            1.06
            * path.Concat(cloud)
                .Concat(fits.Select(fit => fit[name]!.Value))
                .Where(double.IsFinite)
                .Append(1.5)
                .Max();
        (double right, double top) = (End(x, cloudX, names.BiomassRatio), End(y, cloudY, names.HarvestRatio));

        Panel panel = new Panel(
            Scale.FromZero($"{Words.Heading(biomass.Name)} / {names.BiomassReference}") with
            {
                Max = right,
            },
            Scale.FromZero($"{Words.Heading(harvest.Name)} / {names.HarvestReference}") with
            {
                Max = top,
            }
        )
            .Band("Low biomass, high harvest", 1, [0, 1], [1, 1], [top, top])
            .Band("High biomass, low harvest", 5, [1, right], [0, 0], [1, 1])
            .Horizontal(1, $"{names.BiomassReference} and {names.HarvestReference}")
            .Vertical(1);
        if (cloudX.Length > 0)
            panel.Cloud("Draws for the last year", Ink.Grey, cloudX, cloudY);
        panel
            .Line($"History in {main.Name}", Ink.Black with { Thickness = 1.2 }, x, y)
            .Add(new(Mark.Points, null, Ink.Black, x, y) { Radius = 1.8 });
        foreach (FitView fit in fits)
            panel.Add(
                new(
                    Mark.Points,
                    fit.Name,
                    fit.Ink,
                    [fit[names.BiomassRatio]!.Value],
                    [fit[names.HarvestRatio]!.Value]
                )
                {
                    Radius = 5,
                }
            );

        // The last year is labelled, then the first, then each fifth that stands clear of other labels and the models.
        List<(double X, double Y)> taken =
        [
            .. fits.Select(fit => (fit[names.BiomassRatio]!.Value, fit[names.HarvestRatio]!.Value)),
        ];
        foreach (
            int t in ((int[])[count - 1, 0]).Union(Enumerable.Range(0, count).Where(t => years[t] % 5 == 0))
        )
        {
            if (
                t < count - 1
                && taken.Exists(other =>
                    Math.Abs(other.X - x[t]) < 0.06 * right && Math.Abs(other.Y - y[t]) < 0.05 * top
                )
            )
                continue;
            taken.Add((x[t], y[t]));
            panel.Text(Table.Exact(years[t]), x[t], y[t]);
        }
        string which = biomass.Years[^1] > years[^1] ? "that it left" : "of that year";
        string caption =
            $"Kobe plot. Each year's harvest rate is set against the biomass {which}, "
            + $"each ratio at its {view.Centre}. The large marks are the models in the last year.";
        return view.Draw(new("kobe", caption, panel) { PanelHeight = 480 });
    }

    /// <summary>The ratio is taken within each draw, since a series and its reference point move together.</summary>
    private static double[] Ratios(FitView fit, YearlySeries series, string reference)
    {
        if (fit.Draws is not { } draws)
            return Array.ConvertAll(series.Values, value => value / fit[reference]!.Value);
        double[][] columns = [.. series.Columns.Select(draws.Column)];
        double[] references = draws.Column(reference);
        int step = Math.Max(1, draws.Count / 1000);
        double[] RatiosAt(int draw) => Array.ConvertAll(columns, column => column[draw] / references[draw]);
        return Distribution
            .Envelope([.. Enumerable.Range(0, draws.Count / step).Select(k => RatiosAt(k * step))])
            .Median;
    }
}
