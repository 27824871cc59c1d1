using System.Text.RegularExpressions;
using Sablefish.Bayes.Cli;

namespace Sablefish.Bayes.Tests;

public sealed class HelpTests
{
    [Fact]
    public async Task EveryCommandIsListedUnderATaskAndHasAnExampleThatParses()
    {
        var root = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null));
        var listing = (await Shell.Sablefish("--help")).Exits(0).Output;

        Assert.Contains("Give advice:", listing);
        foreach (var name in root.Subcommands.Select(command => command.Name))
        {
            Assert.Contains($"\n  {name} ", listing);
            var help = (await Shell.Sablefish(name, "--help")).Exits(0).Output;
            var example = Regex.Match(help, $@"Example:\s+sablefish ({name}.*)").Groups[1].Value.Trim();
            Assert.Empty(root.Parse(example).Errors.Select(error => $"{name}: {error.Message}"));
        }
    }
}
