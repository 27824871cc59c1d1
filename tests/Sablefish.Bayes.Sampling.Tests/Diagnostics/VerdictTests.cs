namespace Sablefish.Bayes.Sampling.Tests;

public class VerdictTests
{
    private const int Count = 4000;

    [Fact]
    public async Task AFixedQuantityAndARareIndicatorAreExempt()
    {
        var verdict = await Judge(("fixed", _ => 0.3), ("rare", i => i < 20 ? 1 : 0));

        Assert.True(verdict.Converged);
        Assert.Equal(["fixed"], verdict.Fixed);
        Assert.Empty(verdict.Problems.Concat(verdict.Warnings));
    }

    [Theory]
    [InlineData("parameter", 1)]
    [InlineData("quantity", double.NaN)]
    [InlineData("parameter", double.PositiveInfinity)]
    [InlineData("quantity", double.NegativeInfinity)]
    public async Task AStuckParameterOrAnUndefinedQuantityFails(string name, double value)
    {
        var verdict = await Judge((name, _ => value));

        Assert.False(verdict.Converged);
        Assert.Contains(name, Assert.Single(verdict.Problems));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1000, false)]
    public async Task AQuantityThatMayBeInfiniteIsJudgedByItsRanks(int infiniteAtFirst, bool converged)
    {
        var verdict = await Judge(
            ("always", _ => double.PositiveInfinity),
            ("sometimes", i => i < infiniteAtFirst || i % 3 == 0 ? double.PositiveInfinity : i % 7)
        );

        Assert.Equal(converged, verdict.Converged);
        Assert.Equal(["always"], verdict.Fixed);
        Assert.Empty(verdict.Undiagnosed);
    }

    [Fact]
    public async Task ADriftingQuantityFailsByName()
    {
        var verdict = await Judge(("drift", i => i));

        Assert.False(verdict.Converged);
        Assert.Equal(
            ["drift", "drift", "drift"],
            [verdict.WorstRhat.Name, verdict.LeastBulkEss.Name, verdict.LeastTailEss.Name]
        );
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    public async Task OneDivergenceInAThousandIsOnlyAWarning(int divergences, bool converged)
    {
        var verdict = await Judge(("divergent__", i => i < divergences ? 1 : 0));

        Assert.Equal(converged, verdict.Converged);
        Assert.Contains("diverged", Assert.Single(converged ? verdict.Warnings : verdict.Problems));
    }

    [Fact]
    public async Task DeepTreesAndSlowEnergyAreWarnings()
    {
        var verdict = await Judge(("treedepth__", i => i < 7 ? 10 : 9), ("energy__", i => i));

        Assert.True(verdict.Converged);
        Assert.Equal((7, 4, 2), (verdict.DepthHits, verdict.Ebfmi.Count, verdict.Warnings.Count));
    }

    private static Task<Verdict> Judge(params (string Name, Func<int, double> Value)[] others)
    {
        var columns = others.ToDictionary(
            column => column.Name,
            column => Enumerable.Range(0, Count).Select(column.Value).ToArray()
        );
        new RandomStream(1, "test", "verdict").FillNormal(columns["x"] = new double[Count]);
        return Verdict.JudgeAsync(
            new Draws(4, columns),
            ["x", "parameter"],
            maxTreeDepth: 10,
            new Workers(2, default)
        );
    }
}
