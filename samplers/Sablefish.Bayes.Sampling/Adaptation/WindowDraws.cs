using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Ridges;
using Sablefish.Bayes.Sampling.Valleys;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>The pooled draws of a warm-up window and the target's gradient at each, a row for each draw.</summary>
internal sealed class WindowDraws
{
    public WindowDraws(ILogDensity target, IReadOnlyList<double[]> draws)
    {
        (Parameters, Gradients) = (new(draws.Count, target.Dimension), new(draws.Count, target.Dimension));
        for (int i = 0; i < draws.Count; i++)
        {
            draws[i].CopyTo(Parameters.Row(i));
            target.Evaluate(draws[i], Gradients.Row(i));
        }
    }

    private WindowDraws(Matrix parameters, Matrix gradients) =>
        (Parameters, Gradients) = (parameters, gradients);

    public Matrix Parameters { get; }

    public Matrix Gradients { get; }

    public static WindowDraws Pool(IReadOnlyList<WindowDraws> chains) =>
        new(
            Matrix.OfRows([.. chains.SelectMany(chain => chain.Parameters.ToRows())]),
            Matrix.OfRows([.. chains.SelectMany(chain => chain.Gradients.ToRows())])
        );

    /// <summary>The same draws, with the gradients of the density once it is filled.</summary>
    public WindowDraws Under(IEnumerable<Umbrella> fills)
    {
        Matrix filled = Gradients.Scaled(null, null);
        foreach (Umbrella fill in fills)
        {
            for (int i = 0; i < filled.Rows; i++)
                filled[i, fill.Index] += fill.Slope(Parameters.Row(i));
        }

        return new(Parameters, filled);
    }

    /// <summary>In a geometry's whitened coordinates, each less its mean; and the mean in its bent coordinates.</summary>
    public (Matrix Positions, Matrix Gradients, double[] Centre) Whiten(Geometry geometry)
    {
        (Matrix u, Matrix g) = Bent(geometry);
        double[] centre = SubtractMean(u);
        SubtractMean(g);
        return (u * geometry.Factor.InvertLower().Transpose(), g * geometry.Factor, centre);
    }

    /// <summary>Each draw's slope along a coordinate that has no bend, with the others following it as the metric says that they do.</summary>
    public double[] SlopesAlong(int index, Geometry geometry)
    {
        double[] own = geometry.Factor.Row(index).ToArray();
        double[] covariances = [.. own.Select((_, i) => Vectors.Dot(geometry.Factor.Row(i), own))];
        return
        [
            .. Bent(geometry)
                .Gradients.ToRows()
                .Select(row => Vectors.Dot(row, covariances) / covariances[index]),
        ];
    }

    private (Matrix Positions, Matrix Gradients) Bent(Geometry geometry)
    {
        Matrix u = Parameters.Scaled(null, null),
            g = Gradients.Scaled(null, null);
        for (int i = 0; i < u.Rows; i++)
        {
            foreach (Softplus bend in geometry.Bends)
                (u[i, bend.Index], g[i, bend.Index]) = bend.Pull(u[i, bend.Index], g[i, bend.Index]);
        }

        return (u, g);
    }

    private static double[] SubtractMean(Matrix rows)
    {
        double[] mean = new double[rows.Columns];
        for (int i = 0; i < rows.Rows; i++)
            Vectors.AddScaled(rows.Row(i), 1.0 / rows.Rows, mean);
        for (int i = 0; i < rows.Rows; i++)
            Vectors.AddScaled(mean, -1, rows.Row(i));
        return mean;
    }
}
