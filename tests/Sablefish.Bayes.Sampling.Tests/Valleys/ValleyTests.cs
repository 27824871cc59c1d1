using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Fitting;
using Sablefish.Bayes.Sampling.Valleys;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>Fits whose chains cross valleys between modes.</summary>
public class ValleyTests
{
    // Along each of the first two coordinates, 30% of the mass lies in a second mode at 9.
    private static Var TwoValleys(Var x) =>
        Sum(Log(0.7 * Exp(-0.5 * Square(x[..2])) + 0.3 * Exp(-0.5 * Square(x[..2] - 9))))
        + StandardNormal(x[2..]);

    private static SamplingTarget Hinted(Func<Var, Var> logDensity, params int[] hints)
    {
        SamplingTarget plain = Target(4, logDensity);
        return plain with { Coordinates = _ => SamplingCoordinates.Of(plain) with { ModeHints = hints } };
    }

    [Fact]
    public async Task AfterTheLastSearchChainsLieOnBothSidesOfEveryValley()
    {
        SamplingTarget target = Hinted(TwoValleys, 0, 1, 2);
        foreach (int seed in Enumerable.Range(1, 6))
        {
            Store store = new(null);
            FitResult fit = await Sample(target, new() { Seed = seed }, store: store);

            FitState searched = store
                .States.Select(bytes => Checkpoint.Read(bytes, target))
                .First(state => state.Windows.Contains(WarmupPlan.Settling));
            Assert.True(fit.Verdict.Converged);
            foreach (int i in (int[])[0, 1])
            {
                Assert.InRange(searched.Chains.Count(chain => chain.Position[i] > 4.5), 1, 3);
                HasMoments(fit.Draws[$"x{i + 1}"], 0.3 * 9, Math.Sqrt(1 + 0.3 * 0.7 * 81), $"x{i + 1}");
            }
        }
    }

    [Fact]
    public async Task AValleyIsFoundAfterTheSearchOfACoordinateThatItIsCorrelatedWith()
    {
        // The second coordinate is skewed, so the first search leaves its mean gradient far from 0.
        SamplingTarget target = Hinted(
            x =>
                Log(0.7 * Exp(StandardNormal(x[0])) + 0.3 * Exp(StandardNormal(x[0] - 9)))
                + LogGammaOfShapeTwo(x[1])
                + StandardNormal((x[2] - x[0] - 3 * x[1]) / 0.5)
                + StandardNormal(x[3]),
            1,
            0
        );
        foreach (int seed in Enumerable.Range(1, 6))
        {
            FitResult fit = await Sample(target, new() { Seed = seed });

            Assert.True(fit.Verdict.Converged);
            HasMoments(fit.Draws["x1"], 0.3 * 9, Math.Sqrt(1 + 0.3 * 0.7 * 81), "x1");
        }
    }

    [Fact]
    public async Task ANarrowModeThatChainsFallIntoFromTheSideIsNotTakenForATail()
    {
        // It has a quarter of the mass, and lies off the line of the search, so the slopes on the way there say nothing of it.
        double[] away = [6, 2, 0, -4.0 / 3];
        SamplingTarget target = Hinted(
            x =>
                Log(
                    0.75 * Exp(StandardNormal(x))
                        + 0.25 / Math.Pow(0.5, 4) * Exp(StandardNormal((x - away) / 0.5))
                ),
            0
        );
        foreach (int seed in Enumerable.Range(1, 10))
        {
            FitResult fit = await Sample(target, new() { Seed = seed, Draws = 1000 });

            HasMoments(fit.Draws["x1"], 0.25 * 6, Math.Sqrt(0.75 + 0.25 * 0.25 + 0.75 * 0.25 * 36), "x1");
        }
    }

    [Fact]
    public async Task OneChainCannotShowThatItCrossesAValley()
    {
        var refusal = await Assert.ThrowsAsync<SamplingException>(() =>
            Sample(Hinted(TwoValleys, 0), new() { Chains = 1 })
        );

        Assert.Contains("along x1", refusal.Message);
        Assert.Contains("at least 2", refusal.Message);
    }

    [Fact]
    public async Task AfterDivergencesTheMetricIsLearnedFromTheFilledDensity()
    {
        // The density ends without warning along the last coordinate, so steps of any length diverge there.
        SamplingTarget target = Hinted(x => TwoValleys(x) + 1e-9 * Log(2.5 - x[3]), 0, 1);
        Store store = new(null);

        FitResult fit = await Sample(target, new(), store: store);

        FitState[] states = [.. store.States.Select(bytes => Checkpoint.Read(bytes, target))];
        int raised = Array.FindIndex(states, state => state.Raises == 1);
        Assert.Equal(states[raised - 1].Geometry.Factor.ToRows(), states[raised].Geometry.Factor.ToRows());
        Assert.Equal([WarmupPlan.Settling, WarmupPlan.Last], states[raised].Windows);
        HasMoments(fit.Draws["x1"], 0.3 * 9, Math.Sqrt(1 + 0.3 * 0.7 * 81), "x1");
    }

    [Fact]
    public async Task AChainThatComesUponAFarHigherModeTakesTheFitThere()
    {
        // A shallow dip, and then a rise to a mode with e^30 times the mass. No climb from near the first gets over the dip.
        SamplingTarget target = Target(3, x =>
            Log(Exp(StandardNormal(x[0])) + Exp(30 + StandardNormal(x[0] - 10.5))) + StandardNormal(x[1..])
        ) with
        {
            SingleClimb = true,
        };
        Store store = new(null);

        FitResult fit = await Sample(target, new(), store: store);

        Assert.Equal(0, ModeFinder.Find(target, 1, default).Position[0], tolerance: 1e-3);
        Assert.Equal(10.5, fit.Mode.Position[0], tolerance: 1e-3);
        Assert.Contains("led to this mode", fit.Notes[0]);
        Assert.True(fit.Verdict.Converged);
        HasMoments(fit.Draws["x1"], 10.5, 1, "x1");
        FitResult resumed = await Sample(target, new(), store: new Store(store.States[^1]));
        Assert.Equal(fit.Notes, resumed.Notes);
        Assert.Equal(fit.Draws.Column("x1"), resumed.Draws.Column("x1"));
    }

    [Fact]
    public void AChainStuckInAFillGivesUpAndCanBeCancelled()
    {
        // One draw in 500 million would be kept.
        Umbrella everywhere = new(0, [-1, 0, 1], [20, 20, 20]);
        WhitenedDensity density = new(Density(1, StandardNormal), new([0], Matrix.Identity(1), []));
        bool TrySample(CancellationToken cancellation) =>
            new Chain([0], new(1, "", "stuck")).TrySample(
                new(density, new(density), new Nuts(new Leapfrog(density), 10)),
                stepSize: 1,
                [everywhere],
                count: 1,
                (_, _) => Assert.Fail("A draw was kept."),
                cancellation
            );

        Assert.False(TrySample(CancellationToken.None));
        Assert.Throws<OperationCanceledException>(() => TrySample(new(canceled: true)));
    }
}
