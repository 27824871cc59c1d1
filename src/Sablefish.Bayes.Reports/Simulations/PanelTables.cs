using System.Globalization;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>Scenarios, cases and constant catches as people read them, in the terminal and in the report.</summary>
internal static class PanelTables
{
    /// <summary>A row for each year judged and each catch, in one model or in the composite.</summary>
    public static Table Decisions(FinishedSimulation simulation, DecisionSummary decisions, string model)
    {
        IReadOnlyList<PerformanceColumn> columns = decisions.Table.Columns;
        var table = new Table(
            $"Decision table: {model}",
            ["start of", "catch (t)", .. columns.Select(column => column.Heading)]
        );
        foreach (Window window in decisions.Table.Windows)
        {
            foreach (
                (ProcedureSummary procedure, double tonnes) in simulation.Summary.Procedures.Zip(
                    decisions.CatchesT
                )
            )
            {
                table.Add([
                    window.Years,
                    Table.Exact(tonnes),
                    .. columns.Select(column =>
                        SimulationTables.Cell(
                            simulation,
                            procedure.Name,
                            model,
                            column with
                            {
                                Window = window.Years,
                            }
                        )
                    ),
                ]);
            }
        }
        table.Notes.AddRange(simulation.Caveats);
        return table;
    }

    /// <summary>Each model that has scenarios or cases, followed by them.</summary>
    public static IEnumerable<SimulatedModel> Compared(FinishedSimulation simulation) =>
        simulation
            .Manifest.Models.Where(model => model.Reference is not null)
            .GroupBy(model => model.Reference)
            .SelectMany(others =>
                others.Prepend(simulation.Manifest.Models.Single(model => model.Name == others.Key))
            )
            .DistinctBy(model => model.Name);

    /// <summary>One procedure's performance in each scenario or case, below that in its reference.</summary>
    public static Table Outcomes(FinishedSimulation simulation, string procedure)
    {
        IReadOnlyList<PerformanceColumn> columns = simulation.Summary.Columns;
        var table = new Table(
            $"{procedure} in each scenario or case",
            ["model", .. columns.Select(column => column.Heading)]
        );
        foreach (SimulatedModel model in Compared(simulation))
            table.Add([
                model.Name,
                .. columns.Select(column => SimulationTables.Cell(simulation, procedure, model.Name, column)),
            ]);
        table.Notes.AddRange(simulation.Caveats);
        return table;
    }

    /// <summary>The same, less the reference's values.</summary>
    public static Table Changes(FinishedSimulation simulation, string procedure)
    {
        IReadOnlyList<PerformanceColumn> columns = simulation.Summary.Columns;
        var table = new Table(
            $"{procedure}: change from the reference",
            ["model", "reference", .. columns.Select(column => column.Heading)]
        );
        foreach (
            var effects in simulation
                .Summary.Effects.Where(row => row.Procedure == procedure)
                .GroupBy(row => row.Model)
        )
        {
            table.Add([
                effects.Key,
                effects.First().Reference,
                .. columns.Select(column =>
                    Change(
                        column.Decimals,
                        effects.First(row =>
                            row.Scope == ProcedureScores.AllRegions
                            && row.Statistic == (column.Judged ?? column.Name)
                            && (column.Window ?? row.Window) == row.Window
                        )
                    )
                ),
            ]);
        }
        table.Notes.AddRange(simulation.Caveats);
        return table;
    }

    /// <summary>The verdicts that are not the reference's, in a sentence or two.</summary>
    public static string Reversals(FinishedSimulation simulation, string procedure)
    {
        Effect[] verdicts =
        [
            .. simulation.Summary.Effects.Where(row =>
                row.Procedure == procedure
                && row.Statistic.EndsWith(ProcedureScores.Met, StringComparison.Ordinal)
                && row.Value != row.ReferenceValue
            ),
        ];
        return verdicts.Length == 0
            ? $"No scenario or case changes a verdict on {procedure}."
            : string.Join(
                ' ',
                verdicts
                    .GroupBy(row => (row.Statistic, row.Value))
                    .OrderBy(same => same.Key)
                    .Select(same =>
                        $"Unlike in the reference, {procedure} {(same.Key.Value == 1 ? "meets" : "fails")} "
                        + $"{same.Key.Statistic[..^ProcedureScores.Met.Length]} in {string.Join(", ", same.Select(row => row.Model))}."
                    )
            );
    }

    private static string? Change(int decimals, Effect effect)
    {
        string Number(double value) =>
            value.ToString(FormattableString.Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
        double change = Math.Round(effect.Value - effect.ReferenceValue, decimals) + 0.0;
        string error = double.IsNaN(effect.Mcse) ? "" : $" ({Number(effect.Mcse)})";
        return double.IsNaN(change) ? null : $"{(change > 0 ? "+" : "")}{Number(change)}{error}";
    }
}
