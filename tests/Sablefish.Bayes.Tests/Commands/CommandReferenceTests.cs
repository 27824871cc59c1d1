namespace Sablefish.Bayes.Tests;

public sealed class CommandReferenceTests
{
    [Fact]
    public void ThePageIsWhatTheCommandsGive() =>
        GeneratedFile.AssertCurrent("docs/reference/commands.md", CommandsPage.Write(), CommandsPage.Rewrite);

    [Fact]
    public void EveryArgumentAndOptionHasAMeaning() => Assert.DoesNotContain(" |  |\n", CommandsPage.Write());
}
