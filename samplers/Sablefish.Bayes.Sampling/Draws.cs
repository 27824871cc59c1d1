namespace Sablefish.Bayes.Sampling;

/// <summary>Named columns of draws, each sorted by chain and then by iteration.</summary>
public sealed class Draws
{
    private readonly Dictionary<string, double[]> columns = [];
    private readonly List<string> names = [];

    /// <summary>Wraps the columns without copying them. Every chain has the same length.</summary>
    internal Draws(int chains, IEnumerable<KeyValuePair<string, double[]>> columns)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(chains, 1);
        Chains = chains;
        foreach ((string name, double[] values) in columns)
        {
            if (names.Count == 0)
                Iterations = values.Length / chains;
            if (values.Length != Count)
                throw new ArgumentException(
                    $"Column '{name}' does not hold {chains} chains of {Iterations} draws.",
                    nameof(columns)
                );
            if (!this.columns.TryAdd(name, values))
                throw new ArgumentException($"Two columns are named '{name}'.", nameof(columns));
            names.Add(name);
        }
    }

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The number of draws in each chain.</summary>
    public int Iterations { get; }

    /// <summary>The number of draws in all.</summary>
    public int Count => Chains * Iterations;

    /// <summary>The columns' names, in order. Those that end in two underscores describe the sampler.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The draws of one column.</summary>
    public ReadOnlySpan<double> this[string name] => Column(name);

    /// <summary>Whether a column has this name.</summary>
    public bool Contains(string name) => columns.ContainsKey(name);

    internal double[] Column(string name) =>
        columns.TryGetValue(name, out double[]? values)
            ? values
            : throw new KeyNotFoundException($"The draws have no column '{name}'.");

    /// <summary>One draw of the named columns, counting from 0 across chains.</summary>
    internal double[] Row(int draw, IReadOnlyList<string> of) => [.. of.Select(name => Column(name)[draw])];
}
