using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Tests;

/// <summary>Samples that are small, few or hold a stray fish.</summary>
public class SampleTests
{
    [Fact]
    public async Task SamplesOfFortyFishGiveIntervalsThatHoldTheTruth()
    {
        using var stock = new Invented("reported/small-age-samples");

        var status = await stock.Fit();

        Assert.InRange(17.8, status["B2025"].Q025.Value, status["B2025"].Q975.Value);
        Assert.InRange(80, status["B0"].Q025.Value, status["B0"].Q975.Value);
    }

    [Fact]
    public async Task OneSampleHasAProperMode()
    {
        using var stock = new Invented("faults/one-age-sample");

        // One sample cannot fix the size of a stock to within a tenth.
        var biomass = (await stock.Mode())["B2025"];

        Assert.InRange(biomass.Sd.Value / biomass.Value, 0.1, 1);
    }

    [Fact]
    public async Task ALogisticNormalThatFitsExactlyIsRefusedByName()
    {
        using var stock = new Invented("faults/one-age-sample").Change(
            "kind = \"fishery\"",
            "kind = \"fishery\"\nage_likelihood = \"logistic_normal\""
        );

        var outcome = await Shell.Sablefish("run", stock.Config, "--mode-only", "--out", stock.Out);

        Assert.NotEqual(0, outcome.Code);
        Assert.Contains("the ages of 'gillnet' in 2020 can be fitted exactly", outcome.Error);
    }

    [Fact]
    public async Task OneFishOfAnImpossibleLengthHardlyMovesTheFit()
    {
        async Task<Storage.Runs.StatusRow> Biomass(int stray)
        {
            using var stock = new Invented("faults/haddock", "stated.toml").Change(
                "count = 16",
                "count = 20"
            );
            int[] fish = [0, 0, 2, 3, 10, 30, 50, 50, 35, 15, 4, 1, 0, 0, 0, 0, 0, 0, 0, stray];
            File.WriteAllLines(
                stock["data/lengths.csv"],
                [
                    "year,fleet,length_cm,count",
                    .. fish.Select(
                        (count, bin) => FormattableString.Invariant($"2015,otter,{7.5 + 5 * bin},{count}")
                    ),
                ]
            );
            return (await stock.Mode())["B2025"];
        }

        var (clean, withStray) = (await Biomass(0), await Biomass(1));

        Assert.Equal(clean.Value, withStray.Value, tolerance: 0.1 * clean.Sd.Value);
    }

    [Theory]
    [InlineData(500.0, 40.0, 500)]
    [InlineData(null, 120.0, 120)]
    [InlineData(null, null, 40)]
    [InlineData(null, 4e6, 40)]
    public void ASampleHasItsStatedSizeOrItsFishOrTheSizeThatItsSmallestShareImplies(
        double? stated,
        double? fish,
        double size
    )
    {
        var sample = new CompositionSample(2000, "net", Sex.Both, 0, [0, 0.025, 0.975])
        {
            SampleSize = stated,
            Fish = fish,
        };

        Assert.Equal(size, SampleSizes.Fill([sample])[0].SampleSize);
    }
}
