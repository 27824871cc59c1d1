using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class OptionKeyTests
{
    private const string Counts = "model.fleets.trap.age_likelihood = \"dirichlet_multinomial\"";
    private const string WithCvs =
        "year,fleet,value,CV\n2000,std,17.661,0.2\n2001,std,15.5,\n2002,std,14,0.3\n";
    private const string WithSizes = "year,fleet,3,4,5,Sample size\n2001,trap,0.25,0.35,0.39,80\n";

    [Fact]
    public void AnOptionThatIsOffIsShownInTheResolvedConfigAndLeavesTheHashAlone()
    {
        using Stock plain = new(),
            off =
                new(
                    """
                    [model]
                    drop = []
                    pool_older_ages = false
                    fleets.trap = { index_cv = false, blocks = [], age_likelihood = "logistic_normal", initial_F = { kind = "fixed", value = 0 } }
                    """
                );

        Assert.Equal(plain.Load().Models[0].Hash, off.Load().Models[0].Hash);
        Assert.All(["index_cv", "extra_sd", "blocks", "initial_F"], key =>
            Assert.Contains($"{key} = ", plain.Load().ResolvedToml)
        );
        Assert.DoesNotContain("theta", plain.Load().ResolvedToml);
    }

    [Theory]
    [InlineData("last_fitted_age = 4", 3, 4, 1)]
    [InlineData("first_fitted_age = 4", 4, 5, 31)]
    [InlineData("last_fitted_age = 5", 3, 5, 31)]
    public void AgesOutsideThoseFittedAreLeftOutAndMakeNoPlusGroup(
        string key,
        int first,
        int last,
        int agesInLastBin
    )
    {
        using Stock stock = new($"model.fleets.trap.{key}");
        double[] filed = new[] { 0.25, 0.35, 0.4 }[(first - 3)..(last - 2)];

        BinnedSample sample = ((BcModel)stock.Load().Models[0].Model).Layout.Observed.Fleets[0].Ages.Single();

        Assert.Equal(Enumerable.Range(first, filed.Length), sample.Bins.Select(bin => bin.Classes[0] + 1));
        Assert.All(filed.Zip(sample.Bins), each =>
            Assert.Equal(each.First / filed.Sum(), each.Second.Observed, 1e-12)
        );
        Assert.Equal(agesInLastBin, sample.Bins[^1].Classes.Length);
    }

    [Fact]
    public void ARangeOfOneFittedAgeIsRefused()
    {
        using Stock stock = new("model.fleets.trap = { first_fitted_age = 4, last_fitted_age = 4 }");

        Assert.Contains("above the first fitted age", stock.Refusal().Cause);
    }

    [Fact]
    public void ABlockFollowsItsFleetsPriorsThroughACaseUnlessItHasItsOwn()
    {
        using var stock = new Stock(
            """
            model.fleets.trap.blocks = [{ from = 2002, beta.sd = 2 }]
            cases.wide.model.fleets.trap.alpha.sd = 5
            """
        );

        var period = ((BcModel)stock.Load().Model("wide").Model).Layout.Periods[1];

        Assert.Equal(
            [("alpha_trap_2002", new NormalPrior(62.83, 5)), ("beta_trap_2002", new NormalPrior(4, 2))],
            period.Parameters.Select(parameter => (parameter.Name, parameter.Prior as NormalPrior))
        );
    }

    [Fact]
    public void PrecisionIsReadWhetherItIsUsedOrNotAndSamplesStillSumToOne()
    {
        using Stock unused = new Stock($"cases.counts.{Counts}").With("ages.csv", WithSizes),
            used = new Stock(Counts).With("ages.csv", WithSizes);

        Assert.Equal(unused.Load().DataHash, used.Load().DataHash);
        Assert.Equal(
            (80, 1),
            (
                used.Load().Models[0].Data.Ages[0].SampleSize,
                Math.Round(used.Load().Models[0].Data.Ages[0].Proportions.Sum(), 12)
            )
        );
        // A listed 0 moves the plus group, so it is part of the data.
        Assert.NotEqual(
            unused.Load().DataHash,
            used.With("ages.csv", WithSizes.Replace("5,S", "5,6,S").Replace(",80", ",0,80")).Load().DataHash
        );
    }

    [Fact]
    public void OlderFishArePooledOnRequest()
    {
        const string ShortLived = "[model]\nages = 4\na50 = 1\na95 = 2\npriors.M.mean = 1.5\n";
        using Stock refused = new(ShortLived),
            pooled = new(ShortLived + "pool_older_ages = true");

        Assert.Contains("pool_older_ages", refused.Refusal().Cause);
        Assert.Equal(
            [0.25, 0.75],
            ((BcModel)pooled.Load().Models[0].Model)
                .Layout.Observed.Fleets[0]
                .Ages[0]
                .Bins.Select(bin => bin.Observed)
        );
    }

    [Theory]
    [InlineData("model.fleets.std.index_cv = true", "indices.csv", "cv is missing")]
    [InlineData("model.fleets.std.extra_sd.value = 0.1", "config.toml", "needs index_cv")]
    [InlineData("model.fleets.std.initial_F.value = 0.1", "config.toml", "Only a fishery")]
    [InlineData("model.fleets.trap.initial_F.kind = \"jeffreys\"", "config.toml", "lognormal prior")]
    [InlineData(
        "model.fleets.trap.blocks = [{ from = 2002 }, { from = 2001 }]",
        "config.toml",
        "rising order"
    )]
    [InlineData("model.fleets.trap.blocks = [{ from = 2020 }]", "config.toml", "from 2001 to 2003")]
    [InlineData(
        "model.drop = [{ source = \"index\", fleet = \"std\", year = 2003 }]",
        "config.toml",
        "the data have none"
    )]
    [InlineData(
        "model.drop = [{ source = \"age\", fleet = \"trap\", year = 2001, sex = \"male\" }]",
        "config.toml",
        "male age"
    )]
    [InlineData(
        "model.drop = [{ source = \"index\", fleet = \"std\", year = 2001, sex = \"male\" }]",
        "config.toml",
        "Only a sample"
    )]
    [InlineData(
        "model.drop = [{ source = \"catch\", fleet = \"trap\", year = 2001 }]",
        "config.toml",
        "is not known"
    )]
    public void AMisusedOptionIsRefused(string keys, string file, string cause)
    {
        using var stock = new Stock(keys).With(
            "indices.csv",
            keys.Contains("index_cv") ? WithCvs : Stock.Indices
        );

        var refusal = stock.Refusal();

        Assert.Contains(file, refusal.Message);
        Assert.Contains(cause, refusal.Cause);
    }
}
