namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>Keeps the checkpoint of every round.</summary>
internal sealed class Store(byte[]? initial) : ICheckpointStore
{
    public List<byte[]> States { get; } = [];

    public byte[]? Load() => initial;

    public void Save(ReadOnlySpan<byte> state) => States.Add(state.ToArray());
}
