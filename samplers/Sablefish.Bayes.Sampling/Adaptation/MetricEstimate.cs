using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>A better geometry, learned from the draws of a warm-up window.</summary>
/// <param name="Geometry">The new geometry.</param>
/// <param name="Change">How far it is from the old one: the root mean square of the log change in scale.</param>
internal sealed record MetricEstimate(Geometry Geometry, double Change)
{
    // The old metric counts for this many draws, which keeps it in the directions that the window did not explore.
    private const double PriorDraws = 10;

    // With more parameters than this for each draw, it pays to work only in the directions that the window has seen.
    private const int LowRankAbove = 4;

    /// <summary>Stan's rule: each parameter's variance, shrunk towards 0.001.</summary>
    public static MetricEstimate FromVariances(IReadOnlyList<double[]> draws)
    {
        double[] Of(int i) => [.. draws.Select(draw => draw[i])];
        int[] all = [.. Enumerable.Range(0, draws[0].Length)];
        double[] sds =
        [
            .. all.Select(i => Math.Sqrt((draws.Count * Moments.Variance(Of(i)) + 5e-3) / (draws.Count + 5))),
        ];
        double[] means = [.. all.Select(i => Moments.Mean(Of(i)))];
        return new(new Geometry(means, Matrix.Diagonal(sds), []), Change: 0);
    }

    /// <summary>
    /// The linear map that brings the target closest to a standard normal in Fisher divergence (Seyboldt et al. 2026): with C
    /// and G the covariances of the draws and of their gradients, Σ G Σ = C. The noise in C and G cancels where the target is
    /// normal, so it needs far fewer draws than C alone.
    /// </summary>
    public static MetricEstimate FromGradients(Geometry old, WindowDraws window)
    {
        int dimension = old.Dimension;
        (Matrix positions, Matrix gradients, double[] centre) = window.Whiten(old);
        Matrix byPosition = positions.Transpose();
        Matrix byGradient = gradients.Transpose();

        // Scales first, so that the shrinkage means the same for a parameter of any size. One that never moved keeps its own.
        double[] scales =
        [
            .. Enumerable
                .Range(0, dimension)
                .Select(i => Math.Sqrt(Vectors.Norm(byPosition.Row(i)) / Vectors.Norm(byGradient.Row(i))))
                .Select(scale => scale is > 1e-10 and < 1e10 ? scale : 1),
        ];
        double[] inverses = [.. scales.Select(scale => 1 / scale)];
        positions = positions.Scaled(null, inverses);
        gradients = gradients.Scaled(null, scales);
        Matrix? covariance =
            dimension > LowRankAbove * positions.Rows
                ? LowRankCovariance(positions, gradients)
                : Covariance(positions, gradients);

        Matrix update = (covariance?.Cholesky() ?? Matrix.Identity(dimension)).Scaled(scales, null);
        double SquaredChange(int i) =>
            Math.Pow(Math.Log(update[i, i]), 2) + Vectors.Dot(update.Row(i)[..i], update.Row(i)[..i]) / 2;
        double change = Math.Sqrt(Enumerable.Range(0, dimension).Average(SquaredChange));
        return new(new Geometry(centre, old.Factor * update, old.Bends), change);
    }

    /// <summary>Σ = A (Aᵀ G A)^(-1/2) Aᵀ, where C = A Aᵀ. Null if a step finds its matrix singular.</summary>
    internal static Matrix? Covariance(Matrix positions, Matrix gradients)
    {
        double weight = 1 / (positions.Rows + PriorDraws);
        Matrix c = (positions.Transpose() * positions).ScaleAndShift(weight, weight * PriorDraws);
        Matrix g = (gradients.Transpose() * gradients).ScaleAndShift(weight, weight * PriorDraws);
        if (c.Cholesky() is not Matrix a)
            return null;
        Matrix transposed = a.Transpose();
        return (transposed * (g * a)).InverseSquareRoot() is Matrix root ? a * root * transposed : null;
    }

    /// <summary>The same Σ, which is the identity outside the span of the draws and their gradients.</summary>
    internal static Matrix? LowRankCovariance(Matrix positions, Matrix gradients)
    {
        // Rows that repeat others, as centred ones must, become 0 in the basis.
        Matrix seen = Matrix.OfRows([.. positions.ToRows(), .. gradients.ToRows()]);
        Matrix products = seen * seen.Transpose();
        double ridge = 1e-10 * Enumerable.Range(0, seen.Rows).Max(i => products[i, i]);
        if (products.ScaleAndShift(1, ridge).Cholesky() is not Matrix factor)
            return null;
        Matrix basis = factor.InvertLower() * seen;
        Matrix onto = basis.Transpose();
        return Covariance(positions * onto, gradients * onto) is Matrix within
            ? (onto * (within.ScaleAndShift(1, -1) * basis)).ScaleAndShift(1, 1)
            : null;
    }
}
