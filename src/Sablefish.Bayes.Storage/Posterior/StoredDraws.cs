using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>Draws from a file, with what the file says of how to judge them.</summary>
internal sealed record StoredDraws(Draws Draws)
{
    /// <summary>The sampled columns. Other programs' files do not say, so there a constant column is taken to be fixed.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public int MaxTreeDepth { get; init; } = new SamplerOptions().MaxTreeDepth;

    /// <summary>What the reader left out or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public StoredDraws LeavingOut(string path, IReadOnlyList<string> columns) =>
        columns.Count == 0
            ? this
            : this with
            {
                Warnings =
                [
                    .. Warnings,
                    $"{path}: left out columns that do not hold plain numbers: {string.Join(", ", columns)}.",
                ],
            };
}
