namespace Sablefish.Bayes.Tests.Strategies;

public sealed class StrategyCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private async Task<string> OwnConfigAsync(string written, string instead)
    {
        (await Shell.Sablefish("init", scratch["own"], "--from", "transboundary")).Exits(0);
        string path = scratch["own/config.toml"],
            text = File.ReadAllText(path);
        int at = text.IndexOf(written, StringComparison.Ordinal);
        File.WriteAllText(path, text[..at] + instead + text[(at + written.Length)..]);
        return path;
    }

    [Fact]
    public async Task ARunIsSimulatedByStockAndRegionWhateverTheThreadsAndTheOtherStrategies()
    {
        string config = await OwnConfigAsync("years = 21", "years = 7\nstart = \"mode\"");
        File.WriteAllText(
            config,
            File.ReadAllText(config).Replace("[model]", "[model]\nplus_age = 15", StringComparison.Ordinal)
        );
        (await Shell.Sablefish("run", config, "--mode-only", "--out", scratch["run"])).Exits(0);
        string[] simulate = ["simulate", scratch["run"], "--replicates", "3", "--format", "csv"];
        var all = (await Shell.Sablefish([.. simulate, "--threads", "2"])).Exits(0);
        var some = (
            await Shell.Sablefish([
                .. simulate,
                "--threads",
                "1",
                "--procedures",
                "MeanCatch,SingleArea,bc_umsy",
                "--scenarios",
                "carried_growth,precise_surveys",
                "--out",
                scratch["some"],
            ])
        ).Exits(0);

        Assert.Equal(7 * 2 * 8, all.Rows.Count);
        Assert.Contains("Yearly fits: 90, of which 0 needed a fresh start and 0 failed", all.Error);
        Assert.Contains("NOT AN ASSESSMENT", all.Error);
        Assert.All(all.Rows, row =>
            Assert.InRange(row.Number("total_score"), 0.5, row["scope"].StartsWith('R') ? 3 : 7)
        );
        static IEnumerable<string> Raw(Outcome outcome, string procedure, string model) =>
            outcome
                .Rows.Where(row => (row["procedure"], row["model"]) == (procedure, model))
                .Select(row =>
                    string.Join(
                        ',',
                        row.Where(cell => cell.Key is not ("total_score" or "model"))
                            .Select(cell => cell.Value)
                    )
                );
        Assert.Equal(Raw(all, "SingleArea", "base"), Raw(some, "SingleArea", "base"));
        Assert.Equal(Raw(some, "MeanCatch", "base"), Raw(some, "MeanCatch", "precise_surveys"));
        Assert.NotEqual(Raw(some, "SingleArea", "base"), Raw(some, "SingleArea", "precise_surveys"));
        Assert.NotEqual(Raw(some, "MeanCatch", "base"), Raw(some, "MeanCatch", "carried_growth"));
        Assert.Equal(7, some.Rows.DistinctBy(row => row["procedure"]).Count());

        Assert.Contains("It is not an assessment of any stock", File.ReadAllText(scratch["run/report.html"]));
        Assert.Contains(
            "NOT AN ASSESSMENT",
            File.ReadAllText(scratch["run/figures/simulation_side_by_side.svg"])
        );
        Assert.Contains("The same in carried_growth", File.ReadAllText(scratch["some/report.html"]));
        Assert.Contains(
            "has none",
            (await Shell.Sablefish("simulate", scratch["run"], "--tune", "--procedures", "SingleArea"))
                .Exits(2)
                .Error
        );
    }

    [Fact]
    public async Task AdviceGivesEachRegionItsOwnRuleInWhateverOrderTheyAreWritten()
    {
        const string Alaska =
            "  { region = \"AK\", target = \"u40\", status = \"b40\", lower = 0.05, upper = 1 },\n";
        const string Canada =
            "  { region = \"BC\", max_rate = 0.055, status = \"bmsy\", lower = 0.4, upper = 0.6 },\n";
        string[] options = ["--procedure", "ThreeAreaThreeStockNoMove", "--format", "csv"];
        var advice = (
            await Shell.Sablefish([
                "advise",
                await OwnConfigAsync(Alaska + Canada, Canada + Alaska),
                .. options,
            ])
        ).Exits(0);
        double Step(string region, string quantity) =>
            advice.Rows.Single(row => (row["region"], row["quantity"]) == (region, quantity)).Number("value");

        Assert.Equal((await Shell.Sablefish(["advise", "transboundary", .. options])).Output, advice.Output);
        Assert.Contains("NOT AN ASSESSMENT", advice.Error);
        Assert.Equal(
            Step("AK", "u40")
                * (Step("AK", "biomass_t") / Step("AK", "b40_t") - 0.05)
                / 0.95
                * Step("AK", "biomass_t"),
            Step("AK", "tac_t"),
            1e-6
        );
        Assert.Equal(0.055 * Step("BC", "biomass_t"), Step("BC", "tac_t"), 1e-6);
        Assert.Equal(
            Step("WC", "umsy")
                * (Step("WC", "biomass_t") / Step("WC", "b0_t") - 0.1)
                / 0.3
                * Step("WC", "biomass_t"),
            Step("WC", "tac_t"),
            1e-6
        );
    }

    [Theory]
    [InlineData(
        "region = \"BC\"",
        "region = \"Canada\"",
        "SingleArea",
        "its rules name the regions AK, Canada, WC"
    )]
    [InlineData("region = \"BC\", ", "", "SingleArea", "each must name one")]
    [InlineData("max_rate = 0.055", "max_rate = 0.055, target = \"umsy\"", "SingleArea", "unknown key")]
    [InlineData("areas = \"all\"", "areas = \"one\"", "SingleArea", "cannot hold several stocks")]
    [InlineData(
        "movement = true",
        "recruit_age = 70",
        "SingleArea",
        "must go on growing after recruit_age, 70"
    )]
    [InlineData(
        "movement = true",
        "indices = [\"AK_VAST\"]",
        "SingleArea",
        "the data have no index 'AK_VAST'"
    )]
    [InlineData("movement = true", "indices = [\"BC_VAST\"]", "SingleArea", "'AK' has none")]
    [InlineData(
        "movement = true",
        "indices = [\"AK_VAST_W\"]",
        "ThreeAreaThreeStockMove",
        "'AK_VAST_W' covers only part of an area"
    )]
    [InlineData(
        "\"mean_catch\", years = 20",
        "\"mean_catch\", years = 61",
        "MeanCatch",
        "the catches of 61 years, and the data have 60"
    )]
    [InlineData("values = 5", "values = 41", "Empirical", "has fewer than 41 values")]
    [InlineData(
        "years = 21",
        "draw_years = [2015, 1980]",
        "Empirical",
        "write the first year and a later one"
    )]
    public async Task AnInconsistentSettingIsNamedWithItsCause(
        string written,
        string mistake,
        string procedure,
        string message
    )
    {
        string error = (
            await Shell.Sablefish("advise", await OwnConfigAsync(written, mistake), "--procedure", procedure)
        )
            .Exits(2)
            .Error;

        Assert.Contains(message, error);
        Assert.Contains("config.toml", error);
    }
}
