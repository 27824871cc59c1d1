using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A simulation's results, read from its folder alone.</summary>
internal sealed class FinishedSimulation(
    SimulationFolder folder,
    SimulationManifest manifest,
    SimulationSummary summary
)
{
    private readonly ILookup<(string, string, string), Score> scores = summary.Scores.ToLookup(row =>
        (row.Procedure, row.Model, row.Statistic)
    );

    public SimulationFolder Folder => folder;

    public SimulationManifest Manifest => manifest;

    public SimulationSummary Summary => summary;

    public SimulationKind Kind =>
        summary.Tuning is not null ? SimulationKind.Tuning
        : manifest.DecisionTable ? SimulationKind.Decisions
        : manifest.Scenarios.Count > 0 ? SimulationKind.Scenarios
        : SimulationKind.Simulation;

    /// <summary>The composite, and then the models.</summary>
    public IEnumerable<string> Models =>
        manifest.Models.Select(model => model.Name).Prepend(ProcedureScores.Composite);

    /// <summary>The model with the most weight, from which examples are taken.</summary>
    public string Heaviest => manifest.Models.MaxBy(model => model.Weight)!.Name;

    /// <summary>What must stand beside every table of these results.</summary>
    public IReadOnlyList<string> Caveats => [.. ListCaveats()];

    /// <summary>A statistic that has one window needs none named.</summary>
    public Score this[
        string procedure,
        string model,
        string statistic,
        string? window = null,
        string scope = ProcedureScores.AllRegions
    ] =>
        scores[(procedure, model, statistic)]
            .Single(row => row.Scope == scope && (window is null || row.Window == window));

    /// <summary>Returns null if the folder holds no finished simulation. Throws if its summary or settings are damaged.</summary>
    public static FinishedSimulation? TryOpen(SimulationFolder folder)
    {
        if (folder.ReadManifest() is not { State: RunState.Finished } manifest)
            return null;
        foreach (string file in (string[])[folder.Summary, folder.Settings])
            RequireIntact(folder, manifest, file);
        var summary = JsonFile.Load<SimulationSummary>(folder.Summary, SimulationSummary.NewestFormat);
        var simulation = new FinishedSimulation(folder, manifest, summary);
        if (manifest.Format == 1)
            Agreement.RequireOfUnsealed(
                folder.Summary,
                folder.Statistics,
                simulation.StatisticsTable(),
                Damage.DeleteTable
            );
        return simulation;
    }

    /// <summary>Returns the path of one of the simulation's files, if the file is as it was written.</summary>
    public string Intact(string file) => RequireIntact(folder, manifest, file);

    /// <summary>Each CSV file that the summary gives, with its table.</summary>
    public IEnumerable<(string File, Table Table)> Tables()
    {
        yield return (folder.Statistics, StatisticsTable());
        yield return (folder.Performance, PerformanceTable());
        if (summary.LostYield.Count > 0)
            yield return (folder.LostYield, LostYieldTable());
        if (summary.Biases.Count > 0)
            yield return (folder.Bias, BiasTable());
        if (summary.Effects.Count > 0)
            yield return (folder.Effects, EffectsTable());
        if (summary.Decisions is { } decisions)
            yield return (folder.Decisions, DecisionTable(decisions));
        if (summary.Tuning is { } tuned)
            yield return (folder.Tuning, TuningTable(tuned));
    }

    /// <summary>The sum of a count over all procedures and models.</summary>
    public double Total(string count) =>
        summary.Procedures.Sum(procedure =>
            manifest.Models.Sum(model => scores[(procedure.Name, model.Name, count)].Sum(row => row.Value))
        );

    /// <summary>The table of <c>statistics.csv</c>.</summary>
    public Table StatisticsTable() =>
        Tabulate(
            "Statistics",
            ["procedure", "model", "scope", "window", "statistic", "value", "mcse"],
            summary.Scores.Select(row =>
                new object?[]
                {
                    row.Procedure,
                    row.Model,
                    row.Scope,
                    row.Window,
                    row.Statistic,
                    Cell(row.Value),
                    Cell(row.Mcse),
                }
            )
        );

    /// <summary>The table of <c>performance.csv</c>.</summary>
    public Table PerformanceTable() =>
        summary.ByWindow is { } table ? WindowedPerformance(table)
        : summary.ByScope.Count > 0 ? ScopedPerformance()
        : PlainPerformance();

    /// <summary>The table of <c>effects.csv</c>.</summary>
    public Table EffectsTable() =>
        Tabulate(
            "Effects",
            [
                "procedure",
                "model",
                "reference",
                "scope",
                "window",
                "statistic",
                "value",
                "reference_value",
                "change",
                "mcse",
            ],
            summary.Effects.Select(row =>
                new object?[]
                {
                    row.Procedure,
                    row.Model,
                    row.Reference,
                    row.Scope,
                    row.Window,
                    row.Statistic,
                    Cell(row.Value),
                    Cell(row.ReferenceValue),
                    Cell(row.Value - row.ReferenceValue),
                    Cell(row.Mcse),
                }
            )
        );

    /// <summary>The table of <c>decision_table.csv</c>.</summary>
    public Table DecisionTable(DecisionSummary decisions) =>
        Tabulate(
            "Decision table",
            [
                "model",
                "after_years",
                "year",
                "catch_t",
                .. decisions.Table.Columns.Select(column => column.Name),
            ],
            from model in Models
            from window in decisions.Table.Windows
            from each in summary.Procedures.Zip(decisions.CatchesT)
            select (object?[])
                [
                    model,
                    window.Last,
                    window.Years,
                    each.Second,
                    .. decisions.Table.Columns.Select(column =>
                        (object?)Cell(this[each.First.Name, model, column.Name, window.Years].Value)
                    ),
                ]
        );

    /// <summary>The table of <c>tuning.csv</c>.</summary>
    public Table TuningTable(TunedRate tuned) =>
        Tabulate(
            "Tuning",
            ["procedure", "outcome", "max_rate", "mcse", "q025", "q975", "binding"],
            [
                [
                    summary.Procedures[0].Name,
                    System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(tuned.Outcome.ToString()),
                    tuned.Outcome == TuningOutcome.Found ? tuned.Rate : null,
                    Cell(tuned.Mcse),
                    Cell(tuned.Q025),
                    Cell(tuned.Q975),
                    string.Join(' ', tuned.Binding),
                ],
            ]
        );

    /// <summary>The table of <c>lost_yield.csv</c>: a row for each year, then one for the total.</summary>
    public Table LostYieldTable() =>
        Tabulate(
            "Yield lost to release mortality",
            ["model", "first_year", "last_year", "lost_t", "q025", "q975"],
            summary.LostYield.SelectMany(lost =>
                lost.Yearly.Median.Select(
                        (median, t) =>
                            new object?[]
                            {
                                lost.Model,
                                lost.Yearly.FirstYear + t,
                                lost.Yearly.FirstYear + t,
                                median,
                                lost.Yearly.Q025[t],
                                lost.Yearly.Q975[t],
                            }
                    )
                    .Append([
                        lost.Model,
                        lost.Total.FirstYear,
                        manifest.FirstYear - 1,
                        lost.Total.Median[0],
                        lost.Total.Q025[0],
                        lost.Total.Q975[0],
                    ])
            )
        );

    /// <summary>The table of <c>bias.csv</c>.</summary>
    public Table BiasTable() =>
        Tabulate(
            "Relative error of the assessment",
            ["procedure", "model", "quantity", "year", "median", "q025", "q975"],
            from bias in summary.Biases
            let band = bias.Band
            from t in Enumerable.Range(0, band.Median.Length)
            where !double.IsNaN(band.Median[t])
            select (object?[])
                [
                    bias.Procedure,
                    bias.Model,
                    bias.Quantity,
                    band.FirstYear + t,
                    band.Median[t],
                    band.Q025[t],
                    band.Q975[t],
                ]
        );

    private static string RequireIntact(SimulationFolder folder, SimulationManifest manifest, string file) =>
        folder.IsDamaged(manifest, file) ? throw Damage.Of(file, Damage.RepeatSimulation) : file;

    private Table PlainPerformance()
    {
        static object? Entry(PerformanceColumn column, Score score) =>
            column.Judged is null ? Cell(score.Value) : score.Value == 1;
        return Tabulate(
            "Performance",
            ["procedure", "model", .. summary.Columns.Select(column => column.Name)],
            from procedure in summary.Procedures
            from model in Models
            select (object?[])
                [
                    procedure.Name,
                    model,
                    .. summary.Columns.Select(column =>
                        Entry(column, this[procedure.Name, model, column.Name])
                    ),
                ]
        );
    }

    private Table WindowedPerformance(WindowTable table) =>
        Tabulate(
            "Performance",
            ["procedure", "model", "first_year", "last_year", .. table.Columns.Select(column => column.Name)],
            from procedure in summary.Procedures
            from model in Models
            from window in table.Windows
            select (object?[])
                [
                    procedure.Name,
                    model,
                    window.First,
                    window.Last,
                    .. table.Columns.Select(column =>
                        (object?)Cell(this[procedure.Name, model, column.Name, window.Years].Value)
                    ),
                ]
        );

    // A cell is empty where its stock or region has no such statistic.
    private Table ScopedPerformance()
    {
        PerformanceColumn[] columns =
        [
            .. summary
                .ByScope.SelectMany(table => table.Columns)
                .DistinctBy(column => column.Name)
                .OrderBy(column => column.Name == TotalScore.Name),
        ];
        return Tabulate(
            "Performance",
            ["procedure", "model", "scope", .. columns.Select(column => column.Name)],
            from procedure in summary.Procedures
            from model in Models
            from scope in summary.ByScope.SelectMany(table => table.Scopes).Distinct()
            select (object?[])
                [
                    procedure.Name,
                    model,
                    scope,
                    .. columns.Select(column =>
                        (object?)Cell(
                            scores[(procedure.Name, model, column.Name)]
                                .SingleOrDefault(row =>
                                    row.Scope == scope && (column.Window ?? row.Window) == row.Window
                                )
                                ?.Value
                                ?? double.NaN
                        )
                    ),
                ]
        );
    }

    private static double? Cell(double value) => double.IsNaN(value) ? null : value;

    // A file has no place for notes, so results of unconverged draws have one more column.
    private Table Tabulate(string title, string[] columns, IEnumerable<object?[]> rows)
    {
        var table = new Table(title, manifest.Converged ? columns : [.. columns, "converged"]);
        foreach (object?[] row in rows)
            table.Add(manifest.Converged ? row : [.. row, false]);
        table.Notes.AddRange(Caveats);
        return table;
    }

    private IEnumerable<string> ListCaveats()
    {
        if (!manifest.Converged)
            yield return "NOT CONVERGED: the draws behind this simulation did not converge. Do not rely on these numbers.";
        if (!string.IsNullOrWhiteSpace(manifest.Caveat))
            yield return manifest.Caveat;
        foreach (string note in manifest.Notes)
            yield return note;
        if (Total(Counts.FailedFits) is > 0 and double failed)
        {
            yield return $"{Table.Exact(failed)} yearly fits failed, even from a fresh start. Each time, the last limit was kept: "
                + $"see {Counts.FailedFits} in statistics.csv.";
        }
        if (Total(Counts.CappedYears) is > 0 and double capped)
        {
            yield return $"In {Table.Exact(capped)} simulated years a fleet could not land its share of the limit: "
                + $"see {Counts.CappedYears} in statistics.csv. The count is over all the models and procedures.";
        }
    }
}
