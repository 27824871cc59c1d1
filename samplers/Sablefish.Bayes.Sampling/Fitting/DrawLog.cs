namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>The kept draws of a fit, growing round by round. Chains write side by side, each to its own part of every column.</summary>
internal sealed class DrawLog(SamplingTarget target, int chains)
{
    private readonly string[] names =
    [
        .. Chain.SamplerColumns,
        .. target.ParameterNames,
        .. target.QuantityNames,
    ];
    private readonly double[][] columns =
    [
        .. Enumerable.Repeat(
            (double[])[],
            Chain.SamplerColumns.Length + target.ParameterNames.Count + target.QuantityNames.Count
        ),
    ];

    /// <summary>In each chain.</summary>
    public int Iterations { get; private set; }

    public Draws Draws => new(chains, names.Zip(columns, KeyValuePair.Create));

    /// <summary>The sampler's columns and the parameters, from which the rest follow.</summary>
    public IEnumerable<double[]> SampledColumns => columns.Take(Sampled);

    /// <summary>Whether a derived quantity of some draw is not a number, or is negative infinity.</summary>
    public bool AnyUndefined =>
        columns
            .Skip(Sampled)
            .Any(column => Array.Exists(column, value => !(value > double.NegativeInfinity)));

    private int Sampled => Chain.SamplerColumns.Length + target.ParameterNames.Count;

    /// <summary>Changes the length of every chain, keeping the draws that still fit.</summary>
    public void Resize(int iterations)
    {
        foreach (ref double[] column in columns.AsSpan())
        {
            double[] resized = new double[chains * iterations];
            for (int chain = 0; chain < chains; chain++)
                Array.Copy(
                    column,
                    chain * Iterations,
                    resized,
                    chain * iterations,
                    Math.Min(Iterations, iterations)
                );
            column = resized;
        }

        Iterations = iterations;
    }

    /// <summary>Takes the draws of a finished fit in place of its own.</summary>
    public void Replace(Draws finished)
    {
        Iterations = finished.Iterations;
        for (int i = 0; i < columns.Length; i++)
            columns[i] = [.. finished.Column(names[i])];
    }

    public void Write(int chain, int iteration, double[] row)
    {
        for (int i = 0; i < row.Length; i++)
            columns[i][chain * Iterations + iteration] = row[i];
    }

    /// <summary>Its draws, one chain after another.</summary>
    public double[] Parameter(int index) => columns[Chain.SamplerColumns.Length + index];

    public double[] Parameters(int chain, int iteration)
    {
        double[] position = new double[target.ParameterNames.Count];
        for (int i = 0; i < position.Length; i++)
            position[i] = Parameter(i)[chain * Iterations + iteration];
        return position;
    }

    /// <summary>Fills in a chain's derived quantities from one iteration on: together, so that the gradient's memory stays cached.</summary>
    public void Derive(int chain, int from, DeriveQuantities derive, int? count = null)
    {
        double[] quantities = new double[target.QuantityNames.Count];
        for (
            int iteration = from, first = Sampled;
            iteration < (from + count ?? Iterations) && quantities.Length > 0;
            iteration++
        )
        {
            derive(Parameters(chain, iteration), quantities);
            for (int i = 0; i < quantities.Length; i++)
                columns[first + i][chain * Iterations + iteration] = quantities[i];
        }
    }
}
