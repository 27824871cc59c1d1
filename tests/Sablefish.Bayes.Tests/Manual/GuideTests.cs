using System.CommandLine;
using System.Text.Json.Nodes;
using Markdig.Syntax;
using Sablefish.Bayes.Cli;
using Sablefish.Bayes.Tests.Asap;
using Sablefish.Bayes.Tests.Ss3;

namespace Sablefish.Bayes.Tests.Manual;

/// <summary>The commands and configs that the manual shows.</summary>
public sealed class GuideTests : IDisposable
{
    private const string Tutorial = "docs/tutorial/first-assessment.md";
    private const string Imports = "docs/how-to/bring-ss3-or-asap.md";

    private static readonly string[] AfterTutorial =
    [
        "docs/how-to/test-harvest-rules.md",
        "docs/how-to/prepare-a-review.md",
        "docs/how-to/export-draws.md",
    ];

    // AddAYearTests, ChangeAnEquationTests and RClientTests follow these.
    private static readonly string[] FollowedElsewhere =
    [
        "docs/how-to/add-a-year.md",
        "docs/how-to/add-a-part.md",
        "docs/how-to/work-from-r.md",
    ];

    // These need an installer, the network or a server.
    private static readonly string[] OnlyParsed =
    [
        "docs/how-to/install.md",
        "docs/how-to/reproduce-table-5.md",
        "docs/how-to/run-the-service.md",
        "docs/how-to/use-a-cluster.md",
    ];

    private readonly GuideReader reader = new();

    public void Dispose() => reader.Dispose();

    [Fact]
    public async Task TheTutorialWorksAsWrittenAndSoDoTheGuidesThatGoOnFromIt()
    {
        await reader.FollowAsync(Tutorial, _ => []);
        Assert.Contains(
            "sets the catch limit for 2025",
            File.ReadAllText(reader.Scratch["cod/run/report.html"])
        );

        // It promises a fit in some seconds, which needs chains that move easily along the ridge of M and recruitment.
        JsonNode fit = JsonNode.Parse(File.ReadAllText(reader.Scratch["cod/run/base/fit.json"]))!;
        Assert.InRange((int)fit["verdict"]!["iterations"]!, 1, 1500);

        foreach (string guide in AfterTutorial)
            await reader.FollowAsync(guide, Small);

        Assert.All(
            [
                "run/simulation/statistics.csv",
                "run/tuning/tuning.csv",
                "run/scenarios/effects.csv",
                "refit/bias.csv",
                "run/decisions/decision_table.csv",
                "modes/simulation/effects.csv",
                "review/tables.xlsx",
                "bridge/report.html",
                "run/export/numbers.parquet",
            ],
            file => Assert.True(File.Exists(reader.Scratch[$"cod/{file}"]), file)
        );
    }

    [Fact]
    public async Task BothKindsOfModelAreImportedAndFitted()
    {
        new MadeUpModel().WriteTo(reader.Scratch["my-ss3-model"]);
        new MadeUpAsap(seed: 1).Write(reader.Scratch.Root);

        await reader.FollowAsync(Imports, Small);

        Assert.Contains("tac_t", reader.Printed["advise"].Output);
        Assert.True(File.Exists(reader.Scratch["asap/run/report.html"]));
    }

    [Fact]
    public void EveryCommandOnAnyPageIsUnderstood()
    {
        RootCommand root = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null));
        (string Page, string[] Words)[] commands =
        [
            .. from page in ManualPage.Under("docs").Append("README.md")
            from block in new ManualPage(page).Blocks.Descendants<CodeBlock>()
            from words in ManualPage.CommandsIn(block)
            select (page, words),
        ];

        string[] faults =
        [
            .. from command in commands
            from error in root.Parse(command.Words).Errors
            select $"{command.Page}: sablefish {string.Join(' ', command.Words)}: {error.Message}",
        ];

        Assert.Empty(OnlyParsed.Except(commands.Select(command => command.Page)));
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void NoGuideIsForgotten() =>
        Assert.Empty(
            ManualPage
                .Under("docs/tutorial")
                .Concat(ManualPage.Under("docs/how-to"))
                .Except([Tutorial, Imports, .. AfterTutorial, .. FollowedElsewhere, .. OnlyParsed])
        );

    private static string[] Small(string[] command) =>
        command[0] switch
        {
            "run" when command.Contains("--min-draws") => [],
            "run" or "sensitivity" => ["--mode-only"],
            "retro" => ["--mode-only", "--peels", "2"],
            "jitter" => ["--starts", "2"],
            "simulate" => ["--replicates", "2"],
            "review" => ["--peels", "2", "--replicates", "2"],
            "export" => ["--draws", "10"],
            _ => [],
        };
}
