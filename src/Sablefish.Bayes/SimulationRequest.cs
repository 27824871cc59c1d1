using System.Diagnostics.CodeAnalysis;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes;

/// <summary>What to simulate from a finished run. Whatever is null is as the run's config has it.</summary>
/// <param name="Run">The folder of a finished run.</param>
public sealed record SimulationRequest(string Run)
{
    /// <summary>Names of the config's procedures, or of their groups. Null is all that are in no group.</summary>
    public IReadOnlyList<string>? Procedures { get; init; }

    /// <summary>Further procedures by name, each as a function that makes a new instance for one replicate.</summary>
    /// <remarks>Code cannot be compared with the code of an earlier call, so a simulation that has these needs a new folder.</remarks>
    public IReadOnlyDictionary<string, Func<IProcedure>>? OwnProcedures { get; init; }

    /// <summary>The posterior draws to project from each model.</summary>
    public int? Replicates { get; init; }

    /// <summary>The catch limit now in force, in tonnes, from which the first year's limits on change are measured.</summary>
    public double? PreviousTac { get; init; }

    /// <summary>In place of <see cref="PreviousTac"/>, for a stock with several regions: the tonnes of each, by its name.</summary>
    public IReadOnlyDictionary<string, double>? PreviousTacByRegion { get; init; }

    /// <summary>A file with other <c>[simulation]</c>, <c>[objectives]</c>, <c>[procedures]</c> or <c>[scenarios]</c>.</summary>
    public string? Config { get; init; }

    /// <summary>The folder for the results. Null is <c>simulation</c> in the run's folder.</summary>
    public string? Folder { get; init; }

    /// <summary>Picks the draws and the random numbers.</summary>
    public long? Seed { get; init; }

    /// <summary>Null uses every core. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The parts from your own project that the run was fitted with.</summary>
    [Experimental(OwnParts.Experimental)]
    public OwnParts? OwnParts { get; init; }

    /// <summary>Whether to go on although the run's draws did not converge.</summary>
    public bool AllowUnconverged { get; init; }

    /// <summary>Whichever of the two was given.</summary>
    internal IReadOnlyDictionary<string, double>? PreviousTacs =>
        (PreviousTac, PreviousTacByRegion) switch
        {
            (null, var byRegion) => byRegion,
            (double tonnes, null) => Advising.PreviousTac.Whole(tonnes),
            _ => throw new ArgumentException(
                $"Give {nameof(PreviousTac)} or {nameof(PreviousTacByRegion)}, not both."
            ),
        };

    /// <summary>Names of the config's scenarios, to simulate beside the models.</summary>
    internal IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>Whether to project the config's constant catches in place of its procedures.</summary>
    internal bool DecisionTable { get; init; }

    internal SimulationKind Kind =>
        Tune ? SimulationKind.Tuning
        : DecisionTable ? SimulationKind.Decisions
        : Scenarios.Count > 0 ? SimulationKind.Scenarios
        : SimulationKind.Simulation;

    /// <summary>Whether to search for one procedure's highest harvest rate that meets the objectives.</summary>
    internal bool Tune { get; init; }

    /// <summary>Runs the procedures that are other programs. Without it they are refused.</summary>
    internal Programs.ProgramHost? Programs { get; init; }
}
