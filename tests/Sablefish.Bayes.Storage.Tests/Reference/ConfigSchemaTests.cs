using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tests.Inputs;

namespace Sablefish.Bayes.Storage.Tests.Reference;

/// <summary>Holds the schema, through an independent validator, to what the program reads and refuses.</summary>
public class ConfigSchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(ConfigSchema.Write());

    public static TheoryData<string> ReadyConfigs => [.. ConfigSource.ReadyNames];

    [Fact]
    public void ItIsAValidSchema() =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(ConfigSchema.Write())).IsValid);

    /// <summary>A resolved config has every key that was read, so this finds one that its table does not declare.</summary>
    [Theory]
    [MemberData(nameof(ReadyConfigs))]
    public void AReadyConfigIsValidAsWrittenAndAsResolved(string name)
    {
        Assessment assessment = AssessmentLoader.Load(new(name));

        AssertValid(name, ConfigSource.Ready(name).File.Text());
        AssertValid($"{name}, resolved", assessment.ResolvedToml);
    }

    [Fact]
    public void EveryExampleInTheManualIsValid()
    {
        string[] pages =
        [
            Places.Repository("README.md"),
            .. Directory.GetFiles(Places.Repository("docs"), "*.md", SearchOption.AllDirectories),
        ];
        (string Page, string Toml)[] examples =
        [
            .. from page in pages
            from example in Regex.Matches(
                File.ReadAllText(page),
                "```toml\r?\n(.*?)```",
                RegexOptions.Singleline
            )
            select (Path.GetFileName(page), example.Groups[1].Value),
        ];

        // That page names a shape of the reader's own, which the schema cannot know.
        Assert.InRange(examples.Length, 12, 200);
        Assert.All(examples.Where(each => each.Page != "add-a-part.md"), each =>
            AssertValid(each.Page, each.Toml)
        );
    }

    [Fact]
    public void EveryStoredConfigIsValid()
    {
        string[] files = Directory.GetFiles(
            Places.Repository("tests/stored"),
            "*.toml",
            SearchOption.AllDirectories
        );

        Assert.NotEmpty(files);
        Assert.All(files, file => AssertValid(file, File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("model.sigma_R = 0.5", "model.sigma_r = 0.5")]
    [InlineData("model.sigma_R = 0.5", "model.sigma_R = 0")]
    [InlineData("model.sigma_R = 0.5", "model.sigma_R = \"0.5\"")]
    [InlineData("model.sigma_R = 0.5", "sigma_R = 0.5")]
    [InlineData("model.sigma_F = \"auto\"", "model.sigma_F = \"none\"")]
    [InlineData("model.ages = 35.0", "model.ages = 35.5")]
    [InlineData("model.a50 = 4", "model.plus_age = 40")]
    [InlineData("model.fleets.trap.f = 1", "model.fleets.trap.f = 1.1")]
    [InlineData("model.priors.M.sd = 0.2", "model.priors.M.sd = -0.2")]
    [InlineData(
        "model.priors.M = { kind = \"fixed\", value = 0.1 }",
        "model.priors.M = { kind = \"fixed\", value = 0.1, sd = 1 }"
    )]
    [InlineData("cases.a.model.tau_floor = 0", "cases.a.model.tau_flor = 0")]
    [InlineData("sampler.chains = 64", "sampler.chains = 65")]
    [InlineData("sampler.metric = \"diagonal\"", "sampler.metric = \"diag\"")]
    [InlineData("procedures.a.rule.max_rate = 0.05", "procedures.a.rule.max_rate = 5")]
    [InlineData("scenarios.a.simulation.survey_every = 2", "scenarios.a.simulation.survey_every = 0")]
    [InlineData("retro.rules = [{ through = 2010 }]", "retro.rules = [{ through = 2010, lag = 1 }]")]
    public void ItRefusesASlipThatTheProgramRefuses(string right, string wrong)
    {
        using Stock accepted = new(right);
        using Stock refused = new(wrong);

        AssertValid(right, Stock.Opening + right);
        AssertValid($"{right}, resolved", accepted.Load().ResolvedToml);
        Assert.False(Validate(Stock.Opening + wrong).IsValid);
        Assert.Throws<InputException>(() => refused.Load());
    }

    [Theory]
    [InlineData("family = \"bcc\"")]
    [InlineData("procedure.a.rule.max_rate = 0.05")]
    public void ItRefusesASlipWhereNoFamilyIsKnown(string toml) => Assert.False(Validate(toml).IsValid);

    private static void AssertValid(string name, string toml)
    {
        if (Validate(toml).IsValid)
            return;
        Assert.Fail(
            $"{name}:\n{string.Join('\n', Faults(Validate(toml, OutputFormat.Hierarchical)).Distinct())}"
        );
    }

    private static IEnumerable<string> Faults(EvaluationResults result) =>
        result.IsValid || result.EvaluationPath is [.., "if"]
            ? []
            : result
                .Details.SelectMany(Faults)
                .Concat(result.Errors?.Values.Select(error => $"{result.InstanceLocation} {error}") ?? []);

    private static EvaluationResults Validate(string toml, OutputFormat format = OutputFormat.Flag) =>
        Schema.Evaluate(
            JsonNode.Parse(TomlParsing.Parse("config.toml", toml).ToJson().ToJsonString()),
            new() { OutputFormat = format }
        );
}
