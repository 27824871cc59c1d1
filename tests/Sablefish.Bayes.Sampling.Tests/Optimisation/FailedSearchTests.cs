using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

/// <summary>What a search says where it finds no mode. The first parameter is always sound.</summary>
public class FailedSearchTests
{
    private static string WhyNoMode(Func<Var, Var> ofSecond)
    {
        Mode mode = new Sampler(x => StandardNormal(x[0] - 1) + ofSecond(x[1]), [0, 0.3]).FindMode();

        Assert.False(mode.Converged);
        Assert.Null(mode.StandardErrors);
        return Assert.Single(mode.Notes);
    }

    [Fact]
    public void ADensityThatRisesTowardsALimitHasNoMode() =>
        Assert.Contains("flat along x[2].", WhyNoMode(x => -Exp(-x)));

    [Fact]
    public void ADensityWithNoUpperBoundIsNotCalledFlat() =>
        Assert.Matches(@"rising.* along x\[2\]", WhyNoMode(x => x));

    [Fact]
    public void ABoundIsNamedAsOne() =>
        Assert.Matches(
            @"rises along .*x\[2\].* up to a bound",
            WhyNoMode(x => StandardNormal(x - 3) - Select(x - 1, double.PositiveInfinity, 0))
        );

    [Fact]
    public void AStallIsNotBlamedOnTheData()
    {
        string why = WhyNoMode(x => -Max(x, -2 * x));

        Assert.Matches(@"the search stalled on a slope, steepest along .*x\[2\]", why);
        Assert.DoesNotContain("data", why);
    }

    [Fact]
    public async Task WithNoModeTheHighestDrawStandsInForIt()
    {
        FitResult fit = await Sample(Target(2, x => StandardNormal(x[0]) - Max(x[1], -2 * x[1])), new());

        int highest = fit.Draws.Column("lp__").Index().MaxBy(draw => draw.Item).Index;
        Assert.False(fit.Mode.Converged);
        Assert.Equal(fit.Draws.Row(highest, ["x1", "x2"]), fit.Mode.Position);
    }
}
