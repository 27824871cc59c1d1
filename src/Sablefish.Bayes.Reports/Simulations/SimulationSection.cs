using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>The closed loop's part of the report.</summary>
internal static class SimulationSection
{
    // More figures than this would bury the table. trajectories.parquet has every procedure.
    private const int MostShown = 4;

    /// <summary>A section for each place in a run's folder that can hold a simulation.</summary>
    public static IEnumerable<Section> OfRun =>
        Enum.GetValues<SimulationKind>()
            .Select(kind => new Section(SimulationFolder.NameOf(kind), Title(kind), run =>
                FinishedSimulation.TryOpen(SimulationFolder.Of(run.Folder, kind)) is { } simulation
                && simulation.Manifest.RunHash == run.Manifest.Hash
                    ? Build(simulation, SimulationFolder.NameOf(kind))
                    : null
            ));

    /// <summary>Gives a simulation that lies outside its run's folder a report of its own.</summary>
    public static Page SavePage(FinishedRun run, FinishedSimulation simulation)
    {
        string id = SimulationFolder.NameOf(simulation.Kind);
        Page page = Report.Page(run, [new(id, Title(simulation.Kind), Build(simulation, id))]);
        page.Save(simulation.Folder.Report);
        return page;
    }

    private static string Title(SimulationKind kind) =>
        kind switch
        {
            SimulationKind.Tuning => "Tuned harvest rate",
            SimulationKind.Scenarios => "Robustness scenarios",
            SimulationKind.Decisions => "Decision table of constant catches",
            _ => "Harvest procedures in closed loop",
        };

    private static Markup Build(FinishedSimulation simulation, string id)
    {
        SimulationSummary summary = simulation.Summary;
        if (summary.ByScope.Count > 0)
            return RegionalSection.Build(simulation, id);
        var figures = new SimulationFigures(simulation, id);
        ProcedureSummary[] shown = Shown(summary.Procedures);
        Markup Performance(string model) =>
            PanelExhibits.Compact(
                $"{id}_performance_{model}",
                SimulationTables.Performance(simulation, model)
            );
        Markup ByWindow(string model) =>
            summary.ByWindow is { } layout
                ? Blocks.Folded(
                    $"{model} by period",
                    PanelExhibits.Compact(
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
                $"Each value is the weighted mean of the models' values. {SimulationTables.Key}"
            )}
            {Blocks.List([
                .. summary.Objectives.Select(
                    (test, i) => FormattableString.Invariant($"Objective {i + 1}: {test}")
                ),
            ])}
            {(SimulationTables.Choice(simulation) is { } choice ? Blocks.Paragraph(choice) : Markup.Empty)}
            {Blocks.Folded("Each operating model", Markup.Of($"{models}"))}
            {PanelExhibits.Effects(simulation, id)}
            {(
                summary.Procedures.Count > 1
                    ? Markup.Of($"<h3>Catch and risk</h3>{figures.TradeOff(shown)}")
                    : Markup.Empty
            )}
            <h3>Projections</h3>
            {figures.Rules(shown)}
            {Projection(shown[0])}
            {shown.Skip(1).Select(procedure =>
                Blocks.Folded($"The same under {procedure.Name}", Projection(procedure))
            )}
            {RefitSection.Build(simulation, id)}
            {(
                id == SimulationFolder.NameOf(SimulationKind.Simulation)
                    ? LostYield(simulation, figures)
                    : Markup.Empty
            )}
            """
        );
    }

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
