namespace Sablefish.Bayes.Models.General;

/// <summary>The reference points that a config asks for.</summary>
internal sealed record ReferenceSettings
{
    public ReferenceBasis Basis { get; init; } = new();

    /// <summary>Shares of the unfished spawning biomass per recruit.</summary>
    public IReadOnlyList<double> Spr { get; init; } = [0.4];

    /// <summary>Shares of the unfished spawning biomass.</summary>
    public IReadOnlyList<double> Depletion { get; init; } = [];
}
