using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Densities;

/// <summary>A fit at the mode gives a proper mode's numbers, or none.</summary>
public class ModeSearchTests
{
    [Fact]
    public void ASearchAlongANarrowRidgeGoesOnToTheMode()
    {
        // This is the model whose mode is known from scattered starts. Its length bins are too coarse for a new fit.
        using Invented stock = new Invented("faults/stalled-mode").Change(
            "[model]\n",
            "[model]\nstock = \"bc-sablefish\"\n"
        );
        IStockModel model = AssessmentLoader.Load(new(stock.Config) { AsFitted = true }).Models[0].Model;

        Mode mode = ModeFinder.Find(model.Target("base"), seed: 1, CancellationToken.None);

        Assert.True(mode.Converged);
        Assert.Equal(-214.90, model.CreateObjectiveParts()(mode.Point).Objective, 0.005);
        Assert.Equal(41.85, Math.Exp(mode.Point[0]), 0.005);
    }

    [Fact]
    public async Task UnderAnotherStocksDefaultsTheSameDataGiveAModeOfTheSameSize()
    {
        using Invented stock = new("faults/stalled-mode");

        var status = await stock.Mode();

        Assert.InRange(status["B0"].Value, 30, 80);
        Assert.InRange(status["B2025"].Value, 0, status["Bmsy"].Value);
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
            stock = "bc-sablefish"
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
