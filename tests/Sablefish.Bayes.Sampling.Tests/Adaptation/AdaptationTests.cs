using CsCheck;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Ridges;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class AdaptationTests
{
    [Fact]
    public void AThousandIterationsHaveStansWindows()
    {
        int end = 0;

        Assert.Equal(
            [100, 150, 250, 450, 950, 1000],
            WarmupPlan.Fixed(1000).Select(window => end += window.Iterations).ToArray()
        );
        Assert.Equal([25, 50, 100, 200, 500, 0], WarmupPlan.Fixed(1000).Select(window => window.Kept));
    }

    [Fact]
    public void EveryWarmupHasItsLengthAndEndsOnTheStepSizeAlone() =>
        Gen.Int[0, 5000]
            .Sample(length =>
            {
                var windows = WarmupPlan.Fixed(length);

                Assert.Equal(length, windows.Sum(window => window.Iterations));
                Assert.Equal(0, windows[^1].Kept);
                Assert.All(windows, window => Assert.InRange(window.Kept, 0, window.Iterations));
            });

    [Fact]
    public void DualAveragingKeepsTheAverageAndNotTheLastTrial()
    {
        var tuner = new DualAveraging(1, 0.8);
        var random = new RandomStream(1, "", "");
        // Acceptance is 0.8 at a step of 0.2, seen through noise.
        for (int i = 0; i < 3000; i++)
            tuner.Learn(random.Uniform() < 1 - tuner.StepSize ? 1 : 0);

        Assert.Equal(0.2, tuner.AveragedStepSize, tolerance: 0.03);
        Assert.NotEqual(tuner.StepSize, tuner.AveragedStepSize);
    }

    [Fact]
    public void DrawsAndGradientsGiveANormalsCovarianceFromPointsOfAnyDistribution()
    {
        const int Dimension = 5;
        var random = new RandomStream(1, "", "");
        double[] Point() =>
            [.. Enumerable.Range(0, Dimension).Select(i => Scale(i, Dimension) * 5 * random.Uniform())];
        double[][] points = [.. Enumerable.Range(0, 20_000).Select(_ => Point())];
        var identity = new Geometry(new double[Dimension], Matrix.Identity(Dimension), []);

        var factor = MetricEstimate
            .FromGradients(identity, new(Density(Dimension, CorrelatedNormal), points))
            .Geometry.Factor;

        // All that is left is the shrinkage, 10 parts in 20,000.
        var exact = CorrelatedFactor(Dimension);
        for (int i = 0; i < Dimension; i++)
        {
            for (int j = 0; j < Dimension; j++)
                Assert.Equal(exact[i, j], factor[i, j], tolerance: 0.02 * Scale(i, Dimension));
        }
    }

    [Fact]
    public void WithFewDrawsOfManyParametersTheLowRankMetricIsTheDenseOne()
    {
        var random = new RandomStream(1, "", "");
        double[] Row(int _) => [.. Enumerable.Range(0, 100).Select(_ => 2 * random.Normal())];
        Matrix positions = Matrix.OfRows([.. Enumerable.Range(0, 12).Select(Row)]);
        Matrix gradients = Matrix.OfRows([
            .. Enumerable.Range(0, 11).Select(Row),
            positions.Row(0).ToArray(),
        ]);

        double[][] lowRank = MetricEstimate.LowRankCovariance(positions, gradients).ToRows();

        double[][] dense = MetricEstimate.Covariance(positions, gradients).ToRows();
        Assert.All(dense.SelectMany(row => row).Zip(lowRank.SelectMany(row => row)), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance: 1e-5)
        );
    }

    [Fact]
    public void ACoordinateWhoseGradientNeverChangesKeepsItsScale()
    {
        var random = new RandomStream(1, "", "");
        double[][] points =
        [
            .. Enumerable.Range(0, 200).Select(_ => new[] { 500 + random.Normal(), random.Normal(), 3 }),
        ];
        var window = new WindowDraws(Density(3, x => StandardNormal(x[1..]) - Max(x[0], -x[0])), points);

        var bent = SoftplusSearch.Improve(new(new double[3], Matrix.Identity(3), []), window);
        var factor = MetricEstimate.FromGradients(bent, window).Geometry.Factor;

        Assert.All(Enumerable.Range(0, 3), i => Assert.InRange(Math.Abs(factor[i, i]), 0.1, 10));
    }

    [Fact]
    public void ABendHasAnInverseAndTheRightDerivatives() =>
        Gen.Select(
                Gen.Double[-30, 30],
                Gen.Double[-2, 2],
                Gen.OneOf(Gen.Double[0.2, 3], Gen.Double[-3, -0.2])
            )
            .Sample(
                (u, knee, rate) =>
                {
                    const double Step = 1e-4;
                    var bend = new Softplus(0, knee, rate) { Limit = 10.00123 };
                    double q = bend.ToParameter(
                        u,
                        out double slope,
                        out double logJacobian,
                        out double jacobianGradient
                    );
                    double rise =
                        bend.ToParameter(u + Step, out _, out double above, out _)
                        - bend.ToParameter(u - Step, out _, out double below, out _);

                    Assert.Equal(u, bend.FromParameter(q), tolerance: 1e-9);
                    Assert.Equal(rise / (2 * Step), slope, tolerance: 1e-6);
                    Assert.Equal(Math.Log(slope * rate), logJacobian, tolerance: 1e-9);
                    Assert.Equal((above - below) / (2 * Step), jacobianGradient, tolerance: 1e-6);
                    Assert.Equal(3 * slope + jacobianGradient, bend.Pull(q, 3).Gradient, tolerance: 1e-8);
                }
            );

    [Fact]
    public void OnlySkewedParametersAreBentAndEachTowardsItsLightTail()
    {
        var random = new RandomStream(1, "", "");
        double LogExponential() => Math.Log(-Math.Log(1 - random.Uniform()));
        double[][] draws =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(_ => new[] { LogExponential(), random.Normal(), -LogExponential() }),
        ];
        var window = new WindowDraws(
            Density(3, x => x[0] - Exp(x[0]) + StandardNormal(x[1]) - x[2] - Exp(-x[2])),
            draws
        );

        var bends = SoftplusSearch.Improve(new(new double[3], Matrix.Identity(3), []), window).Bends;

        Assert.Equal([(0, 1), (2, -1)], bends.Select(bend => (bend.Index, Math.Sign(bend.Rate))));
    }

    [Fact]
    public void ARidgeOfTwoParametersIsStraightenedOnceAndABendThatDoesHarmIsTakenOut()
    {
        // The second is within 0.02 of exp(0.3 x) / 0.3 of the first. The third is a plain normal.
        var random = new RandomStream(1, "", "");
        double[] Draw(double x) => [x, Math.Exp(0.3 * x) / 0.3 + 0.02 * random.Normal(), random.Normal()];
        var window = new WindowDraws(
            Density(3, x =>
                StandardNormal(x[0])
                + StandardNormal((x[1] - Exp(0.3 * x[0]) / 0.3) / 0.02)
                + StandardNormal(x[2])
            ),
            [.. Enumerable.Range(0, 1000).Select(_ => Draw(random.Normal()))]
        );
        Geometry Fitted(Geometry geometry) => MetricEstimate.FromGradients(geometry, window).Geometry;
        double Stiffness(Geometry geometry) =>
            window.Whiten(geometry).Gradients.ToRows().Average(row => row.Sum(slope => slope * slope));
        Geometry before = Fitted(new(new double[3], Matrix.Identity(3), [new(2, 0, 2)]));

        Geometry after = Fitted(SoftplusSearch.Improve(before, window));

        Assert.DoesNotContain(after.Bends, bend => bend.Index == 2);
        Assert.InRange(Stiffness(after), 0, Stiffness(before) / 2);
    }

    [Fact]
    public void MatrixFactorsAgreeWithMathNet() =>
        Gen.Select(Gen.Int[1, 160], Gen.Int)
            .Sample(
                (size, seed) =>
                {
                    var random = new RandomStream(seed, "", "");
                    var root = new Matrix(size + 3, size);
                    for (int i = 0; i < root.Rows; i++)
                        random.FillNormal(root.Row(i));
                    var matrix = (root.Transpose() * root).ScaleAndShift(1, 0.1);
                    static MathNet.Numerics.LinearAlgebra.Matrix<double> Theirs(Matrix ours) =>
                        MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(ours.ToRows());
                    var x = Theirs(root).Row(0);
                    var mapped = new double[size];
                    var pulled = new double[size];
                    new TriangularMap(matrix.Cholesky()).Apply(x.ToArray(), mapped);
                    new TriangularMap(matrix.Cholesky()).Apply(x.ToArray(), pulled, transposed: true);

                    var factor = Theirs(matrix).Cholesky().Factor;
                    Assert.InRange((Theirs(matrix.Cholesky()) - factor).FrobeniusNorm(), 0, 1e-10);
                    Assert.InRange(
                        (Theirs(matrix.Cholesky().InvertLower()) - factor.Inverse()).FrobeniusNorm(),
                        0,
                        1e-10
                    );
                    Assert.InRange(
                        (
                            Theirs(matrix.InverseSquareRoot()).Power(2) - Theirs(matrix).Inverse()
                        ).FrobeniusNorm(),
                        0,
                        1e-4
                    );
                    Assert.InRange(
                        (factor * x - MathNet.Numerics.LinearAlgebra.CreateVector.Dense(mapped)).L2Norm(),
                        0,
                        1e-4
                    );
                    Assert.InRange(
                        (x * factor - MathNet.Numerics.LinearAlgebra.CreateVector.Dense(pulled)).L2Norm(),
                        0,
                        1e-4
                    );
                    Assert.Null(matrix.ScaleAndShift(-1, 0).Cholesky());
                },
                iter: 30
            );
}
