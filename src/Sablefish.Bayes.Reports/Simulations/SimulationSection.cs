using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>The closed loop's part of the report.</summary>
internal static class SimulationSection
{
    public const string Check = "Objectives";

    // Large figures of more procedures than this would bury the table. Each of the others has a small one.
    private const int MostShown = 4;

    private const int ShortHash = 8;

    /// <summary>A section for each place in a run's folder that can hold a simulation.</summary>
    public static IEnumerable<Section> OfRun(StockHistory history) =>
        Enum.GetValues<SimulationKind>()
            .Select(kind => new Section(SimulationFolder.NameOf(kind), Title(kind), run =>
                FinishedSimulation.TryOpen(SimulationFolder.Of(run.Folder, kind)) is { } simulation
                && simulation.Manifest.RunHash == run.Manifest.Hash
                    ? Build(simulation, SimulationFolder.NameOf(kind), history)
                    : null
            ));

    /// <summary>Gives a simulation that lies outside its run's folder a report of its own.</summary>
    public static Page SavePage(FinishedRun run, FinishedSimulation simulation)
    {
        string id = SimulationFolder.NameOf(simulation.Kind);
        StockHistory history = ReviewedFit.AllOf(run).First(fit => fit.Name == simulation.Heaviest).History;
        SimulationManifest manifest = simulation.Manifest;
        string title = Title(simulation.Kind);
        string which = $"simulation {manifest.Hash[..ShortHash]} of run {run.Manifest.Hash[..ShortHash]}";
        Page page = new(
            $"{title}: {run.Manifest.Name}, {which}",
            new Part(id, title, Build(simulation, id, history))
        )
        {
            Notice = run.Manifest.Notice,
            Footer =
                $"Sablefish.Bayes {manifest.ProductVersion}. Seed {Table.Exact(manifest.Seed)}. Data hash {run.Manifest.DataHash}.",
        };
        page.Save(simulation.Folder.Report);
        return page;
    }

    /// <summary>Whether the procedure that gives the advice meets the objectives.</summary>
    public static Finding FindingOf(FinishedSimulation simulation, string? procedure)
    {
        if (procedure is null || !simulation.Manifest.Procedures.Contains(procedure))
            return new(Check, null, "Not checked: the procedure that gives the advice was not simulated.");
        (int Number, bool Met, bool Close)[] verdicts =
        [
            .. simulation
                .Summary.Columns.Where(column => column.Judged is not null)
                .Select(column =>
                    SimulationTables.Verdict(simulation, procedure, ProcedureScores.Composite, column)
                )
                .Select((verdict, i) => (i + 1, verdict.Met, verdict.Close)),
        ];
        if (verdicts.Length == 0)
            return new(Check, null, $"{procedure} was simulated, but has no objective to meet or fail.");

        string Numbers(Predicate<(int Number, bool Met, bool Close)> where) =>
            string.Join(
                " and ",
                Array.FindAll(verdicts, where).Select(each => $"objective {Table.Exact(each.Number)}")
            );
        string failed = Numbers(each => !each.Met);
        string close = Numbers(each => each.Close);
        return new(
            Check,
            failed.Length == 0,
            $"In closed loop, {procedure} {(failed.Length == 0 ? "meets every objective that is judged" : $"fails {failed}")}."
                + (close.Length == 0 ? "" : $" More replicates could reverse the verdict on {close}.")
        );
    }

    private static string Title(SimulationKind kind) =>
        kind switch
        {
            SimulationKind.Tuning => "Tuned harvest rate",
            SimulationKind.Scenarios => "Robustness scenarios",
            SimulationKind.Decisions => "Decision table of constant catches",
            _ => "Harvest procedures in closed loop",
        };

    private static Markup Build(FinishedSimulation simulation, string id, StockHistory history)
    {
        SimulationSummary summary = simulation.Summary;
        if (summary.ByScope.Count > 0)
            return RegionalSection.Build(simulation, id);
        var figures = new SimulationFigures(simulation, id, history);
        ProcedureSummary[] shown = Shown(summary.Procedures);
        Markup Performance(string model) =>
            Blocks.Tabulate($"{id}_performance_{model}", SimulationTables.Performance(simulation, model));
        Markup ByWindow(string model) =>
            summary.ByWindow is { } layout
                ? Blocks.Folded(
                    $"{model} by period",
                    Blocks.Tabulate(
                        $"{id}_periods_{model}",
                        SimulationTables.ByWindow(simulation, model, layout)
                    )
                )
                : Markup.Empty;
        Markup Projection(ProcedureSummary procedure) =>
            Markup.Of(
                $"""
                {figures.Envelope(shown, procedure, ClosedLoop.SpawningBiomass, "Spawning biomass")}
                {figures.Envelope(shown, procedure, ClosedLoop.Landings, "Landings")}
                {figures.Estimates(procedure)}
                """
            );
        Markup Projections() =>
            Markup.Of(
                $"""
                {Overview(summary.Procedures, shown, figures)}
                {figures.Rules(shown)}
                {Projection(shown[0])}
                {shown.Skip(1).Select(procedure =>
                    Blocks.Folded($"The same under {procedure.Name}", Projection(procedure))
                )}
                """
            );
        IEnumerable<Markup> models = simulation
            .Manifest.Models.Where(model => model.Reference is null)
            .Select(model =>
                Markup.Of(
                    $"""
                    <h4>{model.Name}, weight {Table.Exact(Math.Round(model.Weight, 4))}</h4>
                    {Performance(model.Name)}{ByWindow(model.Name)}
                    """
                )
            );
        bool isOneModel = simulation.Manifest.Models.Count(model => model.Reference is null) == 1;
        Markup tuning = summary.Tuning is { } tuned
            ? Markup.Of(
                $"<p class=\"notice\">{SimulationTables.Tuning(summary.Procedures[0].Name, tuned)}</p>"
            )
            : Markup.Empty;

        return Markup.Of(
            $"""
            {tuning}
            {Blocks.Paragraph(SimulationTables.Design(simulation))}
            {PanelExhibits.Decisions(simulation, id)}
            {Performance(ProcedureScores.Composite)}
            {Blocks.Paragraph(
                $"Each value is the weighted mean of the models' values. In a model, a probability is a mean over replicates, and any other value a median. {SimulationTables.Key}"
            )}
            {Blocks.Glossary(StatisticMeanings.Of([.. summary.Columns, .. summary.ByWindow?.Columns ?? []]))}
            {Blocks.List([
                .. summary.Objectives.Select(
                    (test, i) => FormattableString.Invariant($"Objective {i + 1}: {test}")
                ),
            ])}
            {(SimulationTables.Choice(simulation) is { } choice ? Blocks.Paragraph(choice) : Markup.Empty)}
            {(isOneModel ? ByWindow(simulation.Heaviest) : Blocks.Folded("Each operating model", Markup.Of($"{models}")))}
            {PanelExhibits.Effects(simulation, id)}
            {(
                summary.Procedures.Count > 1
                    ? Markup.Of($"<h3>Catch and risk</h3>{figures.TradeOff(shown)}")
                    : Markup.Empty
            )}
            <h3>Projections</h3>
            {(summary.Decisions is null ? Projections() : figures.SideBySide(ClosedLoop.SpawningBiomass, "Spawning biomass"))}
            {RefitSection.Build(simulation, id)}
            {(
                id == SimulationFolder.NameOf(SimulationKind.Simulation)
                    ? LostYield(simulation, figures)
                    : Markup.Empty
            )}
            """
        );
    }

    private static Markup Overview(
        IReadOnlyList<ProcedureSummary> all,
        ProcedureSummary[] shown,
        SimulationFigures figures
    ) =>
        all.Count == shown.Length
            ? Markup.Empty
            : Markup.Of(
                $"""
                <p>Of the {all.Count} procedures, these are drawn in detail: {string.Join(
                    ", ",
                    shown.Select(each => each.Name)
                )}.
                The two folded figures show them all.</p>
                {Blocks.Folded(
                    "Spawning biomass under every procedure",
                    figures.SideBySide(ClosedLoop.SpawningBiomass, "Spawning biomass")
                )}
                {Blocks.Folded(
                    "Landings under every procedure",
                    figures.SideBySide(ClosedLoop.Landings, "Landings")
                )}
                """
            );

    private static Markup LostYield(FinishedSimulation simulation, SimulationFigures figures) =>
        simulation.Summary.LostYield.FirstOrDefault(lost =>
            lost.Model == simulation.Heaviest && lost.Yearly.Q975.Max() >= 1
        )
            is { } lost
            ? Markup.Of(
                $"""
                <h3>Yield lost to release mortality</h3>
                {figures.LostYield(lost)}
                {Blocks.Tabulate("simulation_lost_yield", SimulationTables.LostYield(simulation))}
                """
            )
            : Markup.Empty;

    // The first, the last, and others evenly between.
    private static ProcedureSummary[] Shown(IReadOnlyList<ProcedureSummary> all) =>
        all.Count <= MostShown
            ? [.. all]
            : [.. Enumerable.Range(0, MostShown).Select(i => all[i * (all.Count - 1) / (MostShown - 1)])];
}
