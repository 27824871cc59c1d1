using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Sections;

internal static class StatusSection
{
    public static Markup? Build(RunView view)
    {
        FinishedRun run = view.Run;
        string key = run.Fits.All(fit => fit.Record.ModeOnly)
            ? "Values at the mode, with delta-method standard errors in brackets."
            : "Posterior medians, with standard deviations in brackets. A probability is a share of the draws.";
        if (run.Fits.Count > 1)
            key += " The composite is the weighted mean of the models' values.";
        if (run.Fits.Count > 1 && run.Ensemble.Mixture.Count > 0)
            key += " The mixture summarises their weighted draws taken together.";
        string[] labels =
        [
            .. run
                .Manifest.Models.Where(model => model.Label is [_, ..])
                .Select(model => $"{model.Name}: {model.Label}"),
        ];
        return Markup.Of(
            $"""
            {Summary(view)}
            {view.Draw(Densities(view))}
            {view.Tabulate("status", RunTables.Status(run), run.StatusTable())}
            {Blocks.Paragraph(key)}
            {Blocks.Glossary(Symbols.In(run.Status.Select(row => row.Quantity)))}
            {Blocks.List(labels)}
            {view.Main.Inconsistencies.Select(text => Blocks.Paragraph(text))}
            {Blocks.Folded(
                "Every row, with its Monte Carlo error and 95% interval",
                Blocks.Tabulate(run.StatusTable())
            )}
            """
        );
    }

    /// <summary>The few numbers that managers act on.</summary>
    private static Markup Summary(RunView view)
    {
        if (view.Main.Status is not { } names)
            return Markup.Empty;
        bool alone = view.Fits.Count == 1;

        var shown = new Table("Summary of stock status", "quantity", "value", "95% interval");
        var saved = new Table(shown.Title, "quantity", "value", "q025", "q975", "unit", "converged");
        void Add(string label, string quantity, double share = 1)
        {
            if (view.Overall.FirstOrDefault(each => each.Quantity == quantity) is not { } row)
                return;
            string Number(double? value) =>
                row.Unit == "probability" ? Invariant($"{value:F3}") : Table.Rounded(share * value, 3);
            string? interval = row.Q025 is null ? null : $"{Number(row.Q025)} to {Number(row.Q975)}";
            shown.Add(Words.WithUnit(label, row.Unit), Number(row.Value), interval);
            saved.Add(
                label,
                share * row.Value,
                share * row.Q025,
                share * row.Q975,
                row.Unit,
                view.Run.Converged
            );
        }

        foreach (string quantity in (string[])[names.Biomass, names.BiomassRatio, names.HarvestRatio])
            Add(quantity, quantity);
        foreach (
            Quantity each in view.Main.Model.Model.Quantities.Where(each =>
                each.Kind == QuantityKind.Probability
            )
        )
            Add(each.Name, each.Name);
        foreach ((string name, double share) in names.ReferencePoints)
            Add($"{name}, {names.Level(share)}", names.BiomassReference, share);
        const string OfEnsemble =
            "Values are the weighted mean of the models'. Intervals are of their weighted draws taken together.";
        return shown.Rows.Count == 0
            ? Markup.Empty
            : Markup.Of(
                $"""
                {view.Tabulate("summary", shown, saved)}
                {(alone ? Markup.Empty : Blocks.Paragraph(OfEnsemble))}
                """
            );
    }

    private static Chart Densities(RunView view)
    {
        StatusNames? names = view.Main.Status;
        List<Panel> panels = [];
        bool IsHeadline(string name) =>
            name == names?.Biomass || name == names?.BiomassRatio || name == names?.HarvestRatio;
        IEnumerable<Estimate> uncertain = view.Main.Fit.Record.Estimates.Where(each =>
            each is { Kind: QuantityKind.Status, Sd: > 0 }
        );
        foreach (
            Estimate estimate in Symbols
                .ForPanels(uncertain, names)
                .OrderByDescending(each => IsHeadline(each.Quantity))
        )
        {
            string name = estimate.Quantity;
            FitView[] fits = [.. view.Fits.Where(fit => fit[name] is { Sd: > 0 })];
            double[] Reach(FitView fit) =>
                fit.Draws?.Column(name)
                ??
                [
                    fit[name]!.Value - 2.7 * fit[name]!.Sd!.Value,
                    fit[name]!.Value + 2.7 * fit[name]!.Sd!.Value,
                ];
            double[] grid = Distribution.Grid(fits.Select(Reach));
            double[][] densities =
            [
                .. fits.Select(fit =>
                    fit.Draws is { } draws
                        ? Distribution.Density(draws.Column(name), grid)
                        : Array.ConvertAll(grid, x =>
                            MathNet.Numerics.Distributions.Normal.PDF(
                                fit[name]!.Value,
                                fit[name]!.Sd!.Value,
                                x
                            )
                        )
                ),
            ];

            var panel = new Panel(Words.WithUnit(name, estimate.Unit), Scale.Density());
            if (
                view.Fits.Count > 1
                && view.Run.Ensemble.Mixture.Any(mixed => mixed.Quantity == name)
                && fits.Length == view.Fits.Count
            )
            {
                IEnumerable<double> mixture = grid.Select(
                    (_, i) => fits.Select((fit, m) => fit.Fit.Weight * densities[m][i]).Sum()
                );
                panel.Band("Weighted mixture", Ink.Grey, grid, new double[grid.Length], mixture);
            }
            for (int m = 0; m < fits.Length; m++)
                panel.Line(fits[m].Name, fits[m].Ink, grid, densities[m]);
            if (name == names?.HarvestRatio)
                panel.Vertical(1, names.HarvestReference, Ink.Dashed);
            if (name == names?.BiomassRatio)
                foreach ((int i, (string level, double share)) in names.Levels.Index())
                    panel.Vertical(share, level, Ink.Reference(i));
            panels.Add(panel);
        }
        string caption = view.Fits.All(fit => fit.Draws is not null)
            ? "Posterior densities of the status quantities."
            : "Densities of the status quantities. For a model fitted at the mode only, the curve is a normal approximation.";
        if (panels.Count < uncertain.Count())
            caption += " The table has more of them.";
        return new("status_densities", caption, panels) { Columns = 3, PanelHeight = 160 };
    }
}
