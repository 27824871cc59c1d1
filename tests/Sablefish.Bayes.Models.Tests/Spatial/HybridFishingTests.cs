using CsCheck;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Autodiff.Vectors;
using Sablefish.Bayes.Models.Spatial;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Models.Tests;

public class HybridFishingTests
{
    private const int Ages = 11,
        Groups = 2;
    private const double MaxF = 1.5;

    /// <summary>The point is the groups' biomass, their M over 4, and each group's selectivity for each fishery.</summary>
    private static Gen<(double[] Point, double[] Catches)> Cases(double leastLog, double mostLog) =>
        Gen.Int[1, 5]
            .SelectMany(fisheries =>
                Gen.Select(
                    Gen.Double[0.05, 1].Array[Groups * (Ages + 1 + fisheries * Ages)],
                    Gen.Frequency(
                        (1, Gen.Const(0.0)),
                        (4, Gen.Double[leastLog, mostLog].Select(Math.Exp))
                    ).Array[fisheries]
                )
            );

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void TheOperationAgreesWithTheStepsWrittenOut(int lanes) =>
        Gen.Select(Cases(-7, 2), Gen.Int[1, 6], Gen.Bool)
            .Sample(
                (sample, steps, sharp) =>
                {
                    (double[] point, double[] catches) = sample;
                    double[] weights = [.. catches.Select((_, i) => 1.0 + i)];
                    (double Value, double[] Gradient) Of(Func<Var, double[], HybridRule, Var> method)
                    {
                        double[] gradient = new double[point.Length];
                        var tape = Tape.Record(point.Length, x =>
                            Sum(method(x, catches, new(steps, MaxF, sharp)) * weights)
                        );
                        return (new TapePlayer(tape, (LaneWidth)lanes).Evaluate(point, gradient), gradient);
                    }

                    var (expected, actual) = (Of(WrittenOut), Of(Fused));

                    Assert.Equal(expected.Value, actual.Value, tolerance: 1e-10 * expected.Value);
                    // Large terms cancel in the slope of a catch that is met, so the value sets the scale too.
                    double size = expected.Gradient.Max(Math.Abs) + expected.Value;
                    Assert.All(expected.Gradient.Zip(actual.Gradient), pair =>
                        Assert.Equal(pair.First, pair.Second, tolerance: 1e-5 * size)
                    );
                },
                iter: 60
            );

    [Fact]
    public void CatchesAreMetWhileTheSummedRateIsBelowAHalf() =>
        Cases(-5, 0.5)
            .Sample(
                (point, catches) =>
                {
                    double[][] result = Replay(point, catches, sharp: false);

                    if (result[0].Sum() < 0.5)
                        Assert.All(catches.Zip(result[1]), pair =>
                            Assert.Equal(pair.First, pair.Second, tolerance: 1e-4 * pair.First)
                        );
                },
                iter: 200
            );

    [Fact]
    public void AnImpossibleCatchStopsAtTheCap() =>
        Gen.Select(Cases(-1, 25), Gen.Bool)
            .Sample(
                (sample, sharp) =>
                {
                    double[][] result = Replay(sample.Point, sample.Catches, sharp);

                    // The smooth cap passes its limit by at most 2e-8, just above it.
                    Assert.All(result[0], f => Assert.InRange(f, 0, MaxF + (sharp ? 0 : 2e-8)));
                    Assert.All(result[1], taken => Assert.InRange(taken, 0, Groups * Ages));
                },
                iter: 200
            );

    private static double[][] Replay(double[] point, double[] catches, bool sharp)
    {
        Var x = Var.Input(1, point.Length),
            result = Fused(x, catches, new(4, MaxF, sharp));
        TapePlayer player = Tape.ForValues([x], [result]).CreatePlayer();
        player.Set(x, point);
        player.Forward();
        return [.. player.Read(result).Chunk(catches.Length)];
    }

    private static Var Part(Var x, int start, int rows, int columns) =>
        x.Arrange(rows, columns, (row, column) => start + row * columns + column);

    private static Var Fused(Var x, double[] catches, HybridRule rule)
    {
        int n = catches.Length;
        Var m = Part(x, Groups * Ages, Groups, 1) / 4,
            selectivity = Part(x, Groups * (Ages + 1), Groups * n, Ages);
        FishingBlock block = new([.. Enumerable.Range(0, n)], [(0, 0), (1, n)]);
        return new(
            new HybridFishing(
                Part(x, 0, Groups, Ages).Node,
                m.Node,
                selectivity.Node,
                ((Var)catches).Node,
                [block],
                rule
            )
        );
    }

    private static Var WrittenOut(Var x, double[] catches, HybridRule rule)
    {
        int n = catches.Length;
        if (catches.Sum() == 0)
            return 0;
        Var biomass = x[..(Groups * Ages)],
            m = x.Arrange(1, Groups * Ages, (_, cell) => Groups * Ages + cell / Ages) / 4;
        Var s = x.Arrange(n, Groups * Ages, (fishery, cell) =>
            Groups * (Ages + 1) + (cell / Ages * n + fishery) * Ages + cell % Ages
        );
        Var fishes = catches.Select(c => c > 0 ? 1.0 : 0).ToArray();
        Var PerRate(Var z) => Dot(Cohorts.MeanNumbers(biomass, Cohorts.Survivors(biomass, z), z), s);
        static Var Capped(Var g, double turn, double limit) =>
            limit + Logistic(-30 * (g - turn)) * (g - limit);

        Var f = fishes * -Log(1 - Capped(catches / (Dot(biomass, s) + catches), 0.7, 0.7));
        for (int step = 0; step < rule.Steps; step++)
        {
            Var fishing = Multiply(f, s),
                ratio = catches.Sum() / Sum(f * PerRate(m + fishing)),
                g = catches / PerRate(m + ratio * fishing);
            f = fishes * (rule.SharpCap ? Min(g, MaxF) : Capped(g, 0.7 * MaxF, MaxF));
        }

        return Stack(f, f * PerRate(m + Multiply(f, s)));
    }
}
