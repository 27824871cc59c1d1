using CsCheck;
using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Walls;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class WalnutsTests
{
    // Each exp(30 x) is Gamma(1/30, 1): an exponential tail on the left, and a wall at about 0.
    private static Var Walled(Var x) => Sum(x - Exp(30 * x));

    private static double Share(double x) =>
        x < -0.5
            ? Math.Exp(x) / MathNet.Numerics.SpecialFunctions.Gamma(1 + 1.0 / 30)
            : Gamma.CDF(1.0 / 30, 1, Math.Exp(30 * x));

    [Fact]
    public void TheOppositeStepUndoesAnyThatIsTaken()
    {
        int splits = 0;
        Gen.Select(Gen.Double[-0.6, 0].Array[2], Gen.Double[-1, 3].Array[2], Gen.Double[0.1, 1])
            .Sample(
                (position, momentum, step) =>
                {
                    var target = Density(2, Walled);
                    var (splitter, point) = (
                        new Walnuts(new(target, isWhitened: true)),
                        PhasePoint.At(position, target)
                    );
                    momentum.CopyTo(point.Momentum, 0);

                    Stride there = splitter.Take(point, step);

                    if (there == Stride.OneWay)
                        return;
                    if (there == Stride.Split)
                        Interlocked.Increment(ref splits);
                    Assert.Equal(there, splitter.Take(point, -step));
                    Assert.All(position.Zip(point.Position), pair =>
                        Assert.Equal(pair.First, pair.Second, tolerance: 1e-8)
                    );
                },
                iter: 500
            );
        Assert.InRange(splits, 50, 500);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TransitionsFromExactDrawsLeaveAWalledTargetAsItWasAndNoneDiverges(bool isStatic)
    {
        const int Chains = 40_000,
            Bins = 20;
        var target = Density(2, Walled);
        Walnuts walnuts = new(new(target, isWhitened: true));
        ITransition splitting = isStatic ? new StaticHmc(walnuts, 10, time: (1, 3)) : new Nuts(walnuts, 10);
        var plain = new Nuts(new Leapfrog(target), 10);
        var random = new RandomStream(1, "", "walled");
        var gamma = new Gamma(1 + 1.0 / 30, 1, new Random(1));
        double Exact() => Math.Log(gamma.Sample()) / 30 + Math.Log(1 - random.Uniform());
        var counts = new int[Bins];
        int plainDivergences = 0;
        int irreversible = 0;
        for (int chain = 0; chain < Chains; chain++)
        {
            var point = PhasePoint.At([Exact(), Exact()], target);
            for (int move = 0; move < 2; move++)
            {
                Transition made = splitting.Move(point, 0.5, random);
                Assert.False(made.Divergent);
                irreversible += made.Irreversible ? 1 : 0;
            }

            counts[Math.Min(Bins - 1, (int)(Bins * Share(point.Position[0])))]++;
            if (plain.Move(point, 0.5, random).Divergent)
                plainDivergences++;
        }

        // Trajectories that end at an irreversible step are common here, so they would show in the counts if they did harm.
        Assert.InRange(irreversible, Chains / 10, 2 * Chains);
        Assert.InRange(plainDivergences, Chains / 10, Chains);
        Assert.InRange(
            counts.Sum(count => Math.Pow(count - Chains / Bins, 2) / (Chains / Bins)),
            0,
            ChiSquared.InvCDF(Bins - 1, 0.9999)
        );
    }

    [Fact]
    public async Task AFitCountsTheDrawsThatMetAnIrreversibleStep()
    {
        SamplerOptions options = new() { Draws = 300 };

        FitResult walled = await Sample(Target(2, Walled) with { HasWalls = true }, options);
        FitResult plain = await Sample(Target(2, Walled), options);

        Assert.InRange(walled.Statistics.IrreversibleDraws, 1, walled.Draws.Count);
        Assert.Equal(0, plain.Statistics.IrreversibleDraws);
    }

    [Fact]
    public void ACliffThatNoSplitCanFollowIsStillADivergence()
    {
        var target = Density(1, x => StandardNormal(x) + Select(x - 1, 0 * x - 1e6, 0 * x));
        var (nuts, point, random) = (
            new Nuts(new Walnuts(new(target, isWhitened: true)), 10),
            PhasePoint.At([0], target),
            new RandomStream(1, "", "cliff")
        );

        Assert.InRange(Enumerable.Range(0, 200).Count(_ => nuts.Move(point, 0.3, random).Divergent), 20, 180);
    }
}
