using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Status;

/// <summary>A model's status beside that of its cases with <c>beside = true</c>. An interval says nothing of the choice between them.</summary>
internal static class OtherReadings
{
    public static Section Section(RunView view) =>
        new("readings", "Status under other assumptions", _ => Build(view)) { Slow = true };

    private static Markup? Build(RunView view)
    {
        FitView main = view.Main;
        IReadOnlyList<ModelDefinition> cases = main.Model.Definition.Beside;
        if (cases.Count == 0)
            return null;

        IStockModel model = main.Model.Model;
        Dictionary<string, double>[] modes =
        [
            model.Target(main.Name).QuantitiesAt([.. model.ParameterNames.Select(name => main.Mode[name])]),
            .. cases.Select(each => AtMode(each, view.Run.Manifest.Seed)),
        ];
        string[] names = [main.Name, .. cases.Select(each => each.Name)];
        Table shown = new(
            "Status at each model's mode",
            ["quantity", .. names, $"95% interval of {main.Name}"]
        );
        Table saved = new(shown.Title, "quantity", "model", "mode", "unit");
        foreach (
            Estimate estimate in main.Fit.Record.Estimates.Where(each => each.Kind == QuantityKind.Status)
        )
        {
            double?[] values =
            [
                .. modes.Select(mode =>
                    mode.TryGetValue(estimate.Quantity, out double value) ? value : (double?)null
                ),
            ];
            string? interval = estimate.Q025 is null
                ? null
                : $"{Table.Rounded(estimate.Q025, 3)} to {Table.Rounded(estimate.Q975, 3)}";
            shown.Add([
                Words.WithUnit(estimate.Quantity, estimate.Unit),
                .. values.Select(value => Table.Rounded(value, 3)),
                interval,
            ]);
            foreach ((string name, double? value) in names.Zip(values))
                saved.Add(estimate.Quantity, name, value, estimate.Unit);
        }

        string[] labels =
        [
            .. cases.Zip(modes[1..], (each, mode) =>
                $"{each.Name}: {each.Label ?? "a case of the config"}."
                + (mode.Count == 0 ? " It has no proper mode, and so no values." : "")
            ),
        ];
        return Markup.Of(
            $"""
            {view.Tabulate("readings", shown, saved)}
            {Blocks.List(labels)}
            {Blocks.Paragraph(
                "The interval holds the assumptions of one model as true. The gap between the columns is further doubt."
            )}
            """
        );
    }

    /// <summary>Empty if the case cannot be fitted, which must not cost the run its report.</summary>
    private static Dictionary<string, double> AtMode(ModelDefinition definition, long seed)
    {
        try
        {
            IStockModel model = definition.Settings.Bind(definition.Folder).Model;
            SamplingTarget target = model.Target(definition.Name);
            Mode mode = ModeFinder.Find(target, seed, CancellationToken.None);
            return mode.Converged && model.FaultOfMode(mode.Point) is null
                ? target.QuantitiesAt(mode.Point)
                : [];
        }
        catch (Exception error)
            when (error is InvalidModelException or Storage.InputException or SamplingException)
        {
            return [];
        }
    }
}
