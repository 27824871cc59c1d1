using CsCheck;
using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class TransitionTests
{
    [Fact]
    public void LeapfrogRetracesItsStepsWhenTheMomentumIsReversed() =>
        Gen.Select(Gen.Double[-1, 1].Array[3], Gen.Double[-1, 1].Array[3], Gen.Int[1, 20], Gen.Bool)
            .Sample(
                (position, momentum, steps, isWhitened) =>
                {
                    var target = Density(3, LogGammaOfShapeTwo);
                    var point = PhasePoint.At(position, target);
                    momentum.CopyTo(point.Momentum, 0);
                    for (int leg = 0; leg < 2; leg++)
                    {
                        for (int i = 0; i < steps; i++)
                            new Leapfrog(target, isWhitened).Take(point, 0.1);
                        for (int i = 0; i < 3; i++)
                            point.Momentum[i] *= -1;
                    }

                    Assert.All(position.Zip(point.Position), pair =>
                        Assert.Equal(pair.First, pair.Second, tolerance: 1e-12)
                    );
                }
            );

    [Fact]
    public void HalvingTheStepQuartersTheEnergyError()
    {
        var target = Density(1, LogGammaOfShapeTwo);
        double Error(int steps)
        {
            var point = PhasePoint.At([0.1], target);
            point.Momentum[0] = 1;
            double before = point.Energy;
            for (int i = 0; i < steps; i++)
                new Leapfrog(target).Take(point, 1.0 / steps);
            return point.Energy - before;
        }

        Assert.Equal(4, Error(50) / Error(100), tolerance: 0.01);
    }

    [Fact]
    public void AWhitenedStepTurnsAStandardNormalsOrbitExactly() =>
        Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3], Gen.Double[-1.2, 1.2])
            .Sample(
                (position, momentum, step) =>
                {
                    var target = Density(1, StandardNormal);
                    var point = PhasePoint.At([position], target);
                    point.Momentum[0] = momentum;

                    new Leapfrog(target, isWhitened: true).Take(point, step);

                    (double sin, double cos) = Math.SinCos(2 * Math.Atan(step / 2));
                    Assert.Equal(position * cos + momentum * sin, point.Position[0], tolerance: 1e-13);
                    Assert.Equal(momentum * cos - position * sin, point.Momentum[0], tolerance: 1e-13);
                }
            );

    [Theory]
    [InlineData(0.2, 27)]
    [InlineData(0.42, 13)]
    [InlineData(0.85, 7)]
    public void ANormalIsNotOrbitedUnnoticed(double stepSize, double leapfrogs)
    {
        var moves = Walk(Density(200, StandardNormal), stepSize, 400);

        // Without the checks across subtrees these are about 380, 100 and 60.
        Assert.InRange(moves.Average(move => move.Leapfrogs), 0.75 * leapfrogs, 1.25 * leapfrogs);
        Assert.All(moves, move =>
            Assert.InRange(move.Leapfrogs, (1 << move.TreeDepth) - 1, (2 << move.TreeDepth) - 1)
        );
    }

    [Fact]
    public void TheExactMetricMakesACorrelatedNormalAStandardOne()
    {
        var whitened = new WhitenedDensity(
            Density(10, CorrelatedNormal),
            new Geometry(new double[10], CorrelatedFactor(10), [])
        );

        static IEnumerable<int> Lengths(ILogDensity target) =>
            Walk(target, 0.5, 100).Select(move => move.Leapfrogs);
        Assert.Equal(Lengths(Density(10, StandardNormal)), Lengths(whitened));
    }

    [Theory]
    [InlineData(Algorithm.Nuts, 0.4)]
    [InlineData(Algorithm.Nuts, 1.1)]
    [InlineData(Algorithm.Nuts, 0.7, 4)]
    [InlineData(Algorithm.Nuts, 1.1, 0, true)]
    [InlineData(Algorithm.StaticHmc, 0.7)]
    [InlineData(Algorithm.StaticHmc, 0.7, 0, true)]
    public void OneTransitionFromExactDrawsLeavesASkewedTargetAsItWas(
        Algorithm algorithm,
        double stepSize,
        int leastDepth = 0,
        bool isWhitened = false
    )
    {
        const int Chains = 100_000,
            Bins = 20;
        var target = Density(2, LogGammaOfShapeTwo);
        ITransition kernel =
            algorithm == Algorithm.Nuts
                ? new Nuts(new Leapfrog(target, isWhitened), 10) { LeastDepth = leastDepth }
                : new StaticHmc(new Leapfrog(target, isWhitened), 10, time: (0, Math.PI));
        var random = new RandomStream(1, "", "invariance");
        double Exact() => Math.Log(-Math.Log((1 - random.Uniform()) * (1 - random.Uniform())));
        var counts = new int[Bins];
        int moved = 0;
        for (int chain = 0; chain < Chains; chain++)
        {
            var point = PhasePoint.At([Exact(), Exact()], target);
            double before = point.Position[0];
            kernel.Move(point, stepSize, random);
            double x = Math.Exp(point.Position[0]);
            counts[(int)(Bins * (1 - (1 + x) * Math.Exp(-x)))]++;
            if (point.Position[0] != before)
                moved++;
        }

        Assert.InRange(moved, Chains / 2, Chains);
        Assert.InRange(
            counts.Sum(count => Math.Pow(count - Chains / Bins, 2) / (Chains / Bins)),
            0,
            ChiSquared.InvCDF(Bins - 1, 0.9999)
        );
    }

    [Fact]
    public void AWallOfNaNIsADivergenceAndIsNeverCrossed()
    {
        var target = new RawTape(
            Autodiff.Tape.Record(1, x => StandardNormal(x) + 0 * Sqrt(1 - x)).CreatePlayer()
        );
        var (nuts, point, random) = (
            new Nuts(new Leapfrog(target), 10),
            PhasePoint.At([0], target),
            new RandomStream(1, "", "wall")
        );
        int divergences = 0;
        for (int i = 0; i < 500; i++)
        {
            var move = nuts.Move(point, 0.3, random);
            divergences += move.Divergent ? 1 : 0;
            Assert.InRange(point.Position[0], -10, 1);
            Assert.InRange(move.Acceptance, 0, 1);
        }

        Assert.InRange(divergences, 50, 450);
    }

    [Fact]
    public void ATransitionAllocatesNothing()
    {
        var target = new WhitenedDensity(
            Density(10, CorrelatedNormal),
            new Geometry(new double[10], CorrelatedFactor(10), [])
        );
        var (nuts, point, random) = (
            new Nuts(new Leapfrog(target), 10),
            PhasePoint.At(new double[10], target),
            new RandomStream(1, "", "")
        );
        nuts.Move(point, 0.5, random);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 50; i++)
            nuts.Move(point, 0.5, random);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Transition[] Walk(ILogDensity target, double stepSize, int count)
    {
        var random = new RandomStream(1, "", "walk");
        var start = new double[target.Dimension];
        random.FillNormal(start);
        var (nuts, point) = (new Nuts(new Leapfrog(target), 10), PhasePoint.At(start, target));
        return [.. Enumerable.Range(0, count).Select(_ => nuts.Move(point, stepSize, random))];
    }

    /// <summary>Passes NaN on, as a caller's own density might.</summary>
    private sealed class RawTape(Autodiff.TapePlayer player) : ILogDensity
    {
        public int Dimension => 1;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) =>
            player.Evaluate(position, gradient);
    }
}
