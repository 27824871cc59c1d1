namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>What the user says of draws whose files do not.</summary>
internal sealed record DrawsOptions
{
    /// <summary>The chains in each file, one after another.</summary>
    public int? Chains { get; init; }

    /// <summary>The rows at the start of each chain that are warm-up.</summary>
    public int? Warmup { get; init; }

    /// <summary>The column that marks divergent draws.</summary>
    public string? DivergenceColumn { get; init; }

    /// <summary>The divergences after warm-up, in all chains together.</summary>
    public int? Divergences { get; init; }

    /// <summary>Variables that are meant to be constant. An array's name stands for all its elements.</summary>
    public IReadOnlyList<string> Fixed { get; init; } = [];
}
