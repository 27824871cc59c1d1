using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>
/// The map from the sampler's coordinates y, in which the posterior is close to a standard normal, to the parameters:
/// u = centre + L y, and then the bends. With it, one trajectory routine serves every metric. It is immutable.
/// </summary>
internal sealed class Geometry
{
    private readonly TriangularMap map;

    /// <param name="centre">In the bent coordinates u.</param>
    /// <param name="factor">L, where L Lᵀ approximates the covariance of u.</param>
    /// <param name="bends">For the parameters that have one.</param>
    public Geometry(double[] centre, Matrix factor, Softplus[] bends)
    {
        (Centre, Bends, Factor) = (centre, bends, new(centre.Length, centre.Length));
        for (int i = 0; i < Dimension; i++)
        {
            Span<double> from = factor.Row(i),
                to = Factor.Row(i);
            for (int j = 0; j <= i; j++)
                to[j] = (float)from[j];
        }

        map = new(Factor);
    }

    public int Dimension => Centre.Length;

    public double[] Centre { get; }

    public Matrix Factor { get; }

    public Softplus[] Bends { get; }

    /// <summary>The same geometry near a point, with other bends.</summary>
    public Geometry WithBends(Softplus[] bends, double[] at)
    {
        // A row of the factor is multiplied by dq/du of the old bend, and divided by that of the new.
        double[] centre = [.. at],
            stretch = [.. at.Select(_ => 1.0)];
        foreach (Softplus bend in Bends)
            bend.ToParameter(bend.FromParameter(at[bend.Index]), out stretch[bend.Index], out _, out _);
        foreach (Softplus bend in bends)
        {
            centre[bend.Index] = bend.FromParameter(at[bend.Index]);
            bend.ToParameter(centre[bend.Index], out double slope, out _, out _);
            stretch[bend.Index] /= slope;
        }

        return new(centre, Factor.Scaled(stretch, null), bends);
    }

    public double[] ToWhitened(ReadOnlySpan<double> parameters)
    {
        double[] y = parameters.ToArray();
        foreach (Softplus bend in Bends)
            y[bend.Index] = bend.FromParameter(y[bend.Index]);
        for (int i = 0; i < y.Length; i++)
        {
            Span<double> row = Factor.Row(i);
            y[i] = (y[i] - Centre[i] - Vectors.Dot(row[..i], y.AsSpan(0, i))) / row[i];
        }

        return y;
    }

    /// <summary>u = centre + L y.</summary>
    public void Colour(ReadOnlySpan<double> whitened, Span<double> bent)
    {
        map.Apply(whitened, bent);
        Vectors.AddScaled(Centre, 1, bent);
    }

    /// <summary>A gradient in y from one in u.</summary>
    public void PullBack(ReadOnlySpan<double> bentGradient, Span<double> gradient) =>
        map.Apply(bentGradient, gradient, transposed: true);
}
