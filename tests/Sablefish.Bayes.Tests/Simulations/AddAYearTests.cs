using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Tests.Manual;

namespace Sablefish.Bayes.Tests;

/// <summary>Every step of the guide to adding a year. To be quick, it fits one model at its mode, and simulates from there.</summary>
public sealed class FollowedGuide : IAsyncLifetime, IDisposable
{
    private const string Page = "docs/how-to/add-a-year.md";

    private readonly GuideReader reader = new();

    public static string Text { get; } = new ManualPage(Page).Text;

    internal ScratchFolder Scratch => reader.Scratch;

    internal Dictionary<string, Outcome> Printed => reader.Printed;

    public Task InitializeAsync() => reader.FollowAsync(Page, Quicken);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => reader.Dispose();

    private string[] Quicken(string[] command)
    {
        if (command[0] != "run")
            return [];
        if (!Printed.ContainsKey("run"))
        {
            string config = Scratch["stock/config.toml"];
            GuideReader.Replace(config, "[simulation]", "[simulation]\nstart = \"mode\"");
            GuideReader.Replace(config, "family = \"bc\"", "family = \"bc\"\nmodels = [\"baseOM\"]");
        }
        return ["--mode-only"];
    }
}

public sealed class AddAYearTests(FollowedGuide guide) : IClassFixture<FollowedGuide>, IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The guide's last config and data, with one change.</summary>
    private string Changed(string file, string old, string text)
    {
        SmallStock.Copy(guide.Scratch["stock/data"], scratch["data"]);
        File.Copy(guide.Scratch["stock/config.toml"], scratch["config.toml"]);
        GuideReader.Replace(scratch[file], old, text);
        return scratch["config.toml"];
    }

    private Task<Outcome> Check(string config, string run = "stock/2021") =>
        Shell.Sablefish("check", config, "--against", guide.Scratch[run], "--format", "json");

    private Task<Outcome> Advise(string config, string run = "stock/2021", string procedure = "targHR6.4") =>
        Shell.Sablefish(
            "advise",
            config,
            "--procedure",
            procedure,
            "--previous-tac",
            "3377",
            "--against",
            guide.Scratch[run],
            "--format",
            "json"
        );

    private static IEnumerable<string> Cells(
        System.Text.Json.Nodes.JsonNode? rows,
        params string[] columns
    ) =>
        rows!
            .AsArray()
            .Select(row =>
                string.Join(' ', columns.Select(column => row![column]?.ToString()).OfType<string>())
            );

    [Fact]
    public async Task CheckListsTheGuidesRowsAndTheYearsOfItsTable()
    {
        var changes = (await Check(guide.Scratch["stock/config.toml"])).Exits(0).Json["against"]!;

        Assert.Equal(
            [
                "new landings hook 2022 1600",
                "new landings strs 2022 30",
                "new landings trap 2022 1500",
                "new landings trawl 2022 250",
                "new releases hook 2022 200",
                "new releases trap 2022 300",
                "new releases trawl 2022 320",
                "new indices strs 2022 120",
                "revised landings hook 2021 1038 1050",
            ],
            Cells(changes["data"], "change", "source", "fleet", "year", "before", "now")
        );
        string[] promised =
        [
            .. Regex
                .Matches(FollowedGuide.Text, @"^\| (.+?) \| ([\d-]+) \| ([\d-]+) \|", RegexOptions.Multiline)
                .Select(row =>
                    $"{row.Groups[1]} {row.Groups[2]} {row.Groups[3]} {(row.Groups[2].Value == row.Groups[3].Value ? "false" : "true")}"
                ),
        ];
        Assert.Equal(6, promised.Length);
        Assert.Empty(promised.Except(Cells(changes["years"], "setting", "before", "now", "moved")));
        Assert.Contains("The settings are the same.", guide.Printed["check"].Output);
    }

    [Fact]
    public void TheNewSimulationHasTheNewWindowsAndTheOldTarget()
    {
        var windows = Csv.Rows(File.ReadAllText(guide.Scratch["stock/2022/simulation/statistics.csv"]))
            .Where(row => row["model"] == "Composite")
            .ToDictionary(row => row["statistic"], row => row["window"]);

        Assert.Equal(
            ("2023-2058", "2023-2032", "2052"),
            (windows["p_above_limit"], windows["mean_catch_t"], windows["p_at_target"])
        );
        Assert.Contains("Catch limit for 2023", guide.Printed["advise"].Output);
        Assert.Contains("No exceptional circumstances", guide.Printed["advise"].Output);
        Assert.Contains(
            "landings_t has changed in 1 of its earlier years (2021)",
            guide.Printed["advise"].Error
        );
    }

    [Fact]
    public async Task TheEnvelopeIsTheQuantilesOfTheSimulatedSurveyAndTheLimitWithItsTolerance()
    {
        var envelope = (await Advise(guide.Scratch["stock/config.toml"])).Exits(0).Json["envelope"]!;

        var folder = new SimulationFolder(guide.Scratch["stock/2021/simulation"]);
        double[] years = await SimulateTests.Column(folder.Trajectories, "year");
        double[] index =
        [
            .. (await SimulateTests.Column(folder.Trajectories, "index_strs"))
                .Where((_, row) => years[row] == 2022)
                .Order(),
        ];
        double limit = (await SimulateTests.Column(folder.Trajectories, "limit_t"))[0];
        Assert.Equal(
            ["index_strs 2022 120 inside", "landings_t 2022 3380 inside"],
            Cells(envelope, "series", "year", "observed", "verdict")
        );
        Assert.Equal(double.Lerp(index[2], index[3], 0.475), (double)envelope[0]!["lower"]!, 1e-8);
        Assert.Equal(double.Lerp(index[96], index[97], 0.525), (double)envelope[0]!["upper"]!, 1e-8);
        Assert.Equal(index.Count(value => value < 120) / 100.0, (double)envelope[0]!["share_below"]!, 1e-12);
        Assert.Equal(0.9 * limit, (double)envelope[1]!["lower"]!, 1e-5);
        Assert.Equal(1.1 * limit, (double)envelope[1]!["upper"]!, 1e-5);
    }

    [Theory]
    [InlineData("data/bc/indices.csv", "2022,strs,120", "2022,strs,30", "index_strs of 2022 is below")]
    [InlineData("data/bc/indices.csv", "2022,strs,120", "", "index_strs of 2022 is missing")]
    [InlineData("data/bc/catch.csv", "2022,trap,1500", "2022,trap,1900", "landings_t of 2022 is above")]
    [InlineData("config.toml", "catch_tolerance = 0.1", "catch_tolerance = 0", "landings_t of 2022 is above")]
    public async Task DataOutsideTheEnvelopeAreExceptionalAndStillGetALimit(
        string file,
        string old,
        string text,
        string finding
    )
    {
        Outcome outcome = (await Advise(Changed(file, old, text))).Exits(0);

        Assert.True((bool)outcome.Json["exceptional_circumstances"]! && (double)outcome.Json["tac_t"]! > 0);
        Assert.Contains($"EXCEPTIONAL CIRCUMSTANCES: {finding}", outcome.Error);
    }

    [Fact]
    public async Task AScenarioThatSkipsASurveyDoesNotHideItFromTheCheck()
    {
        (
            await Shell.Sablefish(
                "simulate",
                guide.Scratch["stock/2021"],
                "--procedures",
                "targHR6.4",
                "--scenarios",
                "fewSurveys",
                "--out",
                scratch["harsh"]
            )
        ).Exits(0);
        string config = Changed("data/bc/indices.csv", "2022,strs,120", "2022,strs,30");

        Outcome outcome = (await Advise(config, scratch["harsh"])).Exits(0);

        Assert.Contains("EXCEPTIONAL CIRCUMSTANCES: index_strs of 2022 is below", outcome.Error);
        Assert.Equal(
            (await Advise(config)).Json["envelope"]!.ToJsonString(),
            outcome.Json["envelope"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task AnIndexOnAnotherScaleIsExceptionalThoughItsNewValueIsInside()
    {
        string config = Changed("data/bc/indices.csv", "2022,strs,120", "2022,strs,60");
        string path = scratch["data/bc/indices.csv"];
        static string Doubled(string line) =>
            line.Split(',') is [var year, "strs", var value]
                ? FormattableString.Invariant(
                    $"{year},strs,{2 * double.Parse(value, CultureInfo.InvariantCulture)}"
                )
                : line;
        File.WriteAllLines(path, [.. File.ReadLines(path).Select(Doubled)]);

        Outcome outcome = (await Advise(config)).Exits(0);

        Assert.Contains(
            "EXCEPTIONAL CIRCUMSTANCES: the earlier values of index_strs are now 2 times",
            outcome.Error
        );
    }

    [Fact]
    public async Task AChangedProcedureIsNamedByBothChecks()
    {
        string config = Changed("config.toml", "assessment.umsy.mean = 0.064", "assessment.umsy.mean = 0.06");

        Assert.Contains("not the procedure that was tested", (await Advise(config)).Exits(0).Error);
        Assert.DoesNotContain("not the procedure that was tested", guide.Printed["advise"].Error);
        Assert.Equal(
            ["procedures.targHR.assessment.umsy.mean 0.064 0.06"],
            Cells((await Check(config)).Json["against"]!["settings"], "key", "before", "now")
        );
    }

    [Theory]
    [InlineData(
        "target_year = 2052",
        "target_year = 2022",
        "target_year 2022 lies outside the projection, 2023-2058"
    )]
    [InlineData(
        "simulation.survey_every = 3",
        "simulation.skipped_surveys = [2022]",
        "The scenario 'fewSurveys' would be refused"
    )]
    public async Task CheckSaysWhenAFixedYearHasBeenOvertaken(string old, string text, string note) =>
        Assert.Contains(
            note,
            (await Check(Changed("config.toml", old, text))).Exits(0).Json["against"]!["notes"]![
                0
            ]!.ToString()
        );

    [Fact]
    public async Task ARevisedCompositionIsOneRowAndADroppedValueAnother()
    {
        string config = Changed("data/bc/indices.csv", "2022,strs,120", "");
        string[] cells = File.ReadLines(scratch["data/bc/ages.csv"]).ElementAt(3).Split(',');
        GuideReader.Replace(
            scratch["data/bc/ages.csv"],
            string.Join(',', cells),
            string.Join(
                ',',
                [
                    .. cells[..^1],
                    FormattableString.Invariant(
                        $"{double.Parse(cells[^1], CultureInfo.InvariantCulture) + 0.001}"
                    ),
                ]
            )
        );

        Assert.Equal(
            [$"revised ages {cells[1]} {cells[0]}", "dropped indices strs 2022"],
            Cells(
                (await Check(config, "stock/2022")).Exits(0).Json["against"]!["data"],
                "change",
                "source",
                "fleet",
                "year"
            )
        );
    }

    [Theory]
    [InlineData("stock/2022", "targHR6.4", "covers 2023-2058, and the data end in 2022")]
    [InlineData("stock/2021/simulation", "currMP", "did not test 'currMP'")]
    [InlineData("stock/data", "targHR6.4", "not a run folder")]
    public async Task AdviceAgainstWhatCannotBeComparedIsRefused(
        string run,
        string procedure,
        string cause
    ) =>
        Assert.Contains(
            cause,
            (await Advise(guide.Scratch["stock/config.toml"], run, procedure)).Exits(2).Error
        );
}
