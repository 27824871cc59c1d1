using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Models.Tests;

public class LinearSystemTests
{
    [Fact]
    public void TheRecordedSolutionAndItsGradientAgreeWithMathNetAndItsDifferences() =>
        Gen.Int[1, 6]
            .SelectMany(n => Gen.Select(Gen.Const(n), Gen.Double[0, 0.9].Array[n * n + n]))
            .Sample(
                (n, point) =>
                {
                    double Reference(double[] at) =>
                        Matrix<double>
                            .Build.Dense(n, n, (i, j) => (i == j ? 1 : 0) - at[i * n + j] / n)
                            .Solve(Vector<double>.Build.Dense(at[(n * n)..]))
                            .Select((x, i) => (i + 1) * x)
                            .Sum();
                    var tape = Tape.Record(point.Length, x =>
                    {
                        var a = new Var[n, n];
                        for (int i = 0; i < n * n; i++)
                            a[i / n, i % n] = (i / n == i % n ? 1 : 0) - x[i] / n;
                        return Total(
                            LinearSystem
                                .Solve(a, [.. Enumerable.Range(n * n, n).Select(i => x[i])])
                                .Select((solved, i) => (i + 1) * solved)
                        );
                    });
                    double[] gradient = new double[point.Length];

                    Assert.Equal(
                        Reference(point),
                        tape.CreatePlayer().Evaluate(point, gradient),
                        tolerance: 1e-11
                    );
                    for (int i = 0; i < point.Length; i++)
                    {
                        double At(double offset) =>
                            Reference([.. point.Select((x, j) => j == i ? x + offset : x)]);
                        Assert.Equal(
                            (At(1e-6) - At(-1e-6)) / 2e-6,
                            gradient[i],
                            tolerance: 1e-6 * Math.Max(1, Math.Abs(gradient[i]))
                        );
                    }
                },
                iter: 40
            );

    [Fact]
    public void ThePlainSolutionExistsJustWhereTheSpectralRadiusIsBelowOne() =>
        Gen.Double[0.01, 0.65]
            .Array[9]
            .Sample(entries =>
            {
                var p = Matrix<double>.Build.DenseOfRowMajor(3, 3, entries);
                (Matrix<double> a, double radius) = (
                    Matrix<double>.Build.DenseIdentity(3) - p,
                    p.Evd().EigenValues.Max(value => value.Magnitude)
                );
                if (Math.Abs(radius - 1) < 1e-4)
                    return;
                double[] x = [1, 2, 3];

                Assert.Equal(radius < 1, LinearSystem.TrySolve(a.ToRowMajorArray(), x));
                if (radius < 1)
                    Assert.Equal(
                        0,
                        (a * Vector<double>.Build.Dense(x) - Vector<double>.Build.Dense([1, 2, 3])).L2Norm(),
                        tolerance: 1e-9
                    );
            });
}
