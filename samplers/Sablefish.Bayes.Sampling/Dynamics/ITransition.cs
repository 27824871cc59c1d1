namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>What one transition reports, in Stan's terms.</summary>
/// <param name="Acceptance">The mean over the states computed of min(1, exp(-energy error)).</param>
/// <param name="TreeDepth">The doublings that were joined.</param>
/// <param name="Leapfrogs">The states computed, discarded ones too.</param>
/// <param name="Divergent">Whether the energy error became huge or undefined.</param>
internal readonly record struct Transition(double Acceptance, int TreeDepth, int Leapfrogs, bool Divergent)
{
    /// <summary>Whether the trajectory ended at a split step that the way back would not have undone.</summary>
    public bool Irreversible { get; init; }

    /// <summary>Two transitions reported as one.</summary>
    public Transition Then(Transition next) =>
        new(
            next.Acceptance,
            Math.Max(TreeDepth, next.TreeDepth),
            Leapfrogs + next.Leapfrogs,
            Divergent || next.Divergent
        )
        {
            Irreversible = Irreversible || next.Irreversible,
        };
}

/// <summary>A Markov kernel that leaves its target invariant, for one thread.</summary>
internal interface ITransition
{
    /// <summary>Replaces the point with the next draw, which keeps its own momentum.</summary>
    Transition Move(PhasePoint point, double stepSize, RandomStream random);
}
