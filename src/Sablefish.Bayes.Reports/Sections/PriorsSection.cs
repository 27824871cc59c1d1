using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;

namespace Sablefish.Bayes.Reports.Sections;

internal static class PriorsSection
{
    public static Markup? Build(RunView view)
    {
        List<Panel> panels = [];
        HashSet<string> drawn = [];
        foreach (
            FitView fit in view.Fits.OrderBy(fit => fit != view.Main).Where(fit => fit.Draws is not null)
        )
        {
            foreach (
                ParameterInfo parameter in fit.Parameters.Where(each =>
                    each is { Columns.Count: 1, Prior: not null }
                )
            )
            {
                if (drawn.Add($"{parameter.Name} {parameter.Prior}"))
                    panels.Add(
                        Of(
                            fit,
                            parameter,
                            fit == view.Main ? parameter.Name : $"{parameter.Name} in {fit.Name}"
                        )
                    );
            }
        }
        string caption =
            $"Priors against posteriors in {view.Main.Name}{(view.Fits.Count > 1 ? ", and in each model that has another prior" : "")}. "
            + "Each curve is scaled to a peak of 1 within its panel. A posterior that follows its prior has learned little from the data.";
        if (view.Main.Parameters.Any(each => each.Prior is JeffreysPrior))
            caption +=
                " A Jeffreys prior has no peak of its own: it pulls towards smaller values everywhere, however flat it looks.";
        return panels.Count == 0
            ? null
            : view.Draw(new("priors_posteriors", caption, panels) { Columns = 3, PanelHeight = 180 });
    }

    private static Panel Of(FitView fit, ParameterInfo parameter, string title)
    {
        double[] draws = Array.ConvertAll(fit.Draws!.Column(parameter.Columns[0]), value =>
            parameter.Natural(value)
        );
        double[] near = Distribution.Grid([draws]);
        // The panel widens towards the prior's centre, though not so far that the posterior becomes a spike.
        double span = near[^1] - near[0],
            centre = Math.Clamp(
                parameter.Prior!.Centre ?? near[near.Length / 2],
                near[0] - span,
                near[^1] + span
            );
        double low = Math.Min(near[0], centre - span / 2),
            high = Math.Max(near[^1], centre + span / 2);
        (double floor, double ceiling) = (
            parameter.Natural(double.NegativeInfinity),
            parameter.Natural(double.PositiveInfinity)
        );
        double[] grid = Distribution.Steps(floor > low ? floor : low, ceiling < high ? ceiling : high, 96);
        double[] posterior = Distribution.Density(draws, grid);
        double peak = posterior.Max();
        posterior = Array.ConvertAll(posterior, value => value / peak);
        return new Panel(parameter.Meaning, Scale.Density(), title)
            .Band(null, 0, grid, new double[grid.Length], posterior)
            .Line("Posterior", 0, grid, posterior)
            .Line("Prior", 1, grid, PriorShape.Of(parameter.Prior, grid));
    }
}
