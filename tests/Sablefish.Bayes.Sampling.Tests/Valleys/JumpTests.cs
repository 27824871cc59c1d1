using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Sampling.Valleys;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class JumpTests
{
    // 70% of the mass lies about 8 with an sd of 1, and 30% about -12 with an sd of 1.5. No trajectory crosses between them.
    private static Var TwoModes(Var x) =>
        Log(0.7 * Exp(StandardNormal(x[0] - 8)) + 0.3 / 1.5 * Exp(StandardNormal((x[0] + 12) / 1.5)))
        + StandardNormal(x[1]);

    private static SamplingTarget Jumping(bool bent)
    {
        SamplingTarget plain = Target(2, TwoModes) with
        {
            Start = [8, 0],
            Bends = bent ? [new(0, Knee: 0, Rate: 0.02)] : [],
        };
        SamplingCoordinates coordinates = SamplingCoordinates.Of(plain) with
        {
            Settled = [0],
            CreateJump = () => new Mirror(),
        };
        return plain with { Coordinates = _ => coordinates };
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task JumpsGiveEachModeItsMass(bool bent)
    {
        FitResult fit = await Sample(Jumping(bent), new() { Draws = 4000 });

        double[] isLesser = [.. fit.Draws.Column("x1").Select(x => x < 0 ? 1.0 : 0)];
        VariableSummary share = Convergence.Summarise(isLesser, 4);
        Assert.True(fit.Verdict.Converged);
        Near(0.3, share.Mean, share.McseMean, "the lesser mode's share");
        HasMoments(fit.Draws["x2"], 0, 1, "x2");
    }

    [Fact]
    public async Task TheDrawsDependNeitherOnThreadsNorOnAnInterruption()
    {
        Store store = new(null);

        FitResult whole = await Sample(Jumping(bent: true), new(), threads: 1, store);
        FitResult resumed = await Sample(Jumping(bent: true), new(), threads: 2, new Store(store.States[1]));

        Assert.Equal(whole.Draws.Column("x1"), resumed.Draws.Column("x1"));
    }

    // It stretches as it goes, and is offered twice as often on the way there as on the way back.
    private sealed class Mirror : IJump
    {
        public double? Propose(double[] point, RandomStream random)
        {
            bool isBack = point[0] < 0;
            if (isBack && random.Uniform() < 0.5)
                return null;
            point[0] = isBack ? point[0] / -1.5 : point[0] * -1.5;
            return (isBack ? -1 : 1) * Math.Log(0.5 * 1.5);
        }
    }
}
