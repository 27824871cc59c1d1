using System.Globalization;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports;

/// <summary>A run's tables as people read them, in the terminal and in the report.</summary>
internal static class RunTables
{
    /// <summary>A row for each quantity and a column for each model, with standard deviations in brackets.</summary>
    public static Table Status(FinishedRun run)
    {
        // One model is its own composite and mixture.
        StatusRow[] rows = [.. run.Status.Where(row => run.Fits.Count > 1 || row.Model == run.Fits[0].Name)];
        string[] models = [.. run.Fits.Select(fit => fit.Name).Union(rows.Select(row => row.Model))];
        var table = new Table("Stock status", ["quantity", .. models]);
        foreach (IGrouping<string, StatusRow> quantity in rows.GroupBy(row => row.Quantity))
        {
            string format = Decimals(quantity),
                unit = quantity.First().Unit;
            string label = unit is "" or "fraction" or "ratio" or "probability"
                ? quantity.Key
                : $"{quantity.Key} ({unit})";
            string Number(double value) =>
                double.IsFinite(value)
                    ? value.ToString(format, CultureInfo.InvariantCulture)
                    : Table.Exact(value);
            string? Cell(StatusRow? row) =>
                row is null ? null
                : row.Sd is { } sd ? $"{Number(row.Value)} ({Number(sd)})"
                : Number(row.Value);
            table.Add([
                label,
                .. models.Select(model => Cell(quantity.FirstOrDefault(row => row.Model == model))),
            ]);
        }
        table.Notes.AddRange(run.Caveats);
        return table;
    }

    public static Table Convergence(FinishedRun run)
    {
        var table = new Table(
            "Convergence",
            "model",
            "verdict",
            "weight",
            "draws",
            "largest R-hat",
            "least bulk ESS",
            "least tail ESS",
            "divergences"
        );
        foreach (PublishedFit fit in run.Fits)
        {
            string verdict =
                !fit.Record.Succeeded ? "NOT CONVERGED"
                : fit.Record.ModeOnly ? "mode only"
                : "converged";
            object?[] figures = fit.Record.Verdict is { } v
                ?
                [
                    $"{v.Chains} x {v.Iterations}",
                    Rhat(v),
                    Whole(v.LeastBulkEss),
                    Whole(v.LeastTailEss),
                    v.Divergences,
                ]
                : new object?[5];
            table.Add([fit.Name, verdict, fit.Weight, .. figures]);
        }
        return table;
    }

    /// <summary>Every problem, warning and note of the fits, each with its model's name.</summary>
    public static IReadOnlyList<string> Remarks(FinishedRun run) =>
        [.. run.Fits.SelectMany(fit => Remarks(fit.Record).Select(remark => $"{fit.Name}: {remark}"))];

    public static string Rhat(Verdict verdict) =>
        Table.Rounded(verdict.WorstRhat.Value, significantDigits: 5);

    public static string Whole(Worst ess) => Table.Exact(Math.Floor(ess.Value));

    private static IEnumerable<string> Remarks(FitRecord fit) =>
        [.. fit.Verdict?.Problems ?? [], .. fit.Verdict?.Warnings ?? [], .. fit.Notes];

    /// <summary>One number of decimals for a whole row: three significant digits of its largest value, and three for a probability.</summary>
    private static string Decimals(IEnumerable<StatusRow> rows)
    {
        double largest = rows.Select(row => Math.Abs(row.Value))
            .Where(value => double.IsFinite(value) && value > 0)
            .DefaultIfEmpty(1)
            .Max();
        return rows.All(row => row.Sd is null) && largest <= 1
            ? "F3"
            : $"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(largest)), 0, 12)}";
    }
}
