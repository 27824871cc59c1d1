using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>The closed loop's part of the report, for a family that is judged by stock and by region.</summary>
internal static class RegionalSection
{
    private const string Purpose =
        "This compares strategies in a simulated population. It is not an assessment of any stock, and its catches "
        + "are not advice. It follows the design of Kapur et al. (2024), but the estimation model is a reconstruction and the inputs differ.";

    public static Markup Build(FinishedSimulation simulation, string id)
    {
        (SimulationSummary summary, IReadOnlyList<SimulatedModel> models) = (
            simulation.Summary,
            simulation.Manifest.Models
        );
        var figures = new RegionalFigures(simulation, id);
        IEnumerable<Markup> Tables(string model) =>
            summary.ByScope.Select(layout =>
                Markup.Of(
                    $"""
                    <h4>{layout.Title}</h4>
                    {Blocks.Tabulate(
                        $"{id}_{layout.Name}_{model}",
                        RegionalTables.Of(simulation, model, layout)
                    )}
                    """
                )
            );
        Markup Own(SimulatedModel model) =>
            Blocks.Folded($"The same in {model.Name}", Markup.Of($"{Tables(model.Name)}"));
        string weighting =
            models.Count(model => model.Weight > 0) > 1 ? " The models' values are averaged by weight." : "";
        return Markup.Of(
            $"""
            <p class="notice">{Purpose}</p>
            {Blocks.Paragraph(SimulationTables.Design(simulation))}
            {PanelExhibits.Decisions(simulation, id)}
            {figures.SideBySide()}
            {Blocks.Paragraph(RegionalTables.Key + weighting)}
            {Tables(ProcedureScores.Composite)}
            {Blocks.Glossary(StatisticMeanings.Of(summary.ByScope.SelectMany(layout => layout.Columns)))}
            {(models.Count > 1 ? models.Select(Own) : [])}
            {PanelExhibits.Effects(simulation, id)}
            <h3>Projections</h3>
            {figures.Medians()}
            {summary.Procedures.Select(procedure =>
                Blocks.Folded($"The spread under {procedure.Name}", figures.Spread(procedure))
            )}
            <h3>The yearly assessments</h3>
            {Blocks.Tabulate($"{id}_events", RegionalTables.Events(simulation))}
            {figures.Errors()}
            """
        );
    }
}
