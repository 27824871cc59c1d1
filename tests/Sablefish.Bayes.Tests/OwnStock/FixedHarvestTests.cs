namespace Sablefish.Bayes.Tests;

public class FixedHarvestTests
{
    [Fact]
    public async Task WithAllButB0FixedTheDrawsHaveTheMomentsThatQuadratureGives()
    {
        using var stock = new Invented("faults/fixed-parameters");

        await stock.Fit("--draws", "3000");

        var draws = AssessmentRun.Open(stock.Out).ReadDraws("base", ["B0"])["B0"].ToArray();
        // With an ESS of about 4,000, the Monte Carlo error of each is 0.015.
        Assert.Equal(49.97, draws.Average(), 0.06);
        Assert.Equal(0.92, MathNet.Numerics.Statistics.Statistics.StandardDeviation(draws), 0.06);
    }
}
