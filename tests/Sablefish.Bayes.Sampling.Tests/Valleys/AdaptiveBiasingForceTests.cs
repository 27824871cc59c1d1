using CsCheck;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Valleys;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class AdaptiveBiasingForceTests
{
    private static Var TwoModes(Var x) =>
        Log(0.8 * Exp(StandardNormal(x)) + 0.2 * Exp(StandardNormal(x - 8)));

    private static double PeakToPeak(double x) => double.Lerp(Math.Log(0.8), Math.Log(0.2), x / 8);

    // A search that has seen draws all the way between two values. By default its nodes are half a unit apart.
    private static AdaptiveBiasingForce Seen(
        Func<Var, Var> logDensity,
        double from,
        double to,
        double[][] first = null
    )
    {
        var search = AdaptiveBiasingForce.Around(
            0,
            first
                ??
                [
                    [-1],
                    [0],
                    [1],
                ]
        );
        return See(search, logDensity, from, to);
    }

    private static AdaptiveBiasingForce See(
        AdaptiveBiasingForce search,
        Func<Var, Var> logDensity,
        double from,
        double to
    )
    {
        double[][] draws =
        [
            .. Enumerable.Range(0, 2001).Select(i => (double[])[from + (to - from) * i / 2000]),
        ];
        search.Learn(new(Density(1, logDensity), draws), new([0], Matrix.Identity(1), []));
        return search;
    }

    [Fact]
    public void ACoordinateThatFollowsTheSearchedOneAddsNoNoiseToTheFill()
    {
        // The second is within 0.01 of twice the first, so the first's own gradient has an sd of 200 at any value.
        var random = new RandomStream(1, "", "");
        var density = Density(2, x => TwoModes(x[0]) + StandardNormal((x[1] - 2 * x[0]) / 0.01));
        double[] Draw(double x) => [x, 2 * x + 0.01 * random.Normal()];
        var search = AdaptiveBiasingForce.Around(
            0,
            [
                [-1, 0],
                [0, 0],
                [1, 0],
            ]
        );

        search.Learn(
            new(density, [.. Enumerable.Range(0, 2001).Select(i => Draw(-7 + 21.0 * i / 2000))]),
            new(
                [0, 0],
                Matrix.OfRows([
                    [1, 0],
                    [2, 0.01],
                ]),
                []
            )
        );

        Assert.All(Seen(TwoModes, -7, 14).Fill().Heights.Zip(search.Fill().Heights), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance: 1e-6)
        );
    }

    [Fact]
    public void TheFillBridgesTwoModesAndLeavesTheTailsTheirShape()
    {
        var search = Seen(TwoModes, -7, 14);
        var fill = search.Fill();

        var filled = Umbrella.Over(Density(1, TwoModes), [fill]);
        Assert.All([0, 1, 2.5, 3, 4, 5, 6, 7, 8], x =>
            Assert.Equal(PeakToPeak(x), filled.Evaluate([x], new double[1]), tolerance: 0.5)
        );
        Assert.All([-40.0, -3, 9, 40], x => Assert.Equal(0, fill.Slope([x])));
        Assert.All(search.Modes.Zip([0, 8]), pair =>
            Assert.Equal(pair.Second, pair.First[0], tolerance: 0.5)
        );
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-1, 0)]
    [InlineData(5, 3)]
    [InlineData(-5, 3)]
    public void TheLowerModeIsLiftedByLessThanItSeemsToNeed(double rise, double lift)
    {
        var fill = Seen(x => Log(Exp(StandardNormal(x)) + Exp(rise + StandardNormal(x - 9))), -7, 14).Fill();

        (double lower, double higher) = rise > 0 ? (0, 9) : (9, 0);
        Assert.Equal(lift, fill.Height([lower]), tolerance: 0.5);
        Assert.Equal(0, fill.Height([higher]), tolerance: 0.2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AShoulderIsBridgedThoughItHasNoValleyToSpeakOf(int side)
    {
        Var Shouldered(Var x) =>
            Log(Exp(StandardNormal(x)) + 0.02 * Exp(StandardNormal((x - 5 * side) / 1.5)));
        var search = Seen(Shouldered, -14.5, 14.5);

        var filled = Umbrella.Over(Density(1, Shouldered), [search.Fill()]);

        Assert.All([0, 1, 2, 3, 4, 5], x =>
            Assert.InRange(filled.Evaluate([side * x], new double[1]), -2, 0.2)
        );
        Assert.Equal(0, search.Fill().Height([-3 * side]));
        Assert.True(See(search, Shouldered, -14.5, 14.5).IsDone);
    }

    [Fact]
    public void NeitherSkewNorAFaintShoulderGetsAFill()
    {
        Var Faint(Var x) => Log(Exp(StandardNormal(x)) + 1e-4 * Exp(StandardNormal((x - 5) / 2)));

        Assert.Null(Seen(LogGammaOfShapeTwo, -14, 4).Fill());
        Assert.Null(Seen(Faint, -7, 14).Fill());
    }

    [Fact]
    public void AModeTooFaintForAnyDrawGetsNoFill() =>
        Assert.Null(
            Seen(x => Log(Exp(StandardNormal(x)) + 1e-6 * Exp(StandardNormal(x - 9))), -7, 14).Fill()
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ChainsThatAlreadyLieInBothModesDoNotBlurTheValley(int chainsInSecond)
    {
        double[] noise = new double[400];
        new RandomStream(1, "modes", "test").FillNormal(noise);

        var fill = Seen(
                TwoModes,
                -7,
                14,
                [.. noise.Select((z, i) => (double[])[i < 100 * chainsInSecond ? z + 8 : z])]
            )
            .Fill();

        Assert.NotNull(fill);
        var filled = Umbrella.Over(Density(1, TwoModes), [fill]);
        Assert.All([0, 1, 2.5, 3, 4, 5, 6, 7, 8], x =>
            Assert.Equal(PeakToPeak(x), filled.Evaluate([x], new double[1]), tolerance: 0.5)
        );
    }

    [Fact]
    public void AFaintModeHidesNoOther()
    {
        var fill = Seen(x => Log(Exp(TwoModes(x)) + 1e-7 * Exp(StandardNormal(x + 10))), -14, 14).Fill();

        Assert.NotNull(fill);
        Assert.Equal(PeakToPeak(4) + 8, fill.Height([4]), tolerance: 0.5);
        Assert.Equal(0, fill.Height([-7]));
    }

    [Fact]
    public void AFaintModeIsVisitedDuringTheSearchButKeepsNoChainAfterIt()
    {
        var search = Seen(x => Log(Exp(StandardNormal(x)) + 1e-6 * Exp(StandardNormal(x - 12))), -7, 14);
        Assert.Equal([0, 12], search.Modes.Select(mode => 2 * Math.Round(mode[0] / 2)));

        while (!search.IsDone)
            search.Windows++;

        Assert.Equal(0, Assert.Single(search.Modes)[0], tolerance: 0.5);
    }

    [Fact]
    public void OneModeEndsTheSearchOnlyOnceBothTailsAreFollowedDownAndSeenAgain()
    {
        Assert.False(See(Seen(StandardNormal, -3, 8), StandardNormal, -3, 8).IsDone);
        Assert.False(Seen(StandardNormal, -8, 8).IsDone);
        Assert.True(See(Seen(StandardNormal, -8, 8), StandardNormal, -8, 8).IsDone);
        Assert.Null(Seen(StandardNormal, -8, 8).Fill());
    }

    [Fact]
    public void ASearchGoesOnWhileItsProfileRisesOrHasAGap()
    {
        var rising = See(Seen(StandardNormal, -8, 8), x => 0.7 * StandardNormal(x), -9, 9);
        var broken = See(See(Seen(StandardNormal, -8, 3), StandardNormal, 6, 8), StandardNormal, 6, 8);

        Assert.False(rising.IsDone);
        Assert.False(broken.IsDone);
    }

    [Fact]
    public void ARiseAtTheEdgeOfWhatIsKnownNeverRepelsTheChains()
    {
        var levelling = Seen(TwoModes, -3, 5.5).Levelling();

        Assert.Equal(levelling.Height([7]), levelling.Height([15]), tolerance: 1e-12);
        Assert.Equal(0, levelling.Height([0]));
    }

    [Fact]
    public void AFillIsNeverNegativeAndItsSlopeIsThatOfItsHeight() =>
        Gen.Select(
                Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 20]).Array[6],
                Gen.Int[-1, 5],
                Gen.Double[0.01, 0.99]
            )
            .Sample(
                (heights, at, part) =>
                {
                    var (fill, x) = (new Umbrella(0, [0, 1, 2, 3, 4, 5], heights), at + part);

                    Assert.InRange(fill.Height([x]), -1e-12, 20 + 1e-12);
                    Assert.Equal(
                        (fill.Height([x + 1e-6]) - fill.Height([x - 1e-6])) / 2e-6,
                        fill.Slope([x]),
                        tolerance: 1e-6
                    );
                }
            );
}
