using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The 2009 family's closed loop, as its config sets it. The origins place faults found later.</summary>
internal sealed class Bc2009Simulation(
    Bc2009Future future,
    Origin futureOrigin,
    Bc2009Objectives objectives,
    Origin objectivesOrigin
) : ISimulationFamily
{
    public static Bc2009Simulation Read(ConfigReader simulation, ConfigReader objectives, StockKeys stock)
    {
        Bc2009Future future = Bc2009FutureKeys.Read(simulation, stock);
        Bc2009Objectives judged = Bc2009ObjectiveKeys.Read(objectives, stock);
        return new(future, simulation.OriginOf(null), judged, objectives.OriginOf(null));
    }

    public ProcedureData History(ConfiguredModel model) =>
        Bc2009OperatingModel.HistoryOf(Bc2009Family.Of(model).Model);

    public IOperatingModel OperatingModel(ConfiguredModel model, int years)
    {
        try
        {
            return new Bc2009OperatingModel(Bc2009Family.Of(model).Model, future, years);
        }
        catch (InvalidModelException error)
        {
            throw futureOrigin.Error($"simulation of {Spelling.Quote(model.Name)}: {error.Message}");
        }
    }

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history) =>
        objectives.FaultWith(layout.Years) is { } fault
            ? throw objectivesOrigin.Error($"objectives: {fault}.")
            : objectives.Scorecard(layout, future.Cpue.Fleet).With(Counts.OfCaps(layout));
}
