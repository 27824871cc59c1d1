using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The spatial family's keys of <c>[simulation]</c> and <c>[objectives]</c>. The origins place faults that the data show.</summary>
internal sealed class SpatialSimulation(
    SpatialFuture future,
    Origin futureOrigin,
    RegionalMetrics metrics,
    Origin metricsOrigin
) : ISimulationFamily
{
    private static readonly Interval Sds = new(0, 5);

    public static SpatialSimulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        SpatialFuture future = ReadFuture(simulation);
        if (stock.Withhold(simulation, "draw_years"))
            future = future with { DrawYears = null };
        return new(future, simulation.OriginOf(null), ReadMetrics(objectives), objectives.OriginOf(null));
    }

    public ProcedureData History(ConfiguredModel model) =>
        SpatialProcedureData.Of(SpatialFamily.Of(model).Model.Layout);

    public IOperatingModel OperatingModel(ConfiguredModel model, int years)
    {
        try
        {
            return new SpatialOperatingModel(SpatialFamily.Of(model).Model, future, years);
        }
        catch (InvalidModelException error)
        {
            throw futureOrigin.Error($"simulation of {Spelling.Quote(model.Name)}: {error.Message}");
        }
    }

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history) =>
        metrics.FaultWith(layout) is { } fault
            ? throw metricsOrigin.Error($"objectives: {fault}.")
            : metrics.Scorecard(layout, history).With(Counts.OfCaps(layout));

    private static SpatialFuture ReadFuture(ConfigReader table)
    {
        var usual = new SpatialFuture();
        return new()
        {
            Growth = table.Choice<GrowthScheme>(
                "growth",
                usual.Growth,
                "whether a migrant takes on the local length or carries its own"
            ),
            Recruitment = table.Choice<FutureRecruitment>(
                "recruitment",
                usual.Recruitment,
                "how the stocks' future deviations vary together: as the data say, not at all, or as each draw's own did"
            ),
            DrawYears =
                table.Numbers(
                    "draw_years",
                    [usual.DrawYears!.Value.First, usual.DrawYears.Value.Last],
                    new(Limits.EarliestYear, Limits.LatestYear),
                    "the first and last year of the deviations that \"from_draw\" takes; for your own stock, all that are fitted"
                )
                    is [var first, var last]
                && double.IsInteger(first)
                && double.IsInteger(last)
                && first < last
                    ? ((int)first, (int)last)
                    : throw table.Error(
                        "draw_years",
                        "write the first year and a later one, such as [1980, 2015]."
                    ),
            SigmaR = table.NumberOr(
                "sigma_R",
                "model",
                null,
                Sds,
                "sd of ln recruitment in the projection, unless that is from the draw"
            ),
            SurveyAddedSd = table.NumberOr(
                "survey_added_sd",
                "model",
                null,
                Sds,
                "added to each survey's last sd_log, for its future values"
            ),
            SharingYears = table.Integer(
                "sharing_years",
                usual.SharingYears,
                1,
                Limits.Years,
                "fisheries share their region's limit as they did its catch in this many last fitted years"
            ),
            HybridSteps = table.Integer(
                "hybrid_steps",
                usual.HybridSteps,
                1,
                100,
                "steps that tune fishing mortality to a projected catch"
            ),
        };
    }

    private static RegionalMetrics ReadMetrics(ConfigReader table)
    {
        var usual = new RegionalMetrics();
        double limit = table.Number(
            "limit",
            usual.Limit,
            new(0.001, 1),
            "the share of unfished spawning biomass below which a stock is overfished"
        );
        return new()
        {
            Limit = limit,
            Target = table.Number(
                "target",
                usual.Target,
                new(limit + 0.001, 2),
                "the share of unfished spawning biomass that is aimed at"
            ),
            LengthYears = table.Integer(
                "length_years",
                usual.LengthYears,
                1,
                Limits.Years,
                "the first projected years, of the mean length"
            ),
            CatchYears = table.Integer(
                "catch_years",
                usual.CatchYears,
                1,
                Limits.Years,
                "the first and the last managed years, of the summed catches"
            ),
            SmallChange = table.Number(
                "small_change",
                usual.SmallChange,
                Interval.Unit,
                "the largest yearly change in catch that counts as small"
            ),
        };
    }
}
