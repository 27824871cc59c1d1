using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Draws from a file, with what the file says of how to judge them.</summary>
internal sealed record StoredDraws(Draws Draws)
{
    /// <summary>The sampled columns. Other programs' files do not say.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Whether another program made the draws, so that any column may be a parameter.</summary>
    public bool IsForeign { get; init; }

    public int MaxTreeDepth { get; init; } = new SamplerOptions().MaxTreeDepth;

    /// <summary>Whether nothing says where the warm-up ends, so that every row was kept.</summary>
    public bool MayHoldWarmup { get; init; }

    /// <summary>Columns that hold words or dates, and were left out.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>What the reader dropped or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What the files beside them hold against these draws.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
}
