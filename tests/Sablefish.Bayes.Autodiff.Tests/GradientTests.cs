using CsCheck;
using Sablefish.Bayes.Autodiff.Vectors;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Autodiff.Tests;

public class GradientTests
{
    private static readonly Gen<double[]> Points = Gen.Double[-1, 1].Array[RandomFunction.Dimension];

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void EveryOperationAgreesWithFiniteDifferencesAtEveryVectorWidth(int lanes) =>
        Gen.Select(Gen.Int, Points)
            .Sample(
                (seed, point) =>
                    MatchesDifferences(new TapePlayer(RandomFunction.Record(seed), (LaneWidth)lanes), point),
                iter: 150
            );

    [Fact]
    public void FusedKernelsGiveTheSameBits() =>
        Gen.Select(Gen.Int, Points, Points)
            .Sample(
                (seed, first, second) =>
                {
                    var tape = RandomFunction.Record(seed);
                    TapePlayer plain = tape.CreatePlayer(),
                        fused = tape.CreatePlayer();
                    double[] expected = new double[first.Length],
                        actual = new double[first.Length];
                    // What an earlier replay left in memory must not matter.
                    fused.Evaluate(first, actual);
                    fused.Fuse();
                    foreach (var point in new[] { second, first })
                    {
                        Assert.Equal(plain.Evaluate(point, expected), fused.Evaluate(point, actual));
                        Assert.Equal(expected, actual);
                    }
                },
                iter: 25
            );

    [Fact]
    public void ChoicesPassTheGradientToTheSideChosen()
    {
        static Var Choices(Var a, Var b) => Min(a, b) + 10 * Max(a, b) + 100 * Select(a, Square(b), a);
        var player = Tape.Record(4, x => Sum(Choices(x[..2], x[2..]))).CreatePlayer();
        var gradient = new double[4];

        double value = player.Evaluate([1, -2, 3, -5], gradient);

        Assert.Equal(1 - 5 + 10 * (3 - 2) + 100 * (9 - 2), value);
        Assert.Equal([1, 10 + 100, 10 + 600, 1], gradient);
    }

    [Fact]
    public void ProductsHaveTheirTextbookValues()
    {
        var x = Var.Input(2, 3);
        Var product = Multiply(
                x,
                new double[,]
                {
                    { 1, 0 },
                    { 2, 1 },
                    { 0, 3 },
                }
            ),
            dots = Dot(x, x),
            shifted = ShiftSegments(x[..], 3, 9);
        var player = Tape.ForValues([x], [product, dots, shifted]).CreatePlayer();

        player.Set(x, [1, 2, 3, 4, 5, 6]);
        player.Forward();

        Assert.Equal([5, 11, 14, 23], player.Read(product));
        Assert.Equal([14, 32, 32, 77], player.Read(dots));
        Assert.Equal([9, 1, 5, 9, 4, 11], player.Read(shifted));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void BandedProductsAndGathersOfAnyShapeAgreeWithPlainLoops(int lanes) =>
        Gen.Select(Gen.Int[1, 14], Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int)
            .Sample(
                (rows, inner, columns, seed) =>
                {
                    var random = new Random(seed);
                    double[] point = [.. Enumerable.Range(0, rows * inner).Select(_ => random.NextDouble())];
                    double[] weights =
                    [
                        .. Enumerable.Range(0, rows * columns).Select(_ => random.NextDouble()),
                    ];
                    var band = new double[inner, columns];
                    double expected = 0;
                    var slopes = new double[point.Length];
                    for (int k = 0; k < inner; k++)
                    {
                        for (int j = Math.Max(0, k - 5); j < Math.Min(columns, k + 3); j++)
                        {
                            band[k, j] = random.NextDouble();
                            for (int i = 0; i < rows; i++)
                            {
                                expected += point[i * inner + k] * band[k, j] * weights[i * columns + j];
                                slopes[i * inner + k] += band[k, j] * weights[i * columns + j];
                            }
                        }
                    }

                    var tape = Tape.Record(point.Length, x =>
                        Dot(Multiply(x.Arrange(rows, inner, (i, k) => i * inner + k), band)[..], weights)
                    );
                    var gradient = new double[point.Length];

                    Assert.Equal(
                        expected,
                        new TapePlayer(tape, (LaneWidth)lanes).Evaluate(point, gradient),
                        1e-10
                    );
                    Assert.All(slopes.Zip(gradient), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
                },
                iter: 100
            );

    [Fact]
    public void WhatIsRepeatedIsWorkedOutOnceAndKeepsItsWholeGradient()
    {
        static Var Term(Var x, double last) => Exp(x[1..] * new[] { 1, last });
        static int Operations(Tape tape) => tape.Schedule.Regions.Sum(region => region.Operations.Count);
        var repeated = Tape.Record(3, x => Sum(Stack(Term(x, 2) * Term(x, 2), Term(x, 2))));
        var different = Tape.Record(3, x => Sum(Stack(Term(x, 2) * Term(x, 3), Term(x, 4))));
        var gradient = new double[3];

        Assert.Equal(4, repeated.CreatePlayer().Evaluate([0, 0, 0], gradient));
        Assert.Equal([0, 3, 6], gradient);
        Assert.Equal(4, different.CreatePlayer().Evaluate([0, 0, 0], gradient));
        Assert.Equal([0, 3, 9], gradient);
        Assert.True(Operations(repeated) <= Operations(different) - 3);
    }

    [Fact]
    public void LinkedRowsHaveTheirTextbookValues()
    {
        var x = Var.Input(2, 3);
        Var products = RowProducts(3, x, x, [new(0, 0, 1), new(2, 1, 1), new(0, 0, 0)]);
        Var multiples = RowMultiples(1, x, x, [new(0, 4, 0), new(0, 1, 1)]),
            shifted = ShiftSegments(x, 3, 0);
        var player = Tape.ForValues([x], [products, multiples, shifted]).CreatePlayer();

        player.Set(x, [1, 2, 3, 4, 5, 6]);
        player.Forward();

        Assert.Equal([5, 14, 27, 0, 0, 0, 16, 25, 36], player.Read(products));
        Assert.Equal([13, 20, 27], player.Read(multiples));
        Assert.Equal([0, 1, 5, 0, 4, 11], player.Read(shifted));
    }

    [Fact]
    public void AConstantOrABareArgumentIsAFunctionToo()
    {
        double[] gradient = [7];

        Assert.Equal(3, Tape.Record(1, _ => 3).CreatePlayer().Evaluate([5], gradient));
        Assert.Equal(0, gradient[0]);
        Assert.Equal(5, Tape.Record(1, x => x).CreatePlayer().Evaluate([5], gradient));
        Assert.Equal(1, gradient[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AGradientAllocatesNothing(bool fused)
    {
        var player = RandomFunction.Record(1).CreatePlayer();
        double[] point = new double[RandomFunction.Dimension],
            gradient = new double[RandomFunction.Dimension];
        if (fused)
            player.Fuse();
        player.Evaluate(point, gradient);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 100; i++)
            player.Evaluate(point, gradient);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void MistakesAreCaughtWhileRecording()
    {
        Var stray = default;
        Tape.Record(3, x => Sum(stray = x));

        Assert.Contains(
            "1 x 3 and 1 x 2",
            Assert.Throws<ArgumentException>(() => Tape.Record(3, x => Sum(x + x[..2]))).Message
        );
        Assert.Contains("scalar", Assert.Throws<ArgumentException>(() => Tape.Record(3, x => x)).Message);
        Assert.Contains(
            "another recording",
            Assert.Throws<ArgumentException>(() => Tape.Record(3, x => Dot(x, stray))).Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => Tape.Record(3, x => x[3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Tape.Record(3, x => Sum(x.Row(1))));
    }

    [Fact]
    public void RecordedCodeHasNoWayToBranchOnAValue() =>
        Assert.DoesNotContain(typeof(Var).GetMethods(), method =>
            method.IsSpecialName && (method.ReturnType == typeof(bool) || method.ReturnType == typeof(double))
        );

    private static void MatchesDifferences(TapePlayer player, double[] point)
    {
        double[] gradient = new double[point.Length],
            ignored = new double[point.Length];
        player.Evaluate(point, gradient);
        for (int i = 0; i < point.Length; i++)
        {
            double At(double offset) =>
                player.Evaluate([.. point.Select((x, j) => j == i ? x + offset : x)], ignored);
            const double Step = 1e-5;
            double difference = (8 * (At(Step) - At(-Step)) - (At(2 * Step) - At(-2 * Step))) / (12 * Step);
            Assert.Equal(difference, gradient[i], tolerance: 1e-7 * Math.Max(1, Math.Abs(difference)));
        }
    }
}
