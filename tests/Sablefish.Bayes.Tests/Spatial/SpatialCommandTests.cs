using System.Text.Json.Nodes;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.Nsei;

namespace Sablefish.Bayes.Tests.Spatial;

public class SpatialCommandTests
{
    [Fact]
    public async Task ARunSaysThatItIsNoAssessmentWhateverItsDataAndEvalReadsItsMode()
    {
        using TransboundaryFolder folder = new();
        folder.Edit("stocks", "^R2,0.1,", "R2,0.11,");
        folder.Edit("assumptions", "^Steepness,", "<b>Steepness,");
        string ready = File.ReadAllText(Places.Repository("configs/transboundary.toml"));
        File.WriteAllText(
            folder.Config,
            ready.Replace("[model]\n", "[model]\nplus_age = 15\nlast_year = 1983\n", StringComparison.Ordinal)
        );

        Outcome run = (
            await Shell.Sablefish(
                "run",
                folder.Config,
                "--data",
                folder["data"],
                "--mode-only",
                "--out",
                folder["run"]
            )
        ).Exits(0);
        JsonNode point = (
            await Shell.Sablefish(
                "eval",
                folder["run/config.toml"],
                "--model",
                "base",
                "--at",
                folder["run/base/mode.json"]
            )
        )
            .Exits(0)
            .Json;

        string report = File.ReadAllText(folder["run/report.html"]);
        Assert.Contains("NOT AN ASSESSMENT", run.Output);
        Assert.All(
            (string[])
                [
                    "areas",
                    "spawning_biomass_by_region",
                    "depletion_by_region",
                    "depletion_by_stock",
                    "fit_index",
                ],
            figure =>
                Assert.Contains("NOT AN ASSESSMENT", File.ReadAllText(folder[$"run/figures/{figure}.svg"]))
        );
        Assert.Contains("Stock R3", File.ReadAllText(folder["run/figures/areas.svg"]));
        Assert.Contains("Catch of AK_FIX_E, AK_FIX_W, AK_TWL_E, AK_TWL_W, WC_FIX, WC_TWL", report);
        Assert.Contains("&lt;b&gt;Steepness", report);

        var status = Csv.Rows(File.ReadAllText(folder["run/status.csv"]))
            .Where(row => row["model"] == "base")
            .ToDictionary(row => row["quantity"]);
        Near.Relative(
            status["S0"].Number("value"),
            ((string[])["AK", "BC", "WC"]).Sum(region => status[$"S0_region_{region}"].Number("value")),
            1e-9
        );
        Near.Relative(
            status["S1983/S0_stock_R3"].Number("value"),
            (double)point["depletion_stock_R3"]["1983"],
            1e-9
        );
        Assert.All(point["gradient"].AsObject(), slope => Assert.InRange((double)slope.Value, -1e-3, 1e-3));
    }

    [Fact]
    public async Task StudiesAndComparisonsSaySoToo()
    {
        using TransboundaryFolder folder = new();
        string ready = File.ReadAllText(Places.Repository("configs/transboundary.toml"));
        File.WriteAllText(
            folder.Config,
            ready.Replace("[model]\n", "[model]\nplus_age = 15\nlast_year = 1983\n", StringComparison.Ordinal)
        );
        string[] fit = [folder.Config, "--data", folder["data"], "--mode-only"];
        (
            await Shell.Sablefish(["run", .. fit, "--models", "base,half_movement", "--out", folder["run"]])
        ).Exits(0);

        Outcome study = (
            await Shell.Sablefish([
                "sensitivity",
                .. fit,
                "--models",
                "half_movement",
                "--out",
                folder["study"],
            ])
        ).Exits(0);
        Outcome bridge = (
            await Shell.Sablefish("compare", folder["run"], folder["run"], "--out", folder["bridge"])
        ).Exits(0);

        Assert.All([study, bridge], outcome =>
            Assert.Contains("NOT AN ASSESSMENT", outcome.Output + outcome.Error)
        );
        Assert.All((string[])["study", "bridge"], name =>
        {
            string[] figures = Directory.GetFiles(folder[$"{name}/figures"], "*.svg");
            Assert.NotEmpty(figures);
            Assert.All([.. figures, folder[$"{name}/report.html"]], file =>
                Assert.Contains("NOT AN ASSESSMENT", File.ReadAllText(file))
            );
        });
    }

    [Fact]
    public void EachCaseChangesItsOneThing()
    {
        Assessment assessment = AssessmentLoader.Load(new("transboundary"));
        SpatialLayout Of(string name) => ((SpatialModel)assessment.Model(name).Model).Layout;

        Assert.Equal(
            (1, 0),
            (Of("no_movement").Biology.Movement[1, 1], Of("no_movement").Biology.Movement[1, 0])
        );
        Assert.Equal(
            (0.8, 0.15),
            (
                Math.Round(Of("half_movement").Biology.Movement[1, 1], 12),
                Math.Round(Of("half_movement").Biology.Movement[1, 0], 12)
            )
        );
        Assert.Equal([0.2, 0.2, 0.2, 0.2], Of("m_0.2").M);
        Assert.Equal(249 + 8, Of("estimate_m_h").Parameters.Names.Count);
        Assert.Equal(0.25, ((Models.NormalPrior)Of("tight_scale").Declared.R0[0].Prior).Sd);
        Assert.Equal(1, Of("sigma_r_1").Settings.SigmaR);
    }

    [ReferenceFact]
    public void IndicesOnlyLeavesNoThetaOrSelectivityToEstimate() =>
        Assert.Equal(
            249,
            AssessmentLoader
                .Load(new("transboundary") { DataFolder = Places.Reference("data/transboundary/public") })
                .Model("indices_only")
                .Model.ParameterNames.Count
        );
}
