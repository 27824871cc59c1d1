using System.Text.Json.Nodes;
using static Sablefish.Bayes.Service.Tests.BriefRun;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>Every job that starts from a run gives what its command gives.</summary>
public sealed class FurtherJobTests(FurtherJobTests.TwoRuns runs)
    : IClassFixture<FurtherJobTests.TwoRuns>,
        IDisposable
{
    private readonly ScratchFolder scratch = new();

    private Client Client => runs.Service.Client;

    private string Folder => runs.Service.FolderOf(runs.Latest);

    private string Config => Path.Combine(Folder, "config.toml");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(
        "retrospectives",
        """{"peels":2,"mode_only":true}""",
        "retro --peels 2 --mode-only",
        "retro.csv"
    )]
    [InlineData(
        "sensitivities",
        """{"cases":["steep"],"mode_only":true}""",
        "sensitivity --models steep --mode-only",
        "sensitivity.csv"
    )]
    public async Task AStudyEqualsTheCommands(string kind, string request, string command, string table)
    {
        string job = await Client.Finish($"{runs.Latest}/{kind}", request);
        await Shell.Sablefish([.. command.Split(' '), Config, "--out", scratch.Root]);

        Assert.Equal(File.ReadAllText(scratch[table]), await Download(job, table));
        Assert.Equal("mode_only", (await Client.Get(job))["verdict"]);
        Assert.Matches("<title>[^<]*small", (await Client.Get($"{job}/report")).Is(200).Text);
        Assert.Equal(IdOf(job), (string)(await Client.Get($"{runs.Latest}/{kind}")).Json["items"][0]["id"]);
    }

    [Theory]
    [InlineData(""" "scenarios":["lean"] """, "--scenarios lean", "effects.csv")]
    [InlineData(
        """ "decision_table":true,"catches_t":[0,1500.5] """,
        "--decision-table",
        "decision_table.csv"
    )]
    public async Task APanelsRequestEqualsTheCommands(string fields, string options, string table)
    {
        File.WriteAllText(scratch["more.toml"], "simulation.decision_table.catches_t = [0, 1500.5]");

        string job = await Client.Finish(
            $"{runs.Latest}/simulations",
            $$"""{"allow_unconverged":true,{{fields}}}"""
        );
        string[] same = [.. options.Split(' '), "--config", scratch["more.toml"], "--allow-unconverged"];
        (await Shell.Sablefish(["simulate", Folder, .. same, "--out", scratch["out"]])).Exits(3);

        Assert.Equal(File.ReadAllText(scratch[$"out/{table}"]), await Download(job, table));
    }

    [Fact]
    public async Task TheProjectionOfAnEarlierYearStillReachesItsTarget()
    {
        string job = await Client.Finish(
            $"{runs.Earlier}/simulations",
            """{"allow_unconverged":true,"procedures":["gentle"]}"""
        );

        JsonNode record = JsonNode.Parse(await Download(job, "simulation.json"));
        Assert.Equal((1983, 1996), ((int)record["first_year"], (int)record["last_year"]));
        Assert.Contains("14 years long", (await Client.Get(job))["warnings"]);
        var stated = await Client.Post(
            $"{runs.Earlier}/simulations",
            """{"allow_unconverged":true,"years":12}"""
        );
        Assert.Equal("target_year", (string)stated.Fault["field"]);
    }

    [Fact]
    public async Task AdviceEqualsTheCommandsAndIsRepairedToTheSameBytes()
    {
        string job = await Client.Finish($"{runs.Latest}/advice", """{"procedure":"gentle"}""");
        Outcome command = await Shell.Sablefish(
            "advise",
            Config,
            "--procedure",
            "gentle",
            "--format",
            "csv",
            "--last-year",
            "1984"
        );
        Assert.Equal(command.Exits(0).Output, await Download(job, "advice.csv"));

        StoredFile.Halve(Path.Combine(runs.Service.FolderOf(job), "advice.csv"));
        (await Client.Get($"{job}/files/advice.csv")).Is(409);
        (await Client.Post($"{job}/resume")).Is(200);
        await Client.Reaches(job, "finished");

        Assert.Equal(command.Output, await Download(job, "advice.csv"));
    }

    [Fact]
    public async Task AComparisonEqualsTheCommandsUnderTheRunsNames()
    {
        string job = await Client.Finish(
            $"{runs.Latest}/comparisons",
            $$"""{"from":"{{IdOf(runs.Earlier)}}"}"""
        );
        await Shell.Sablefish(
            "compare",
            runs.Service.FolderOf(runs.Earlier),
            Folder,
            "--out",
            scratch["out"]
        );

        string expected = File.ReadAllText(scratch["out/compare.csv"])
            .Replace(IdOf(runs.Earlier), "before")
            .Replace(IdOf(runs.Latest), "now");
        Assert.Equal(expected, await Download(job, "compare.csv"));
        var report = await Client.Get($"{job}/report");
        Assert.Equal(
            $"now-comparison-{IdOf(job)}-report.html",
            report.Message.Content.Headers.ContentDisposition.FileName
        );
    }

    [Fact]
    public async Task AReviewTakesOverItsRunsFitsAndReachesTheTargetYear()
    {
        string job = await Client.Finish(
            $"{runs.Earlier}/reviews",
            """{"peels":1,"procedures":["gentle"],"skip":["sensitivity"]}"""
        );

        // The record holds the fit's timings, so only a copy can be equal.
        Assert.Equal(await Download(runs.Earlier, "low/fit.json"), await Download(job, "run/low/fit.json"));
        Assert.Contains("gentle", await Download(job, "run/simulation/performance.csv"));
        Assert.Contains("1981", await Download(job, "retro/retro.csv"));
        (await Client.Get($"{job}/files/sensitivity/sensitivity.csv")).Is(404);
        Assert.StartsWith("PK", await Download(job, "tables.xlsx"));
        Assert.Empty((await Client.Get($"{job}/damage")).Json["items"].AsArray());
    }

    [Fact]
    public async Task AnExportEqualsTheCommands()
    {
        string job = await Client.Finish($"{runs.Latest}/exports", """{"draws":7,"seed":3}""");
        await Shell.Sablefish("export", Folder, "--draws", "7", "--seed", "3", "--out", scratch["out"]);

        Assert.Equal(
            File.ReadAllBytes(scratch["out/numbers.parquet"]),
            (await Client.Get($"{job}/files/numbers.parquet")).Is(200).Bytes
        );
        Assert.Null((await Client.Get(job)).Json["links"]["report"]);
    }

    [Theory]
    [InlineData("exports", """{"draws":10001}""", "draws")]
    [InlineData("exports", """{"tables":["number"]}""", "tables")]
    [InlineData("reviews", """{"skip":["all"]}""", "skip")]
    [InlineData("reviews", """{"peels":40}""", "peels")]
    [InlineData("retrospectives", """{"peels":40}""", "peels")]
    [InlineData("retrospectives", """{"model":"none"}""", "model")]
    [InlineData("sensitivities", """{"cases":["none"]}""", "cases")]
    [InlineData("sensitivities", """{"draws":200000}""", "draws")]
    [InlineData("advice", "{}", "procedure")]
    [InlineData("advice", """{"procedure":"gentle","previous_tac":-1}""", "previous_tac")]
    [InlineData("comparisons", """{"from":"../x"}""", "from")]
    [InlineData("simulations", """{"allow_unconverged":true,"decision_table":true}""", "catches_t")]
    [InlineData(
        "simulations",
        """{"allow_unconverged":true,"decision_table":true,"catches_t":[-1]}""",
        "catches_t"
    )]
    [InlineData("simulations", """{"allow_unconverged":true,"catches_t":["2,000"]}""", "catches_t")]
    [InlineData("simulations", """{"allow_unconverged":true,"target_year":1970}""", "target_year")]
    [InlineData("simulations", """{"allow_unconverged":true,"scenarios":["none"]}""", "")]
    public async Task ABadRequestIsRefusedByItsFieldAndNamesNoPlaceInTheStore(
        string kind,
        string request,
        string field
    )
    {
        var answer = await Client.Post($"{runs.Latest}/{kind}", request);

        Assert.Equal(field, (string)answer.Fault["field"] ?? "");
        Assert.DoesNotMatch($"{IdOf(runs.Latest)}|store|--", answer.Text);
    }

    [Fact]
    public async Task ARunSaysWhatItFittedAndWhatItOffers()
    {
        JsonNode data = (await Client.Get(runs.Earlier)).Json["data"];
        JsonNode landings = data["files"].AsArray().Single(file => (string)file["path"] == "data/catch.csv");
        Outcome check = await Shell.Sablefish(
            "check",
            Path.Combine(runs.Service.FolderOf(runs.Earlier), "config.toml"),
            "--format",
            "json"
        );
        var choices = (await Client.Get($"{runs.Earlier}/choices")).Is(200);

        Assert.Equal((string)check.Json["data_hash"], (string)data["hash"]);
        Assert.Equal((1965, 1982), ((int)data["first_year"], (int)data["last_year"]));
        Assert.Equal((1965, 2021), ((int)landings["first_year"], (int)landings["last_year"]));
        Assert.Equal(
            $"\"{landings["sha256"]}\"",
            (await Client.Get($"{runs.Earlier}/files/data/catch.csv")).Message.Headers.ETag.Tag
        );
        Assert.Equal(["gentle", "steady"], choices.Json["procedures"].AsArray().GetValues<string>());
        Assert.Equal(
            ("steep", "lean", "1996"),
            ((string)choices.Json["cases"][0], (string)choices.Json["scenarios"][0], choices["target_year"])
        );
    }

    private async Task<string> Download(string job, string name) =>
        (await Client.Get($"{job}/files/{name}")).Is(200).Text;

    public sealed class TwoRuns : IAsyncLifetime
    {
        internal TestService Service { get; private set; }

        public string Earlier { get; private set; }

        public string Latest { get; private set; }

        public async Task InitializeAsync()
        {
            Service = await TestService.Start();
            Earlier = await Service.Client.Finish(("name", "before"), ("last_year", "1982"));
            Latest = await Service.Client.Finish(("name", "now"), ("last_year", "1984"));
        }

        public async Task DisposeAsync() => await Service.DisposeAsync();
    }
}
