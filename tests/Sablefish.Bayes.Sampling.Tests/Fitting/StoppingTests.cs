using Sablefish.Bayes.Sampling.Fitting;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>When sampling ends.</summary>
public class StoppingTests
{
    [Theory]
    [InlineData(600, 3)]
    [InlineData(600, 5)]
    [InlineData(5000, 21)]
    public async Task MixedChainsJustOverTheDivergenceLimitGetNoSecondChanceAtIt(int draws, int divergences)
    {
        FitResult fit = await Sample(Target(1, StandardNormal), new());
        Verdict over = fit.Verdict with { Iterations = draws, Divergences = divergences };

        Assert.True(over.Mixed && over.TooManyDivergences);
        Assert.IsType<Decision.RaiseAcceptance>(Decision.After(over, new(), raises: 0, anyUndefined: false));
        Assert.IsType<Decision.Stop>(Decision.After(over, new(), Decision.MaxRaises, anyUndefined: false));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public async Task AQuantityThatIsUndefinedInSomeDrawsEndsTheFitAtOnceAndIsNamed(double undefined)
    {
        SamplingTarget target = Target(1, StandardNormal) with
        {
            QuantityNames = ["root"],
            CreateDerivation = () => (x, quantities) => quantities[0] = x[0] < 2 ? x[0] : undefined,
        };

        FitResult fit = await Sample(target, new());

        Assert.Equal(Decision.FirstRound, fit.Draws.Iterations);
        Assert.False(fit.Verdict.Converged);
        Assert.Contains(fit.Verdict.Problems, problem => problem.Contains("root"));
    }
}
