using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Reference;

public class ConfigReferenceTests
{
    [Fact]
    public void ThePageIsWhatTheKeysGive() =>
        AssertCurrent("docs/config-reference.md", ReferencePage.Write());

    [Fact]
    public void TheSchemaIsWhatTheKeysGive() =>
        AssertCurrent("docs/config.schema.json", ConfigSchema.Write() + "\n");

    [Fact]
    public void EveryKeyHasAMeaning() => Assert.DoesNotContain(" |  |\n", ReferencePage.Write());

    private static void AssertCurrent(string file, string text)
    {
        string path = Places.Repository(file);
        if (Environment.GetEnvironmentVariable("SABLEFISH_REWRITE") == "1")
            File.WriteAllText(path, text);

        Assert.True(File.ReadAllText(path) == text, $"{file} is stale. Run:\n{ReferencePage.Command}");
    }
}
