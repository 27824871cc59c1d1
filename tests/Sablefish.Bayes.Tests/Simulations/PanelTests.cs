using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Tests;

/// <summary>Scenarios, decision tables and cases, through the command.</summary>
[Collection(nameof(SmallStock))]
public sealed class PanelTests(SmallStock stock) : IDisposable
{
    private const string Settings = """
        [simulation]
        years = 12
        replicates = 25
        decision_table = { catches_t = [3000, 0, 90000], after_years = [1, 5] }

        [objectives]
        target_year = 1996

        [procedures.gentle]
        rule.max_rate = 0.03

        [scenarios.same]

        [scenarios."<failure>"]
        from = "high"
        label = "No <recruits>"
        simulation = { recruitment.times = 0, landings.times = 30 }

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private Task<Outcome> Simulate(string run, params string[] more) => SimulateWith(Settings, run, more);

    private Task<Outcome> SimulateWith(string settings, string run, params string[] more)
    {
        File.WriteAllText(scratch["panel.toml"], settings);
        return Shell.Sablefish(["simulate", run, "--config", scratch["panel.toml"], .. more]);
    }

    private List<Dictionary<string, string>> Read(string file) => Csv.Rows(File.ReadAllText(scratch[file]));

    [Fact]
    public async Task ScenariosLeaveTheModelsAndTheCompositeAsTheyWere()
    {
        string run = SmallStock.Copy(stock.Run, scratch["run"]);
        (await SimulateWith(Settings[..Settings.IndexOf("[scenarios", StringComparison.Ordinal)], run)).Exits(
            0
        );
        Outcome outcome = (await Simulate(run, "--scenarios", "all")).Exits(0);

        var rows = Read("run/scenarios/statistics.csv");
        Assert.Equal(
            Read("run/simulation/statistics.csv"),
            rows.Where(row => row["model"] is "Composite" or "low" or "high")
        );
        Assert.False(File.Exists(scratch["run/simulation/effects.csv"]));

        // A scenario that changes nothing repeats its model in every replicate, so not even the error of the difference is left.
        var effects = Read("run/scenarios/effects.csv");
        Assert.All(effects.Where(row => row["model"] == "same"), row =>
            Assert.True(row["reference"] == "low" && row["change"] is "0" or "")
        );
        Assert.Equal(
            "0",
            effects.Single(row => row["model"] == "same" && row["statistic"] == "mean_catch_t")["mcse"]
        );
        double Final(string model) =>
            rows.Single(row => row["model"] == model && row["statistic"] == "B1996_kt").Number("value");
        Assert.Equal(
            Final("<failure>") - Final("high"),
            effects
                .Single(row => row["model"] == "<failure>" && row["statistic"] == "B1996_kt")
                .Number("change")
        );

        var verdict = effects.Single(row =>
            row["model"] == "<failure>" && row["statistic"] == "objective1_met"
        );
        Assert.Equal("0", verdict["value"]);
        Assert.Equal(
            verdict["reference_value"] == "1",
            outcome.Output.Contains("gentle fails objective1 in <failure>.")
        );
        Assert.Contains("a fleet could not land its share", outcome.Output);
        string report = File.ReadAllText(scratch["run/report.html"]);
        Assert.Contains("Robustness scenarios", report);
        Assert.Contains("Harvest procedures in closed loop", report);
        Assert.DoesNotContain("<recruits>", report);
    }

    [Fact]
    public async Task ADecisionTableCountsTheTrajectoriesOfEachConstantCatch()
    {
        Outcome outcome = (
            await Simulate(stock.Run, "--decision-table", "--out", scratch["table"], "--format", "csv")
        ).Exits(0);

        Assert.Equal(File.ReadAllText(scratch["table/decision_table.csv"]), outcome.Output);
        FinishedSimulation simulation = FinishedSimulation.TryOpen(new(scratch["table"]))!;
        IReadOnlyList<SimulatedValue> Series(string name, int last) =>
            TrajectoryFile.Read(simulation, "catch3000", [name], last);
        double[] Biomass(int year) =>
            [
                .. Series("spawning_biomass_t", year)
                    .Where(each => each.Model == "low" && each.Year == year)
                    .Select(each => each.Value),
            ];

        // In a draw with few fish for one fleet to land, that fleet reaches max_F and the catch falls short.
        var (landings, f) = (
            Series("landings_t", 1989),
            Array.ConvertAll(["F_trap", "F_hook", "F_trawl"], name => Series(name, 1989))
        );
        bool[] taken = [.. landings.Select(each => Math.Abs(each.Value - 3000) < 1e-5)];
        Assert.All(taken, (whole, row) => Assert.Equal(f.All(fleet => fleet[row].Value < 2), whole));
        Assert.Equal(
            taken.Chunk(5).Chunk(25).Select(model => model.Count(years => years.All(whole => whole)) / 25.0),
            outcome
                .Rows.Where(row =>
                    row["model"] != "Composite" && row["after_years"] == "5" && row["catch_t"] == "3000"
                )
                .Select(row => row.Number("p_catch_taken"))
        );
        var rows = outcome.Rows.Where(row => row["model"] == "low" && row["after_years"] == "5").ToArray();
        Assert.Equal(["0", "3000", "90000"], rows.Select(row => row["catch_t"]));
        Assert.Equal(
            ("1990", Biomass(1990).Order().ElementAt(12)),
            (rows[1]["year"], rows[1].Number("median_biomass_t"))
        );
        Assert.Equal(
            Biomass(1990).Zip(Biomass(1985)).Count(each => each.First < each.Second) / 25.0,
            rows[1].Number("p_below_B1985"),
            1e-12
        );
        Assert.Equal(("1", "0"), (rows[0]["p_catch_taken"], rows[2]["p_catch_taken"]));
        double[] status =
        [
            .. Biomass(1990)
                .Zip(await SimulateTests.Column(scratch["table/replicates.parquet"], "Bmsy_t"), (b, bmsy) =>
                    b / bmsy
                ),
        ];
        Assert.Equal(status.Count(each => each > 0.8) / 25.0, rows[1].Number("p_above_0.8Bmsy"), 1e-12);
        Assert.Equal(status.Order().ElementAt(12), rows[1].Number("median_status"));
        Assert.Contains("Decision table of constant catches", File.ReadAllText(scratch["table/report.html"]));
    }

    [Fact]
    public async Task TheReportOfAFamilyWithRegionsShowsItsDecisionTableOnce()
    {
        (await Shell.Sablefish("init", scratch["own"], "--from", "transboundary")).Exits(0);
        Manual.GuideReader.Replace(scratch["own/config.toml"], "[model]", "[model]\nplus_age = 15");
        (
            await Shell.Sablefish("run", scratch["own/config.toml"], "--mode-only", "--out", scratch["run"])
        ).Exits(0);

        (
            await SimulateWith(
                """
                [simulation]
                years = 7
                replicates = 2
                start = "mode"
                decision_table = { catches_t = [0, 20000], after_years = [1, 3] }
                """,
                scratch["run"],
                "--decision-table",
                "--out",
                scratch["table"]
            )
        ).Exits(0);

        Assert.Equal(
            1,
            File.ReadAllText(scratch["table/report.html"])
                .AsSpan()
                .Count("Each catch is the limit of every year")
        );
    }

    [Fact]
    public async Task AWorkerWithOnlyTheFolderPlansTheSameScenariosAndCatches()
    {
        await Simulate(
            stock.Run,
            "--decision-table",
            "--scenarios",
            "<failure>",
            "--out",
            scratch["shared"],
            "--shard",
            "1/9"
        );

        var folder = new SimulationFolder(scratch["shared"]);
        SimulationPlan plan = await SimulationPlan.OpenAsync(folder, "", new(1, CancellationToken.None));

        Assert.Equal(folder.ReadManifest()!.Hash, plan.Manifest.Hash);
        Assert.Equal(["low", "high", "<failure>"], plan.Models.Select(model => model.Fit.Name));
    }

    [Fact]
    public async Task ACaseOfAStudyPerformsAsItWouldInARunOfItsOwn()
    {
        string config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings
                + """
                [cases.steep]
                from = "low"
                model.priors.h = { a = 450, b = 50 }

                [cases.short]
                from = "low"
                model.last_year = 1983
                """
        );
        (await Shell.Sablefish("sensitivity", config, "--mode-only", "--out", scratch["study"])).Exits(0);
        (
            await Shell.Sablefish(
                "run",
                config,
                "--models",
                "steep",
                "--mode-only",
                "--out",
                scratch["alone"]
            )
        ).Exits(0);

        Outcome outcome = (await Simulate(scratch["study"])).Exits(0);
        (
            await SimulateWith(
                Settings.Replace("years = 12", "years = 12\nstart = \"mode\""),
                scratch["alone"]
            )
        ).Exits(0);

        Assert.Equal(
            Read("alone/simulation/statistics.csv").Where(row => row["model"] == "steep"),
            Read("study/simulation/statistics.csv").Where(row => row["model"] == "steep")
        );
        Assert.Equal(
            [("steep", "low")],
            Read("study/simulation/effects.csv").Select(row => (row["model"], row["reference"])).Distinct()
        );
        Assert.Contains("LEFT OUT: short: its data end in 1983, not 1984.", outcome.Output);
        Assert.Contains("Scenarios and cases", File.ReadAllText(scratch["study/report.html"]));
    }

    [Theory]
    [InlineData("", "--scenarios sane", "no scenario 'sane'")]
    [InlineData("[scenarios.LOW]", "--scenarios low", "has the name of a model")]
    [InlineData("[scenarios.other]\nfrom = \"hihg\"", "--scenarios other", "the run has no model 'hihg'")]
    [InlineData(
        "[scenarios.other]\nsize_limit = 0",
        "--scenarios other",
        "Write it as simulation.size_limit"
    )]
    [InlineData("[scenarios.other]\nweight = 0.1", "--scenarios other", "A scenario has no weight")]
    [InlineData("[scenarios.all]", "--scenarios all", "their own meanings")]
    [InlineData("", "--decision-table --tune", "neither --tune nor --procedures")]
    public async Task ARequestThatCannotBeMetIsRefusedAndWritesNothing(
        string more,
        string arguments,
        string cause
    )
    {
        Outcome outcome = (
            await SimulateWith(Settings + more, stock.Run, [.. arguments.Split(' '), "--out", scratch["out"]])
        ).Exits(2);

        Assert.Contains(cause, outcome.Error);
        Assert.False(Directory.Exists(scratch["out"]));
    }
}
