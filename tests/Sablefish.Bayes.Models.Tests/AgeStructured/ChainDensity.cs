using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Testing;

internal static class ChainDensity
{
    /// <summary>At a point of the parameters: the map comes back, its Jacobian is the stated one, and the density is the point's times that.</summary>
    public static void AssertIs(double logDensity, SamplingCoordinates coordinates, double[] point)
    {
        double[] moved = coordinates.FromParameters([point])[0];
        double[] back = [.. moved];
        double logJacobian = coordinates.CreateToParameters()(back);

        Assert.All(point.Zip(back), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
        Assert.Equal(LogJacobianByDifferences(coordinates, moved), logJacobian, 1e-5);
        double expected = logDensity + logJacobian;
        Assert.Equal(
            expected,
            coordinates.CreateDensity().Evaluate(moved, new double[point.Length]),
            1e-9 * (1000 + Math.Abs(expected))
        );
    }

    private static double LogJacobianByDifferences(SamplingCoordinates coordinates, double[] at)
    {
        const double Step = 1e-5;
        double[][] Nudged(double step) =>
            coordinates.ToParameters(
                at.Select((_, i) => at.Select((x, j) => j == i ? x + step : x).ToArray())
            );
        double[][] above = Nudged(Step);
        double[][] below = Nudged(-Step);
        return Math.Log(
            Matrix<double>
                .Build.Dense(at.Length, at.Length, (i, j) => (above[j][i] - below[j][i]) / (2 * Step))
                .Determinant()
        );
    }
}
