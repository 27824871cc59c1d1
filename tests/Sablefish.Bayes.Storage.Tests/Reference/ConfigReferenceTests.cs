using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

public class ConfigReferenceTests
{
    [Fact]
    public void ThePageIsWhatTheKeysGive() =>
        GeneratedFile.AssertCurrent(
            "docs/reference/config-keys.md",
            ReferencePage.Write(),
            ReferencePage.Command
        );

    [Fact]
    public void TheSchemaIsWhatTheKeysGive() =>
        GeneratedFile.AssertCurrent(
            "docs/reference/config.schema.json",
            ConfigSchema.Write() + "\n",
            ReferencePage.Command
        );

    [Fact]
    public void TheKeysThatAllProceduresShareAreShownOnce() =>
        Assert.Single(ReferencePage.Write().Split('\n'), line =>
            line.StartsWith("| `max_rates` ", StringComparison.Ordinal)
        );

    [Fact]
    public void EveryKeyHasAMeaning() => Assert.DoesNotContain(" |  |\n", ReferencePage.Write());
}
