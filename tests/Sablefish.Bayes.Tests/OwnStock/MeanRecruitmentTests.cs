using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

public class MeanRecruitmentTests
{
    [Fact]
    public async Task AnUnfishedStockHasOneMeanInItsHistoryItsB0AndItsFuture()
    {
        using var stock = new Invented("faults/unfished-projection");
        var b0 = (await stock.Mode())["B0"].Value;
        var history = FinishedRun
            .Open(stock.Out)
            .Fits[0]
            .Record.Estimates.Where(each =>
                each.Quantity.StartsWith("spawning_biomass_", StringComparison.Ordinal)
            )
            .Skip(20)
            .Average(each => each.Value);

        (await Shell.Sablefish("simulate", stock.Out)).Exits(0);

        var tonnes = await SimulateTests.Column(
            Path.Combine(stock.Out, "simulation", "trajectories.parquet"),
            "spawning_biomass_t"
        );
        var future = tonnes.Chunk(60).SelectMany(replicate => replicate.Skip(20)).Average() / 1000;
        // Forty years of this stock average within about 20% of their mean. Without one mean, the factor is 1.7.
        Assert.InRange(history / b0, 0.7, 1.4);
        Assert.InRange(future / b0, 0.93, 1.07);
    }
}
