using System.Globalization;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>A simulation's results as people read them, in the terminal and in the report.</summary>
internal static class SimulationTables
{
    public static string Key { get; } =
        "Monte Carlo errors are in brackets. An objective is met or FAILED. "
        + "A verdict with ? is uncertain: more replicates could reverse it.";

    /// <summary>A row for each procedure, in one model or in the composite. Each objective's cell has the probability that it judges.</summary>
    public static Table Performance(FinishedSimulation simulation, string model)
    {
        SimulationSummary summary = simulation.Summary;
        var table = new Table(
            $"Performance: {model}",
            ["procedure", .. summary.Columns.Select(column => column.Heading)]
        );
        foreach (ProcedureSummary procedure in summary.Procedures)
            table.Add([
                procedure.Name,
                .. summary.Columns.Select(column => Cell(simulation, procedure.Name, model, column)),
            ]);
        table.Notes.AddRange(simulation.Caveats);
        return table;
    }

    /// <summary>A row for each window and procedure.</summary>
    public static Table ByWindow(FinishedSimulation simulation, string model, WindowTable layout)
    {
        var table = new Table(
            $"Performance by period: {model}",
            ["years", "procedure", .. layout.Columns.Select(column => column.Heading)]
        );
        foreach (Window window in layout.Windows)
        {
            foreach (ProcedureSummary procedure in simulation.Summary.Procedures)
                table.Add([
                    window.Years,
                    procedure.Name,
                    .. layout.Columns.Select(column =>
                        Cell(simulation, procedure.Name, model, column with { Window = window.Years })
                    ),
                ]);
        }
        table.Notes.AddRange(simulation.Caveats);
        return table;
    }

    /// <summary>Null where no choice is made.</summary>
    public static string? Choice(FinishedSimulation simulation) =>
        simulation.Summary.Choice switch
        {
            null => null,
            [] => "No procedure meets every objective, so none is chosen.",
            [var only] => $"{only} is chosen: it alone meets every objective.",
            var all => $"{all[0]} is chosen. These meet every objective, "
                + $"in falling order of \"{simulation.Summary.TradeOff.Yield.Heading}\": {string.Join(", ", all)}.",
        };

    public static string Design(FinishedSimulation simulation)
    {
        SimulationManifest m = simulation.Manifest;
        string start = m.FromMode ? ", all from its mode" : "";
        (double fits, double restarted) = (
            simulation.Total(Counts.Fits),
            simulation.Total(Counts.RestartedFits)
        );
        string design = Invariant(
            $"Replicates of each model: {m.Replicates}{start}, over {m.FirstYear}-{m.LastYear}, with seed {m.Seed}."
        );
        return fits == 0
            ? design
            : Invariant($"{design} Yearly fits: {fits:N0}, of which {restarted:N0} needed a fresh start ")
                + Invariant($"and {simulation.Total(Counts.FailedFits):N0} failed.");
    }

    public static string Tuning(string procedure, TunedRate tuned)
    {
        string rate = Invariant($"{100 * tuned.Rate:0.00####}%"),
            binding = string.Join(" and ", tuned.Binding);
        return tuned.Outcome switch
        {
            TuningOutcome.NonePasses =>
                $"No rate was found: {procedure} has the lowest tried, {rate}, and fails {binding}.",
            TuningOutcome.AllPass =>
                $"No rate was found: {procedure} has the highest tried, {rate}, and still meets the objectives."
                    + (tuned.Rate < 1 ? " Raise simulation.tune.highest_rate to go on." : ""),
            _ =>
                $"{procedure} has a harvest rate of {rate}, the highest that meets the objectives: just above, it fails {binding}."
                    + (
                        double.IsFinite(tuned.Mcse)
                            ? Invariant($" The rate's Monte Carlo error is {100 * tuned.Mcse:F2} points ")
                                + Invariant($"(95%: {100 * tuned.Q025:F2}% to {100 * tuned.Q975:F2}%).")
                            : ""
                    ),
        };
    }

    public static Table LostYield(FinishedSimulation simulation)
    {
        var table = new Table(
            "Yield lost to release mortality",
            "model",
            "years",
            "lost (t)",
            "95% interval",
            "share of landings"
        );
        foreach ((string model, _, _, Band total, double landed) in simulation.Summary.LostYield)
        {
            table.Add(
                model,
                Statistic.Span(total.FirstYear, simulation.Manifest.FirstYear - 1),
                Invariant($"{total.Median[0]:F0}"),
                Invariant($"{total.Q025[0]:F0} to {total.Q975[0]:F0}"),
                Invariant($"{100 * total.Median[0] / landed:F0}%")
            );
        }
        return table;
    }

    /// <summary>Of the column of an objective: whether it is met, and whether that is uncertain.</summary>
    public static (bool Met, bool Close) Verdict(
        FinishedSimulation simulation,
        string procedure,
        string model,
        PerformanceColumn column
    )
    {
        string objective = column.Name[..^ProcedureScores.Met.Length];
        bool Is(string suffix) => simulation[procedure, model, objective + suffix].Value == 1;
        return (Is(ProcedureScores.Met), Is(ProcedureScores.WithinError));
    }

    public static string? Cell(
        FinishedSimulation simulation,
        string procedure,
        string model,
        PerformanceColumn column
    )
    {
        Score shown = simulation[procedure, model, column.Judged ?? column.Name, column.Window];
        string? number =
            double.IsNaN(shown.Value) ? null
            : double.IsNaN(shown.Mcse) ? Number(shown.Value)
            : $"{Number(shown.Value)} ({Number(shown.Mcse)})";
        if (column.Judged is null)
            return number;

        (bool met, bool close) = Verdict(simulation, procedure, model, column);
        return $"{(met ? "met" : "FAILED")}{(close ? "?" : "")} {number}";

        string Number(double value) =>
            value.ToString(Invariant($"F{column.Decimals}"), CultureInfo.InvariantCulture);
    }
}
