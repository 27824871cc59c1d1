using System.Globalization;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>Strategies side by side in each stock or region, in the terminal and in the report.</summary>
internal static class RegionalTables
{
    public const string Key =
        "By stock and region, each value is the median over replicates, with the 5th and 95th percentiles in brackets. "
        + "A total score adds its table's medians, each over the best replicate of any procedure, so it depends on which were simulated.";

    /// <summary>A row for each procedure in each stock or region, in one model or in the composite.</summary>
    public static Table Of(
        FinishedSimulation simulation,
        string model,
        ScopeTable layout,
        bool percentiles = true
    )
    {
        var table = new Table(
            $"{layout.Title}: {model}",
            ["scope", "procedure", .. layout.Columns.Select(column => column.Heading)]
        );
        foreach (string scope in layout.Scopes)
        foreach (ProcedureSummary procedure in simulation.Summary.Procedures)
            table.Add([
                scope,
                procedure.Name,
                .. layout.Columns.Select(column => Cell(scope, procedure.Name, column)),
            ]);
        table.Notes.AddRange(simulation.Caveats);
        return table;

        string? Cell(string scope, string procedure, PerformanceColumn column)
        {
            double Value(string suffix) =>
                simulation[procedure, model, column.Name + suffix, column.Window, scope].Value;
            string Number(string suffix) =>
                (Math.Round(Value(suffix), column.Decimals) + 0.0).ToString(
                    Invariant($"F{column.Decimals}"),
                    CultureInfo.InvariantCulture
                );
            return double.IsNaN(Value("")) ? null
                : !percentiles || column.Name == TotalScore.Name ? Number("")
                : $"{Number("")} ({Number(RegionalMetrics.Lower)}, {Number(RegionalMetrics.Upper)})";
        }
    }

    /// <summary>A row for each procedure, over all models: its fits, and the events that its other statistics hide.</summary>
    public static Table Events(FinishedSimulation simulation)
    {
        var table = new Table(
            "Fits and events",
            "procedure",
            "fits",
            "from a fresh start",
            "failed",
            "converged (%)",
            "years with a fleet at its highest F",
            "replicates and regions with no AAV"
        );
        foreach (string name in simulation.Summary.Procedures.Select(procedure => procedure.Name))
        {
            long Total(string count) =>
                (long)
                    simulation
                        .Summary.Scores.Where(row =>
                            row.Procedure == name
                            && row.Statistic == count
                            && row.Model != ProcedureScores.Composite
                        )
                        .Sum(row => row.Value);
            (long fits, long failed) = (Total(Counts.Fits), Total(Counts.FailedFits));
            table.Add(
                name,
                fits,
                Total(Counts.RestartedFits),
                failed,
                fits > 0 ? Invariant($"{100.0 * (fits - failed) / fits:F2}") : null,
                Total(Counts.CappedYears),
                Total(RegionalMetrics.VariationMissing)
            );
        }
        return table;
    }
}
