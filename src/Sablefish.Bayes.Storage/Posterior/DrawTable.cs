using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Posterior;

internal readonly record struct DrawColumn(string Name, double[] Values);

/// <summary>A file's numbers in the order of its rows, with whatever else the file says of them.</summary>
internal sealed record DrawTable(string Path, IReadOnlyList<DrawColumn> Columns)
{
    public int Rows => Columns.Count == 0 ? 0 : Columns[0].Values.Length;

    /// <summary>The line of each row, in a file of text.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>Columns that hold words or dates.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>The chains that lie one after another, if no column tells them apart.</summary>
    public int? Chains { get; init; }

    /// <summary>The rows at the start of each chain that a header declares to be warm-up.</summary>
    public int? Warmup { get; init; }

    /// <summary>Stan numbers no rows, so in its files <c>draw</c> and <c>chain</c> are the model's variables.</summary>
    public bool IsStan { get; init; }

    /// <summary>The sampled columns, which only our own files name.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public int MaxTreeDepth { get; init; } = new SamplerOptions().MaxTreeDepth;

    /// <summary>What the reader assumed.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What a file beside this one holds against its draws.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];

    public double[]? Find(string name) => Columns.FirstOrDefault(column => column.Name == name).Values;

    public InputException Error(string cause) => new(Path, null, cause);
}
