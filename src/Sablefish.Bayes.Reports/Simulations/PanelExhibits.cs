using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>The parts of a simulation's section that show scenarios, cases and constant catches. Each is empty where there are none.</summary>
internal static class PanelExhibits
{
    public static Markup Decisions(FinishedSimulation simulation, string id)
    {
        if (simulation.Summary.Decisions is not { } decisions)
            return Markup.Empty;
        Markup Of(string model) =>
            Blocks.Tabulate($"{id}_table_{model}", PanelTables.Decisions(simulation, decisions, model));
        IEnumerable<Markup> models = simulation.Manifest.Models.Select(model =>
            Markup.Of($"<h4>{model.Name}</h4>{Of(model.Name)}")
        );
        return Markup.Of(
            $"""
            {Of(ProcedureScores.Composite)}
            <p>Each catch is the limit of every year, whatever the stock does. B is spawning biomass,
            as a median over replicates. The catch is taken if every fleet has landed its share in every year so far.</p>
            {(
                simulation.Manifest.Models.Count == 1
                    ? Markup.Empty
                    : Blocks.Folded("The table for each operating model", Markup.Of($"{models}"))
            )}
            <p>What follows judges the same catches as procedures, over the whole projection.</p>
            """
        );
    }

    public static Markup Effects(FinishedSimulation simulation, string id)
    {
        if (simulation.Summary.Effects.Count == 0)
            return Markup.Empty;
        Markup Of(string procedure) =>
            Markup.Of(
                $"""
                {Blocks.Tabulate($"{id}_outcomes_{procedure}", PanelTables.Outcomes(simulation, procedure))}
                {(
                    simulation.Summary.Objectives.Count > 0
                        ? Blocks.Paragraph(PanelTables.Reversals(simulation, procedure))
                        : Markup.Empty
                )}
                {Blocks.Tabulate($"{id}_changes_{procedure}", PanelTables.Changes(simulation, procedure))}
                """
            );
        string[] procedures = [.. simulation.Summary.Procedures.Select(procedure => procedure.Name)];
        string[] labels =
        [
            .. simulation
                .Manifest.Models.Where(model => model is { Reference: not null, Label: not null })
                .Select(model => $"{model.Name}: {model.Label}"),
        ];
        return Markup.Of(
            $"""
            <h3>Scenarios and cases</h3>
            <p>They have no weight, and meet the same random numbers as their reference. <code>effects.csv</code> has every digit.</p>
            {(labels.Length > 0 ? Blocks.Folded("What each stands for", Blocks.List(labels)) : Markup.Empty)}
            {Of(procedures[0])}
            {Blocks.Draw(Spread(simulation, procedures[0], id))}
            {procedures.Skip(1).Select(procedure =>
                Blocks.Folded($"The same under {procedure}", Of(procedure))
            )}
            """
        );
    }

    private static Chart Spread(FinishedSimulation simulation, string procedure, string id)
    {
        SimulatedModel[] upward = [.. PanelTables.Compared(simulation).Reverse()];
        Panel Of(PerformanceColumn column, double? required)
        {
            var panel = new Panel(column.Heading, Scale.Of([.. upward.Select(model => model.Name)]));
            if (required is { } level)
                panel.Vertical(level, "required");
            foreach ((int row, SimulatedModel model) in upward.Index())
            {
                Score score = simulation[procedure, model.Name, column.Name, column.Window];
                (string name, Ink ink) = model.Reference is null
                    ? ("reference", Ink.Black)
                    : ("scenario or case", 0);
                double reach = ProcedureScores.CloseErrors * score.Mcse;
                panel
                    .Line(null, ink.Thin, [score.Value - reach, score.Value + reach], [row, row])
                    .Points(name, ink, [score.Value], [row]);
            }
            return panel;
        }

        (PerformanceColumn yield, IReadOnlyList<Risk> risks) = simulation.Summary.TradeOff;
        return new(
            $"{id}_effects",
            $"Risk and catch under {procedure} in each scenario or case, with bars of two Monte Carlo errors.",
            [.. risks.Select(risk => Of(risk.Column, risk.Required)), Of(yield, null)]
        )
        {
            Columns = 2,
            PanelHeight = 90 + 18 * upward.Length,
            Stamp = RunView.StampOf(simulation.Caveats),
        };
    }
}
