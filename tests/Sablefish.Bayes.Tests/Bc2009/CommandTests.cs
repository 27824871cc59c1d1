namespace Sablefish.Bayes.Tests.Bc2009;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task AScenarioIsSampledReportedAndProjectedFromItsDraws()
    {
        var status = (
            await Shell.Sablefish(
                "run",
                "bc-2009",
                "--models",
                "S1",
                "--out",
                scratch["run"],
                "--format",
                "csv"
            )
        ).Exits(0);
        File.WriteAllText(scratch["draws.toml"], "simulation.start = \"draws\"");
        string[] few = ["--procedures", "data-150", "--replicates", "4"];
        (
            await Shell.Sablefish(["simulate", scratch["run"], "--config", scratch["draws.toml"], .. few])
        ).Exits(0);

        var b0 = Csv.Rows(File.ReadAllText(scratch["run/status.csv"]))
            .Single(row => (row["quantity"], row["model"]) == ("B0", "S1"));
        Assert.InRange(159_020, b0.Number("q025"), b0.Number("q975"));
        Assert.DoesNotContain("warning", status.Error, StringComparison.OrdinalIgnoreCase);
        Assert.All((string[])["kobe", "yield_curves", "stock_recruitment"], figure =>
            Assert.True(File.Exists(scratch[$"run/figures/{figure}.svg"]), figure)
        );
        Assert.Contains("S1 by period", File.ReadAllText(scratch["run/report.html"]));
    }

    [Fact]
    public async Task ARunAtTheModeIsSimulatedInThePublishedColumnsWhateverTheThreads()
    {
        (
            await Shell.Sablefish(
                "run",
                "bc-2009",
                "--models",
                "S1-published,S4-published",
                "--mode-only",
                "--out",
                scratch["run"]
            )
        ).Exits(0);
        string[] simulate =
        [
            "simulate",
            scratch["run"],
            "--procedures",
            "data-120,prod-0.08,ca-0.06",
            "--replicates",
            "3",
            "--format",
            "csv",
        ];
        var one = (await Shell.Sablefish([.. simulate, "--threads", "1", "--out", scratch["one"]])).Exits(0);
        var two = (await Shell.Sablefish([.. simulate, "--threads", "2", "--out", scratch["two"]])).Exits(0);

        Assert.Equal(one.Output, two.Output);
        Assert.StartsWith(
            "procedure,model,first_year,last_year,mean_catch_t,aav_percent,mean_depletion,final_depletion,catch_5pct_t,mean_trap_cpue,"
                + "p_cons,rank_catch,rank_aav,rank_depletion",
            one.Output
        );
        Assert.Equal(3 * 3 * 7, one.Rows.Count);
        Assert.Contains("Yearly fits: 480, of which 0 needed a fresh start and 0 failed", one.Error);
        Assert.Contains(
            "has none",
            (await Shell.Sablefish("simulate", scratch["run"], "--tune", "--procedures", "data-120"))
                .Exits(2)
                .Error
        );
    }

    [Theory]
    [InlineData("data-180", 4161.92)]
    [InlineData("ca-0.08", 0.85 * 4530.1)]
    public async Task AdviceIsTheFirstLimitOfASimulation(string procedure, double tonnes) =>
        Assert.Equal(
            tonnes,
            (double)
                (await Shell.Sablefish("advise", "bc-2009", "--procedure", procedure, "--format", "json"))
                    .Exits(0)
                    .Json["tac_t"],
            0.01
        );

    [Theory]
    [InlineData("config.toml", "size_limit = 55", "size_limit = 550", "Fleet 'trap' selects no age")]
    [InlineData(
        "config.toml",
        "size_limit = 55",
        "size_limit = 60",
        "trap fish of age 3 in 1979, which that fleet does not select"
    )]
    [InlineData(
        "config.toml",
        "size_limit = 55",
        "allocation = 1",
        "give every fleet an allocation, or none"
    )]
    [InlineData("config.toml", "\"absolute\"", "\"absolute\", power = 0.5", "its power is 1")]
    [InlineData(
        "config.toml",
        "M = 0.08",
        "depletion = { year = 2010, value = 0.2 }",
        "2010, lies outside the model's years"
    )]
    [InlineData(
        "config.toml",
        "M = 0.08",
        "last_year = 1990",
        "the index of std needs at least 2 values up to 1990"
    )]
    [InlineData("config.toml", "[11, 20]", "[20, 11]", "objectives.catch_years: write whole years")]
    [InlineData(
        "config.toml",
        "first_year = 1992",
        "first_year = 1950",
        "first_year, 1950, lies outside the data"
    )]
    [InlineData("config.toml", "first_year = 1992", "first_year = 2003", "no ages of 'trap' from 2003 on")]
    [InlineData(
        "config.toml",
        "index = \"std\", ages",
        "index = \"strs\", ages",
        "the data have no index 'strs'"
    )]
    [InlineData(
        "data/bc-2009/ages.csv",
        "1979,trap,both,3,",
        "1979,trap,male,3,",
        "ages.csv, line 2: the model has one sex"
    )]
    public async Task AnInconsistentInputIsNamedWithItsCause(
        string file,
        string written,
        string mistake,
        string message
    )
    {
        (await Shell.Sablefish("init", scratch["own"], "--from", "bc-2009")).Exits(0);
        string path = scratch[$"own/{file}"],
            text = File.ReadAllText(path);
        int at = text.IndexOf(written, StringComparison.Ordinal);
        File.WriteAllText(path, text[..at] + mistake + text[(at + written.Length)..]);

        string error = (await Shell.Sablefish("advise", scratch["own/config.toml"], "--procedure", "ca-0.04"))
            .Exits(2)
            .Error;
        Assert.Contains(message, error);
        Assert.Contains(Path.GetFileName(file), error);
    }

    [Theory]
    [InlineData(
        "assessment = { kind = \"survey_mean\", index = \"strs\" }\nrule = { kind = \"constant\", multiplier = 40 }",
        0,
        "the mean of the latest 3 values of strs"
    )]
    [InlineData("assessment.kind = \"perfect\"", 2, "needs the true stock")]
    [InlineData(
        "assessment = { kind = \"catch_age\", index = \"strs\", ages = [\"strs\"], first_year = 2003 }\nrule.max_rate = 0.05",
        2,
        "the bc-2009 family"
    )]
    public async Task The2025ConfigTakesTheRulesThatNeedNoAges(string procedure, int code, string message)
    {
        (await Shell.Sablefish("init", scratch["own"])).Exits(0);
        File.AppendAllText(scratch["own/config.toml"], $"\n[procedures.old]\n{procedure}\n");

        var advice = (
            await Shell.Sablefish(
                "advise",
                scratch["own/config.toml"],
                "--procedure",
                "old",
                "--format",
                "csv"
            )
        ).Exits(code);
        Assert.Contains(message, advice.Output + advice.Error);
    }
}
