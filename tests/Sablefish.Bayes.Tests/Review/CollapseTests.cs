using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

/// <summary>Without 2021, the printed BC data are best explained by a stock at 4% of its unfished level.</summary>
public sealed class CollapseTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private async Task<Outcome> RunTo(string lastYear) =>
        (
            await Shell.Sablefish(
                "run",
                PrintedText.Config,
                "--last-year",
                lastYear,
                "--models",
                "baseOM",
                "--mode-only",
                "--out",
                scratch[lastYear]
            )
        ).Exits(0);

    private ReviewedFit FitTo(string lastYear) => ReviewedFit.AllOf(FinishedRun.Open(scratch[lastYear]))[0];

    [Fact]
    public async Task AFitThatCollapsesTheStockIsNamedWhereverItIsShown()
    {
        const string Warning = "COLLAPSED: spawning biomass, as a share of unfished, ends at 4% in";
        Assert.Contains($"{Warning} baseOM.", (await RunTo("2020")).Output);
        Assert.DoesNotContain("COLLAPSED", (await RunTo("2021")).Output);
        Assert.Contains(Warning, File.ReadAllText(scratch["2020/report.html"]));

        Outcome compared = (
            await Shell.Sablefish("compare", scratch["2020"], scratch["2021"], "--out", scratch["bridge"])
        ).Exits(0);
        Assert.Contains($"{Warning} 2020.", compared.Output);

        File.WriteAllText(scratch["mode.toml"], "simulation = { start = 'mode', replicates = 2 }");
        Outcome simulated = (
            await Shell.Sablefish(
                "simulate",
                scratch["2020"],
                "--config",
                scratch["mode.toml"],
                "--procedures",
                "currMP"
            )
        ).Exits(0);
        Assert.Contains($"{Warning} baseOM.", simulated.Output);

        // Each fit stands in for a mode that a start has found, and is judged by the first model's objective.
        (FinishedRun run, ReviewedFit collapsed, ReviewedFit sound) = (
            FinishedRun.Open(scratch["2020"]),
            FitTo("2020"),
            FitTo("2021")
        );
        Assert.Equal(
            $"{Warning} mode 1.",
            Assert.Single(new JitteredStarts(run, [collapsed]).Caveats)[..(Warning.Length + 8)]
        );
        var soundFirst = new ReviewedFit(
            collapsed.Fit with
            {
                Record = Estimating(collapsed, sound),
            },
            collapsed.Model
        );
        Assert.Equal(
            [true, false],
            new JitteredStarts(run, [soundFirst, collapsed]).Tidy().Rows.Select(row => (bool)row[5]!)
        );

        static FitRecord Estimating(ReviewedFit fit, ReviewedFit other) =>
            fit.Fit.Record with
            {
                Estimates = other.Fit.Record.Estimates,
            };
    }

    [Theory]
    [InlineData(100.0, 9.9, true)]
    [InlineData(100.0, 10.1, false)]
    [InlineData(null, 4.9, true)]
    [InlineData(null, 5.1, false)]
    public void AStockHasCollapsedUnderATenthOfB0OrElseOfItsFirstYear(double? b0, double last, bool collapsed)
    {
        static Estimate Of(string name, double value) => new(name, QuantityKind.Series, "kt", value);
        Estimate[] series =
        [
            Of("spawning_biomass_1990", 50),
            Of("spawning_biomass_1991", last),
            Of("spawning_biomass_BC_1991", 0),
        ];
        Estimate[] estimates = b0 is double unfished ? [Of("B0", unfished), .. series] : series;
        var fit = new FitRecord
        {
            Model = "m",
            Hash = "",
            ModeFound = true,
            Notes = [],
            Estimates = estimates,
        };

        Assert.Equal(collapsed, Collapse.Caveats([("m", fit)]).Any());
    }
}
