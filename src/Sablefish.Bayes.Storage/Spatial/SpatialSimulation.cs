using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The spatial family's part in the closed loop. The origins place faults that the data show.</summary>
internal sealed class SpatialSimulation(
    SpatialFuture future,
    Origin futureOrigin,
    RegionalMetrics metrics,
    Origin metricsOrigin
) : ISimulationFamily
{
    public static SpatialSimulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        SpatialFuture future = SpatialFutureKeys.Read(simulation);
        if (stock.Withhold(simulation, SpatialFutureKeys.DrawYears))
            future = future with { DrawYears = null };
        return new(
            future,
            simulation.OriginOf(null),
            SpatialObjectiveKeys.Read(objectives),
            objectives.OriginOf(null)
        );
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
}
