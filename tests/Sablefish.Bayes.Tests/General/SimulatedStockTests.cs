using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Tests.General;

/// <summary>The general model, on a stock whose truth is known.</summary>
public sealed class SimulatedStockTests : IDisposable
{
    private const string Procedure = """

        [procedures.index]
        assessment = { kind = "survey_mean", index = "survey" }
        rule = { kind = "constant", multiplier = 150 }
        """;

    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task AtTheTrueParametersTheLandingsGiveTheTrueHistory()
    {
        await File.WriteAllTextAsync(
            scratch["truth.json"],
            JsonSerializer.Serialize(new { parameters = stock.Truth() })
        );

        // The true stock starts in equilibrium, so no earlier year class has a deviation.
        string config = stock.Write(
            scratch.Root,
            SimulatedStock.Config.Replace("[model]", $"[model]\nfirst_rec_year = {SimulatedStock.FirstYear}")
        );
        JsonNode result = (await Shell.Sablefish("eval", config, "--at", scratch["truth.json"]))
            .Exits(0)
            .Json;

        Assert.All(stock.SpawningBiomass, year =>
            Assert.Equal(1, (double)result["spawning_biomass"]![$"{year.Key}"]! / year.Value, 1e-5)
        );
    }

    [Fact]
    public async Task ThePosteriorCoversTheTruthAndEveryLaterJobRuns()
    {
        string config = stock.Write(scratch.Root, SimulatedStock.Config + Procedure);
        string run = scratch["run"];
        static async Task<List<Dictionary<string, string>>> Rows(params string[] arguments) =>
            (await Shell.Sablefish([.. arguments, "--format", "csv"])).Exits(0).Rows;

        List<Dictionary<string, string>> status = await Rows("run", config, "--out", run, "--threads", "1");
        (string Name, double Value)[] truths =
        [
            ("R0", SimulatedStock.R0),
            ("M", SimulatedStock.M),
            ("B2021", stock.SpawningBiomass[2021]),
        ];
        foreach ((string name, double truth) in truths)
        {
            Dictionary<string, string> row = status.First(each => each["quantity"] == name);
            Assert.Equal(truth, row.Number("value"), 3 * row.Number("sd"));
            Assert.InRange(row.Number("sd") / truth, 0, 0.3);
        }
        string report = await File.ReadAllTextAsync(Path.Combine(run, "report.html"));
        Assert.All(["trawl 2010-2020", "step_2_survey", "log-uniform from"], text =>
            Assert.Contains(text, report)
        );

        List<Dictionary<string, string>> scores = await Rows("loo", run, "--pointwise");
        Assert.Equal(25, scores.Count(row => row["source"] == "index"));
        Assert.Equal(50, scores.Count(row => row["source"] == "age"));
        Assert.All(scores, row => Assert.True(double.IsFinite(row.Number("elpd_loo"))));

        List<Dictionary<string, string>> peels = await Rows(
            "retro",
            config,
            "--peels",
            "2",
            "--mode-only",
            "--out",
            scratch["retro"]
        );
        Assert.Equal(
            [1, 1, 1],
            peels.Where(row => row["quantity"] == "converged").Select(row => row.Number("value"))
        );

        Assert.NotEmpty(await Rows("simulate", run, "--replicates", "10"));
        Assert.NotEmpty(await Rows("advise", run, "--procedure", "index"));
        (await Shell.Sablefish("verify", run)).Exits(0);
    }
}
