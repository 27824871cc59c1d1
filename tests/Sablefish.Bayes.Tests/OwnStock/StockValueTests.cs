using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

/// <summary>A value that describes a stock belongs to that stock. The haddock was simulated with a B2025 of 4.23 kt.</summary>
public class StockValueTests
{
    private const double TrueBiomass = 4.23;

    [Fact]
    public async Task EveryYearClassIsEstimatedUnlessTheConfigSaysOtherwise()
    {
        using var stock = new Invented("faults/haddock", "no-recruitment-years.toml");
        Assert.Contains("sigma_R: sd of ln recruitment", await stock.Refusal());

        var biomass = (await stock.Change("[model]", "[model]\nsigma_R = 1").Mode())["B2025"];

        Assert.Equal(TrueBiomass, biomass.Value, tolerance: 2 * biomass.Sd.Value);
        Assert.InRange(biomass.Sd.Value, 0, 1);
    }

    [Fact]
    public async Task AStockWithNoReleasesHasNoSizeLimit()
    {
        using Invented stated = new("faults/haddock", "stated.toml"),
            unstated = new("faults/haddock", "no-size-limit.toml");

        Assert.Equal((await stated.Mode())["B2025"].Value, (await unstated.Mode())["B2025"].Value);
    }

    [Fact]
    public async Task SexesThatAreAlikeAreOneStockWithHalfItsSpawners()
    {
        using Invented one = new("faults/haddock", "stated.toml"),
            two = new("faults/haddock", "two-sexes.toml");

        // With the prior on B0 halved too, it is the same posterior.
        var (both, bySex) = (await one.Mode(), await two.Change("median = 60", "median = 30").Mode());

        Assert.Equal(both["M"].Value, bySex["M_m"].Value, 1e-5);
        Assert.Equal(both["M"].Sd.Value, bySex["M_f"].Sd.Value, 1e-5);
        Assert.Equal(both["B0"].Value / 2, bySex["B0"].Value, 1e-3);
    }

    [Fact]
    public void APriorThatIsGivenIsUsed()
    {
        using var stock = new Invented("faults/haddock", "two-sexes.toml").Change(
            "priors.h =",
            "priors.M_m = { kind = \"lognormal\", median = 0.4, sd = 0.1 }\npriors.h ="
        );
        File.Delete(stock["data/ages.csv"]);

        var names = AssessmentLoader.Load(new(stock.Config)).Models[0].Model.ParameterNames;

        Assert.Contains("log_M_m", names);
        Assert.Contains("log_alpha_survey", names);
    }

    [Theory]
    [InlineData(
        "first_rec_year = 2006",
        "first_rec_year = 2000",
        "first_rec_year is 2000, but must be from 2006 to 2025"
    )]
    [InlineData("last_rec_year = 2024", "last_rec_year = 2030", "last_rec_year is 2030")]
    [InlineData("c1 = 9e-06", "c1 = 9e-03", "model.sexes.both.c1")]
    [InlineData("c1 = 9e-06", "c1 = 9e-09", "model.sexes.both.c1")]
    [InlineData("a50 = 2\na95 = 3.5", "a50 = 28\na95 = 35", "model.a50: it is an age")]
    [InlineData("sigma_R = 1", "sigma_R = 60", "model.sigma_R")]
    [InlineData("median = 60", "median = 60000", "B0 is in thousands of tonnes")]
    [InlineData("median = 0.3", "median = 30", "M is a rate per year")]
    [InlineData("mean = 32", "mean = 320", "model.fleets.otter.alpha")]
    [InlineData("ages = 9", "ages = 3", "leaves out")]
    [InlineData("size_limit = 0", "size_limit = 30", "fleets.otter.d")]
    [InlineData("size_limit = 0", "length_sums = \"bins\"", "cannot show the lengths of the youngest fish")]
    public async Task AValueThatCannotBeMeantIsRefusedAndNotMoved(string old, string text, string cause)
    {
        using var stock = new Invented("faults/haddock", "stated.toml").Change(old, text);

        Assert.Contains(cause, await stock.Refusal());
    }

    [Fact]
    public async Task AllThatIsMissingIsAskedForAtOnceWithTheLineThatMakesItSablefish()
    {
        using var stock = new Invented("faults/fleet-named-trawl");
        File.WriteAllText(
            stock.Config,
            "format = 1\nfamily = \"bc\"\ndata = \"data\"\n[model]\na_50 = 3\nfleets.trawl.kind = \"fishery\"\n"
        );

        var message = await stock.Refusal();

        string[] asked =
        [
            "ages:",
            "'a_50' meant",
            "a95:",
            "sigma_R:",
            "priors.B0:",
            "priors.h:",
            "priors.M:",
            "sexes.both",
            "fleets.trawl.alpha:",
        ];
        Assert.All(asked, key => Assert.Contains(key, message));
        stock.Change(
            "a_50 = 3",
            System.Text.RegularExpressions.Regex.Match(message, "stock = \"[^\"]+\"").Value
        );
        Assert.Equal(55, BcFamily.Of(AssessmentLoader.Load(new(stock.Config)).Models[0]).Settings.SizeLimit);
    }

    [Fact]
    public void BcSablefishIsKnownByItsCatchWhateverItsConfigChanges()
    {
        using var scratch = new ScratchFolder();
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings.Replace("[model]", "[model]\na50 = 6")
        );

        var settings = BcFamily.Of(AssessmentLoader.Load(new(config)).Models[0]).Settings;

        Assert.Equal((true, 6, 1.8), (settings.IsSablefish, settings.MaturityAge50, settings.MRatio.Value));
    }

    [Fact]
    public async Task WeightsInGramsAreRefused()
    {
        using var stock = new Invented("reported/weight-in-grams");

        Assert.Contains("c1 must give kilograms", await stock.Refusal());
    }

    [Fact]
    public async Task BinsThatEndShortOfTheFishChangeNothing()
    {
        using Invented few = new("reported/short-length-bins"),
            many = new("reported/short-length-bins");
        var bins = File.ReadLines(few.Config)
            .Single(line => line.StartsWith("length_bins", StringComparison.Ordinal));

        var (status, right) = (
            await few.Mode(),
            await many.Change(bins, "length_bins = { first_midpoint = 1, width = 2, count = 80 }").Mode()
        );

        Assert.Equal(right["B2025/Bmsy"].Value, status["B2025/Bmsy"].Value, 1e-3);
        Assert.Equal(30.6, status["B2025"].Value, status["B2025"].Sd.Value);
    }

    [Fact]
    public void ASizeLimitWithinABinIsNotMovedToItsEdge()
    {
        using var stock = new Invented("faults/haddock", "stated.toml")
            .Change("size_limit = 0", "size_limit = 32")
            .Change("kind = \"fishery\"", "kind = \"fishery\"\nd = 1");

        var biology = ((BcModel)AssessmentLoader.Load(new(stock.Config)).Models[0].Model).Layout.Biology;

        Assert.All(biology.MeanLength.Zip(biology.Retained), age =>
            Assert.Equal(
                1 - MathNet.Numerics.Distributions.Normal.CDF(age.First, 0.1 * age.First, 32),
                age.Second,
                5e-3
            )
        );
    }
}
