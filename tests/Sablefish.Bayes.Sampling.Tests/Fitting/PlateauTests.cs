using MathNet.Numerics;
using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class PlateauTests
{
    // A narrow peak holds most of the mass. Beside it the likelihood is level, and only a vague prior ends the tail.
    private static Var PeakAndPlateau(Var x) =>
        Log(Exp(StandardNormal(x)) + 0.003 * Logistic(x)) + StandardNormal(x / 100);

    [Fact]
    public async Task ChainsThatTouchAPlateauOrStickOnItAreGivenJumpsAndWeighItRightly()
    {
        ILogDensity marginal = Density(1, x => PeakAndPlateau(x[0]));
        double Mass(double from, double to) =>
            Integrate.GaussLegendre(x => Math.Exp(marginal.Value([x])), from, to, 96);
        double share = Mass(8, 800) / (Mass(-8, 8) + Mass(8, 800));
        SamplingTarget target = Target(6, x => PeakAndPlateau(x[0]) + StandardNormal(x[1..]));
        int jumping = 0;
        foreach (int seed in Enumerable.Range(1, 16))
        {
            Store store = new(null);
            FitResult fit = await Sample(target, new() { Seed = seed }, store: store);
            if (!fit.Notes.Any(note => note.Contains("level tail along x1")))
                continue;

            jumping++;
            VariableSummary found = Convergence.Summarise(
                [.. fit.Draws.Column("x1").Select(x => x > 8 ? 1.0 : 0)],
                4
            );
            Assert.True(fit.Verdict.Converged);
            Near(share, found.Mean, found.McseMean, "the plateau's share");
            FitResult resumed = await Sample(
                target,
                new() { Seed = seed },
                threads: 1,
                new Store(store.States[^1])
            );
            Assert.Equal(fit.Draws.Column("x1"), resumed.Draws.Column("x1"));
        }

        // About one fit in twenty sees no sign of it.
        Assert.InRange(jumping, 12, 16);
    }

    [Fact]
    public async Task AnExponentialTailIsNoPlateau()
    {
        FitResult fit = await Sample(Target(20, x => Sum(x - Exp(x))), new());

        Assert.True(fit.Verdict.Converged);
        Assert.DoesNotContain(fit.Notes, note => note.Contains("level tail"));
    }
}
