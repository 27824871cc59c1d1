using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Tests;

/// <summary>An invented haddock in the closed loop: nothing that describes sablefish may reach it.</summary>
public sealed class OtherStockLoopTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static string Haddock(string config) => Places.Repository($"tests/faults/haddock/{config}.toml");

    private static Task<Outcome> Advise(string config) =>
        Shell.Sablefish(
            "advise",
            Haddock(config),
            "--procedure",
            "ramp",
            "--last-year",
            "2016",
            "--format",
            "json"
        );

    private async Task Fit(string config) =>
        (await Shell.Sablefish("run", config, "--mode-only", "--out", scratch["run"])).Exits(0);

    private Task<Outcome> Simulate(string folder, string keys, params string[] more)
    {
        File.WriteAllText(
            scratch["loop.toml"],
            $"simulation.start = 'mode'\nsimulation.replicates = 4\n{keys}\n"
        );
        return Shell.Sablefish([
            "simulate",
            scratch["run"],
            "--config",
            scratch["loop.toml"],
            "--out",
            scratch[folder],
            "--format",
            "csv",
            .. more,
        ]);
    }

    private string[] Windows(string folder, params string[] statistics) =>
        Array.ConvertAll(statistics, name =>
            Csv.Rows(File.ReadAllText(scratch[$"{folder}/statistics.csv"]))
                .First(row => row["statistic"] == name)["window"]
        );

    [Fact]
    public async Task TheProductionPriorsAreAskedForInOneMessageByTheCommandsThatNeedThem()
    {
        const string Keys =
            "procedures.ramp.assessment.umsy.mean, procedures.ramp.assessment.umsy.sd, "
            + "procedures.ramp.assessment.msy_t.mean, procedures.ramp.assessment.msy_t.sd.";

        await Fit(Haddock("no-production-priors"));

        Assert.Contains(Keys, (await Advise("no-production-priors")).Exits(2).Error);
        Assert.Contains(Keys, (await Simulate("refused", "")).Exits(2).Error);
        Assert.Equal(2660, (double)(await Advise("stated")).Exits(0).Json["tac_t"], 0.5);
    }

    [Theory]
    [InlineData("bc-2009", "trawl", "ca-0.06", "sigma_R.")]
    [InlineData("transboundary", "WC", "SingleArea", "recruit_age, ")]
    public async Task TheOtherFamiliesAskAnotherStockForItsValuesToo(
        string ready,
        string renamed,
        string procedure,
        string key
    )
    {
        (await Shell.Sablefish("init", scratch["own"], "--from", ready)).Exits(0);
        foreach (string file in Directory.GetFiles(scratch["own"], "*", SearchOption.AllDirectories))
            File.WriteAllText(file, Regex.Replace(File.ReadAllText(file), $@"\b{renamed}\b", "other"));

        Outcome outcome = await Shell.Sablefish(
            "advise",
            scratch["own/config.toml"],
            "--procedure",
            procedure
        );

        Assert.Contains($"assessment.{key}", outcome.Exits(2).Error);
    }

    [Fact]
    public async Task TheHorizonIsTwoOfItsOwnGenerationsAndWhatIsWrittenStays()
    {
        await Fit(Haddock("stated"));

        Outcome derived = (await Simulate("derived", "")).Exits(0);
        Outcome stated = (
            await Simulate("stated", "objectives = { target_year = 2050, viable_catch_t = 500 }")
        ).Exits(0);

        // Half mature at 2, and M is near 0.3: two generations are 11 years.
        Assert.Equal(["2025-2036", "2036"], Windows("derived", "p_above_limit", "p_at_target"));
        Assert.DoesNotContain("p_catch_above", derived.Output);
        Assert.Equal(["2025-2050", "2050"], Windows("stated", "p_above_limit", "p_at_target"));
        Assert.Contains("p_catch_above_500t", stated.Output);
    }

    [Fact]
    public async Task TuningIsNotHeldToSablefishsRates()
    {
        await Fit(Haddock("stated"));

        var tuned = Assert.Single(
            (
                await Simulate(
                    "tuned",
                    "objectives = { limit = 0.1, target_probability = 0, decline_at_limit = 1, decline_at_upper = 1 }\nprocedures.ramp.rule = { kind = 'constant', max_rate = 0.2 }",
                    "--tune"
                )
            )
                .Exits(0)
                .Rows
        );

        Assert.Equal("found", tuned["outcome"]);
        Assert.InRange(tuned.Number("max_rate"), 0.15, 1);
    }

    [Fact]
    public async Task AStockThatSustainsAHighFLandsItsLimit()
    {
        await Fit(Places.Repository("tests/faults/fmsy-bound/config.toml"));

        (
            await Simulate(
                "msy",
                "simulation.sigma_R = 0\n[procedures.msy]\nassessment.kind = 'perfect'\nrule.kind = 'constant'"
            )
        ).Exits(0);

        Assert.DoesNotContain(1, await SimulateTests.Column(scratch["msy/trajectories.parquet"], "capped"));
        Assert.Contains(await SimulateTests.Column(scratch["msy/trajectories.parquet"], "F_seine"), f =>
            f > 2
        );
    }

    [Fact]
    public async Task AProcedureThatTheProjectionWouldNotTestIsRefused()
    {
        await Fit(Places.Repository("tests/faults/previous-limit/config.toml"));

        Outcome ended = await Simulate(
            "ended",
            "[procedures.old]\nassessment = { kind = 'survey_mean', index = 'std' }\nrule = { kind = 'constant', multiplier = 100 }"
        );
        Outcome unfit = await Simulate(
            "unfit",
            "procedures.capped.assessment = { umsy.sd = 'none', msy_t.sd = 'none', indices = ['trap'] }\nsimulation.surveys = ['trap']"
        );

        Assert.Contains("it follows std, but only strs goes on", ended.Exits(2).Error);
        Assert.Contains("does not converge on the real data", unfit.Exits(2).Error);
    }
}
