using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A fitted model, with its weight in the ensemble and the parameters at its mode.</summary>
internal sealed record FittedMode(ConfiguredModel Model, double Weight, double[] Mode);

/// <summary>A model family's part in the closed loop, with its own keys of <c>[simulation]</c> and <c>[objectives]</c> already read.</summary>
internal interface ISimulationFamily
{
    /// <summary>Whether the year of an objective has yet to come from <see cref="DerivedKeys"/>.</summary>
    bool TargetAwaitsFit => false;

    /// <summary>As TOML, the defaults that another stock than sablefish takes from its fits, for a projection of at least some years.</summary>
    string DerivedKeys(IReadOnlyList<FittedMode> fits, int leastYears) => "";

    /// <summary>The real data as a procedure sees them.</summary>
    ProcedureData History(ConfiguredModel model);

    /// <exception cref="InputException">The settings do not suit the model's data.</exception>
    IOperatingModel OperatingModel(ConfiguredModel model, int years);

    /// <exception cref="InputException">The objectives do not suit the projection.</exception>
    Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history);
}
