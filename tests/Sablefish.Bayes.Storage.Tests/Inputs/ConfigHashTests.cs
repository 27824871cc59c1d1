using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class ConfigHashTests
{
    private const string ConstantQ =
        "model.fleets = { trap.catchability = \"constant\", std.catchability = \"constant\" }\n";

    public static TheoryData<string> ReadyConfigs => [.. ConfigSource.ReadyNames];

    [Theory]
    [InlineData("model.a50 = 4\nmodel.sigma_R = 0.5", "[model]\nsigma_R = 5e-1  # a comment\na50 = 4.0")]
    [InlineData("", "model.ages = 35.0\nmodel.last_year = \"AUTO\"\nmodel.fixed = {}\nsampler.chains = 4")]
    [InlineData("model.fixed = { log_B0 = 4, logit_h = 1 }", "model.fixed = { logit_h = 1, log_B0 = 4.0 }")]
    [InlineData("", "model.fleets.trap.age_theta.sd = 3")]
    [InlineData("", "model.least_proportion = 1e-3")]
    [InlineData(ConstantQ, ConstantQ + "model.sigma_q = 0.5")]
    [InlineData("", "retro.first_year = 2002\nsimulation.years = 50")]
    public void OneModelHasOneHashHoweverItIsWritten(string one, string other)
    {
        (ConfiguredModel first, ConfiguredModel second) = (Load(one), Load(other));

        Assert.Equal(first.Hash, second.Hash);
        Assert.Equal(ObjectiveOf(first), ObjectiveOf(second));
    }

    [Theory]
    [InlineData("", "model.sigma_q = 0.5")]
    [InlineData("", "model.pool_small_classes = false")]
    [InlineData("", "model.selectivity_at_mean_length = true")]
    [InlineData("", "model.fleets.trap.allocation = 0.5")]
    [InlineData("", "model.fleets.trap.blocks = [{ from = 2002 }]")]
    [InlineData("", "model.fleets.trap.initial_F.value = 0.01")]
    [InlineData("", "model.sigma_R = 1.0000000000000002")]
    [InlineData("", "sampler.seed = 2")]
    public void AnyChangeOfMeaningChangesIt(string one, string other) =>
        Assert.NotEqual(Load(one).Hash, Load(other).Hash);

    [Fact]
    public void TheOrderOfFleetsCountsSinceItIsThatOfTheirParameters()
    {
        static string HashOf(string toml)
        {
            ConfigReader model = new(TomlParsing.Parse("config.toml", toml));
            model.NamedTables(TableKey.OfNamed("fleets", []));
            return ConfigHash.Of(model.Resolved);
        }

        Assert.NotEqual(HashOf("fleets = { a = {}, b = {} }"), HashOf("fleets = { b = {}, a = {} }"));
    }

    /// <summary>If this changes, raise the version in ConfigHash.</summary>
    [Fact]
    public void ItIsTheSha256OfItsVersionAndTheSortedKeys() =>
        Assert.Equal(
            "7ce4bb47f11e7f3da217f008fbf50d7a31dba48939ea9e17e1342c7d1b0e2bc0",
            ConfigHash.Of(TomlParsing.Parse("config.toml", "b = { y = [1.5], x = \"z\" }\na = 1.0\nc = {}"))
        );

    [Theory]
    [MemberData(nameof(ReadyConfigs))]
    public void AResolvedConfigGivesEveryMemberAndCaseItsHashAgain(string name)
    {
        using ScratchFolder scratch = new();
        Assessment written = AssessmentLoader.Load(new(name));
        foreach (InputFile file in written.DataFiles)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(scratch[file.Name]));
            File.WriteAllBytes(scratch[file.Name], file.Bytes);
        }
        File.WriteAllText(scratch["config.toml"], written.ResolvedToml);

        Assessment resolved = AssessmentLoader.Load(new(scratch["config.toml"]));

        Assert.Equal(written.ResolvedToml, resolved.ResolvedToml);
        Assert.All(written.MemberNames.Concat(written.CaseNames), model =>
            Assert.Equal(written.Model(model).Hash, resolved.Model(model).Hash)
        );
    }

    private static ConfiguredModel Load(string config)
    {
        using Stock stock = new(config);
        return stock.Load().Models[0];
    }

    private static double ObjectiveOf(ConfiguredModel model) =>
        model
            .Model.CreateObjectiveParts()([
                .. BcFamily
                    .Of(model)
                    .Model.Parameters.Vector.Start.Select((start, i) => start + 0.01 * Math.Sin(i)),
            ])
            .Objective;
}
