using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Tests.Densities;

/// <summary>A fit at the mode gives a proper mode's numbers, or none.</summary>
public class ModeSearchTests
{
    [Fact]
    public async Task ASearchAlongANarrowRidgeGoesOnToTheMode()
    {
        using ScratchFolder scratch = new();
        string config = Places.Repository("tests/faults/stalled-mode/config.toml");

        (await Shell.Sablefish("run", config, "--mode-only", "--out", scratch["run"])).Exits(0);

        JsonNode mode = JsonNode.Parse(File.ReadAllText(scratch["run/base/mode.json"]));
        Assert.True((bool)mode["mode_found"]);
        Assert.Equal(-214.90, (double)mode["objective"], 0.005);
        Assert.Equal(41.85, (double)mode["quantities"]["B0"]["value"], 0.005);
    }

    [Fact]
    public async Task AStockWhoseBestFitIsInfinitelyLargeGivesNoNumbers()
    {
        // An index that ignores the catches is fitted the better, the larger the stock.
        using ScratchFolder scratch = new();
        int[] years = [.. Enumerable.Range(1990, 12)];
        SmallStock.Copy(Places.Repository("configs/data/bc-2009"), scratch["data"]);
        File.Delete(scratch["data/ages.csv"]);
        File.WriteAllLines(
            scratch["data/catch.csv"],
            ["year,fleet,landed_t", .. years.Select(year => $"{year},trap,1000")]
        );
        File.WriteAllLines(
            scratch["data/indices.csv"],
            ["year,fleet,value", .. years.Select(year => $"{year},trap,{year - 1970}")]
        );
        File.WriteAllText(
            scratch["config.toml"],
            """
            format = 1
            family = "bc-2009"
            data = "data"
            [model]
            fleets.trap.selectivity = { b1 = 58, b2 = 0.2, b3 = 14, b4 = 0.2 }
            """
        );

        Outcome outcome = await Shell.Sablefish(
            "run",
            scratch["config.toml"],
            "--mode-only",
            "--out",
            scratch["run"]
        );

        Assert.Contains("flat along log_B0", outcome.Exits(1).Error);
        Assert.Equal("", outcome.Output);
        Assert.False(File.Exists(scratch["run/status.csv"]) || File.Exists(scratch["run/report.html"]));
    }
}
