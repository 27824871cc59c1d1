using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>The papers' sablefish values reach no other stock.</summary>
public class OtherStockTests
{
    private static async Task<string> Refusal(string config) =>
        (await Shell.Sablefish("check", config)).Exits(2).Error;

    [Fact]
    public async Task AnotherSpatialStockIsAskedForItsOwnValuesInOneMessage()
    {
        using RefugeFolder bare = new("estimate_h = true");
        using RefugeFolder sablefish = new("estimate_h = true\nstock = \"sablefish\"");

        string refusal = await Refusal(bare.Config);

        Assert.All(["sigma_R:", "first_moving_age:", "index_added_sd:", "priors.log_q:", "priors.h:"], key =>
            Assert.Contains(key, refusal)
        );
        Assert.Contains("sigma_R = 1.4", AssessmentLoader.Load(new(sablefish.Config)).ResolvedToml);
    }

    [Fact]
    public async Task ACaseThatEstimatesSteepnessIsAskedForItsPrior()
    {
        using RefugeFolder folder = new($"{RefugeFolder.OwnKeys}\n[cases.free]\nmodel.estimate_h = true");

        Assert.Contains("priors.h:", await Refusal(folder.Config));
    }

    [Fact]
    public async Task LengthBinsMustReachTheLargestFish()
    {
        using RefugeFolder folder = new();
        folder.Grow(linf: 180);

        Assert.Contains("Set length_bins = 195", await Refusal(folder.Config));
    }

    [Fact]
    public async Task AnIndexInOtherUnitsThanItsPriorExpectsIsRefused()
    {
        using RefugeFolder folder = new();
        folder.Survey(level: 4);

        Assert.Contains("the index of survey is 0.0001 times", await Refusal(folder.Config));
    }

    [Fact]
    public async Task AnotherStockOfThe2009FamilyIsAskedForItsBiologyInOneMessage()
    {
        using ScratchFolder scratch = new();
        Directory.CreateDirectory(scratch["data"]);
        File.WriteAllText(scratch["data/catch.csv"], "year,fleet,landed_t\n2001,trawl,10\n2002,trawl,20\n");
        File.WriteAllText(
            scratch["config.toml"],
            """
            format = 1
            family = "bc-2009"
            data = "data"
            model.M = 0.3
            model.fleets.trawl.selectivity = { b1 = 30, b2 = 0.2, b3 = 50, b4 = 0.2 }
            """
        );

        string refusal = await Refusal(scratch["config.toml"]);

        Assert.All(
            ["ages", "Linf", "K", "L1", "log_c1", "c2", "a50", "maturity_power", "sigma_R", "priors.h"],
            key => Assert.Contains($"  {key}:", refusal)
        );
        Assert.DoesNotContain("  M:", refusal);
    }

    [Theory]
    [InlineData(
        "bc-2009",
        @"^(ages|first_sampled_age|Linf|K|L1|log_c1|c2|a50|maturity_power|priors\.h) = .*$"
    )]
    [InlineData("transboundary", @"^(index_added_sd|priors\.log_q) = .*$")]
    public async Task OnThePapersOwnCatchTheDefaultsAreItsValues(string ready, string statedValues)
    {
        using ScratchFolder scratch = new();
        (await Shell.Sablefish("init", scratch["own"], "--from", ready)).Exits(0);
        string config = Directory.GetFiles(scratch["own"], "*.toml").Single();

        Nsei.NseiFolder.Edit(config, statedValues, "", System.Text.RegularExpressions.RegexOptions.Multiline);

        Assert.Equal(
            AssessmentLoader.Load(new(ready)).Models[0].Hash,
            AssessmentLoader.Load(new(config)).Models[0].Hash
        );
    }
}
