using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Reads a family's own keys of <c>[simulation]</c> and <c>[objectives]</c>.</summary>
internal delegate ISimulationFamily ReadSimulation(
    ConfigReader simulation,
    ConfigReader objectives,
    StockKeys stock
);

/// <summary>A family's closed loop: the defaults of the keys that every loop has, and the reader of the rest.</summary>
/// <param name="Years">The length of the projection, for the stock of the family's paper.</param>
/// <param name="Read">The family's own keys.</param>
internal sealed record LoopDefinition(int Years, ReadSimulation Read)
{
    /// <summary>Those of <c>[simulation]</c> that <see cref="Read"/> reads, for the reference and the schema.</summary>
    public IEnumerable<Key> FutureKeys { get; init; } = [];

    /// <summary>Likewise, those of <c>[objectives]</c>.</summary>
    public IEnumerable<Key> ObjectiveKeys { get; init; } = [];

    public int Replicates { get; init; } = 100;

    /// <summary>Whether replicates start from the mode unless the config says otherwise.</summary>
    public bool FromMode { get; init; }

    /// <summary>Whether another stock takes its years from its fit, by <see cref="ISimulationFamily.DerivedKeys"/>, or must state them.</summary>
    public bool DerivesYears { get; init; }

    /// <summary>Whether its procedures can be given each fleet's catches, ages and lengths.</summary>
    public bool HasSamples { get; init; }

    /// <summary>The kinds of <c>assessment</c> that only this family's procedures can name.</summary>
    public IReadOnlyList<AssessmentKind> OwnAssessments { get; init; } = [];
}
