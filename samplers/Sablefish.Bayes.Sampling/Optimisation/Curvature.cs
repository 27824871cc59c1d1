using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Optimisation;

/// <summary>The normal approximation to a density at a point.</summary>
/// <param name="Hessian">Of the negative log density, scaled to a unit diagonal.</param>
/// <param name="Factor">The lower Cholesky factor of its inverse, on the parameters' own scales.</param>
/// <param name="IsPositive">If not, the factor is that of the Hessian with enough added to its diagonal.</param>
/// <param name="Scales">Each parameter's sd with the others held still.</param>
internal sealed record Curvature(Matrix Hessian, Matrix Factor, bool IsPositive, double[] Scales)
{
    /// <summary>The parameters along which the density curves down on one side only. One-sided differences cannot tell.</summary>
    public IReadOnlyList<int> Lopsided { get; private init; } = [];

    /// <summary>From differences of the gradient: central ones, or one-sided for half the cost.</summary>
    public static Curvature At(ILogDensity target, double[] point, double[]? knownScales, bool central)
    {
        int size = point.Length;
        double[] moved = [.. point],
            here = new double[size],
            up = new double[size],
            down = new double[size];
        target.Evaluate(point, here);
        bool Probe(int i, double offset, double[] gradient)
        {
            moved[i] = point[i] + offset;
            bool defined =
                offset != 0 && double.IsFinite(target.Evaluate(moved, gradient) + Vectors.Norm(gradient));
            if (!defined)
                here.CopyTo(gradient, 0);
            moved[i] = point[i];
            return defined;
        }

        Matrix rows = new(size, size);
        List<int> lopsided = [];
        for (int i = 0; i < size; i++)
        {
            double magnitude = Math.Abs(point[i]);
            double step = knownScales is null
                ? 1e-6 * Math.Max(1, magnitude)
                : Math.Max(1e-4 * knownScales[i], 1e-9 * magnitude);
            bool above = Probe(i, step, up),
                below = Probe(i, central || !above ? -step : 0, down);
            double fallAbove = here[i] - up[i];
            double fallBelow = down[i] - here[i];
            if (above && below && Math.Min(fallAbove, fallBelow) <= 1e-3 * Math.Max(fallAbove, fallBelow))
                lopsided.Add(i);
            double width = above && below ? 2 * step : step;
            Vectors.AddScaled(down, 1 / width, rows.Row(i));
            Vectors.AddScaled(up, -1 / width, rows.Row(i));
        }

        double[] scales =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => 1 / Math.Sqrt(Math.Abs(rows[i, i])))
                .Select(scale => scale is > 1e-12 and < 1e12 ? scale : 1),
        ];
        // Nothing is copied that need not be, since a large model's matrices take hundreds of megabytes each.
        Matrix hessian = rows.Scaled(scales, scales, inPlace: true);
        hessian.Symmetrise();

        // A negative curvature is -1 on this diagonal, and no smaller ridge need be tried against that.
        double leastRidge = Enumerable.Range(0, size).Any(i => hessian[i, i] < -0.5) ? 10 : 0;
        for (double ridge = leastRidge; ridge < 1e12; ridge = Math.Max(1e-4, 10 * ridge))
        {
            // Factoring with rows and columns reversed makes the inverse's factor lower triangular too.
            Matrix? upper = hessian.Reverse().ScaleAndShift(1, ridge).UpperCholesky();
            hessian.Reverse().ScaleAndShift(1, -ridge);
            if (upper?.Reverse().InvertLower().Scaled(scales, null, inPlace: true) is Matrix factor)
                return new(hessian, factor, ridge == 0, scales) { Lopsided = lopsided };
        }

        return new(hessian, Matrix.Diagonal(scales), false, scales);
    }

    /// <summary>The parameters that weigh most in the direction of least curvature.</summary>
    public IEnumerable<int> FlattestParameters()
    {
        var eigen = CreateMatrix.DenseOfRowArrays(Hessian.ToRows()).Evd(Symmetricity.Symmetric);
        return Largest(eigen.EigenVectors.Column(0));
    }

    /// <summary>The places of the few elements that weigh most in a direction.</summary>
    public static IEnumerable<int> Largest(IEnumerable<double> direction)
    {
        double[] loadings = [.. direction.Select(Math.Abs)];
        return Enumerable
            .Range(0, loadings.Length)
            .Where(i => loadings[i] > 0.3 * loadings.Max())
            .OrderByDescending(i => loadings[i])
            .Take(5);
    }
}
