using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SmallStock))]
public sealed class RunResultsTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheStatusTableHasEveryRowWithItsError()
    {
        var text = File.ReadAllText(Path.Combine(stock.Run, "status.csv"));
        string[] quantities =
        [
            "B0",
            "R0",
            "h",
            "M_m",
            "M_f",
            "B1985",
            "U1984",
            "Bmsy",
            "Umsy",
            "MSY",
            "B1985/Bmsy",
            "U1984/Umsy",
            "P(B1985>0.4Bmsy)",
            "P(B1985>0.8Bmsy)",
            "P(B1985>Bmsy)",
            "P(U1984<Umsy)",
        ];

        Assert.StartsWith("quantity,model,value,sd,mcse,q025,q975,unit,converged\n", text);
        Assert.Equal(text, stock.Outcome.Output);
        Assert.Equal(
            from quantity in quantities
            from model in new[] { "low", "high", "Composite", "Mixture" }
            select (quantity, model, "true", true),
            Csv.Rows(text)
                .Select(row => (row["quantity"], row["model"], row["converged"], row.Number("mcse") >= 0))
        );
        Assert.Equal(
            ["chains.bin", "diagnostics.csv", "draws.parquet", "fit.json", "mode.json"],
            Directory.GetFiles(Path.Combine(stock.Run, "low")).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void TheEnsembleFollowsItsWeights()
    {
        var run = AssessmentRun.Open(stock.Run);
        var h = run.Status.Where(row => row.Quantity == "h").ToDictionary(row => row.Model);
        var low = run.ReadDraws("low", ["h"]).Column("h").Order().ToArray();

        Assert.Equal(Moments.Quantile(low, 0.5), h["low"].Value);
        Assert.Equal(0.75 * h["low"].Value + 0.25 * h["high"].Value, h["Composite"].Value, tolerance: 1e-14);
        // The two posteriors do not overlap, so half of all the weight lies below this quantile of the lower one.
        Assert.InRange(h["Mixture"].Value, low[low.Length * 2 / 3 - 2], low[low.Length * 2 / 3 + 2]);
    }

    [Fact]
    public void StoredDrawsGiveTheirDensityAndQuantitiesAgain()
    {
        var model = AssessmentLoader.Load(new(Path.Combine(stock.Run, "config.toml"))).Model("high").Model;
        var (target, draws) = (model.Target("high"), AssessmentRun.Open(stock.Run).ReadDraws("high"));
        var (density, derive, quantities) = (
            target.CreateDensity(),
            target.CreateDerivation(),
            new double[model.Quantities.Count]
        );

        for (int draw = 0; draw < draws.Count; draw += 37)
        {
            var point = draws.Row(draw, model.ParameterNames);
            derive(point, quantities);

            Assert.Equal(
                draws["lp__"][draw],
                density.Evaluate(point, new double[point.Length]),
                tolerance: 1e-9
            );
            Assert.Equal(draws.Row(draw, target.QuantityNames), quantities);
        }
    }

    [Fact]
    public async Task DiagnoseRepeatsTheStoredDiagnostics()
    {
        var outcome = (
            await Shell.Sablefish("diagnose", Path.Combine(stock.Run, "low/draws.parquet"), "--format", "csv")
        ).Exits(0);

        Assert.Equal(File.ReadAllText(Path.Combine(stock.Run, "low/diagnostics.csv")), outcome.Output);
    }

    [Fact]
    public async Task EvalFindsNoSlopeAtTheStoredMode()
    {
        var path = Path.Combine(stock.Run, "low/mode.json");

        var json = (await Shell.Sablefish("eval", stock.Config, "--model", "low", "--at", path))
            .Exits(0)
            .Json;

        Assert.Equal(
            (double)JsonNode.Parse(File.ReadAllText(path))["objective"],
            (double)json["objective"],
            tolerance: 1e-9
        );
        Assert.All(json["gradient"].AsObject(), slope =>
            Assert.Equal(0, (double)slope.Value, tolerance: 1e-3)
        );
    }

    [Fact]
    public async Task ModeOnlyGivesDeltaMethodErrorsAndClaimsNoConvergence()
    {
        var outcome = (
            await Shell.Sablefish(
                "run",
                stock.Config,
                "--out",
                scratch["run"],
                "--mode-only",
                "--format",
                "csv"
            )
        ).Exits(0);

        var mode = JsonNode.Parse(File.ReadAllText(scratch["run/low/mode.json"]));
        var b0 = outcome.Rows.First(row => row["quantity"] == "B0");
        // B0 is the exponential of a parameter.
        Assert.Equal(
            1,
            b0.Number("value") * (double)mode["standard_errors"]["log_B0"] / b0.Number("sd"),
            tolerance: 1e-5
        );
        Assert.All(outcome.Rows, row =>
            Assert.True(row["converged"] == "false" && row["mcse"] == "" && row["model"] != "Mixture")
        );
        Assert.All([outcome.Error, File.ReadAllText(scratch["run/report.html"])], text =>
            Assert.Contains("MODE ONLY", text)
        );
        Assert.Throws<InputException>(() => AssessmentRun.Open(scratch["run"]).ReadDraws("low"));
    }

    [Fact]
    public async Task AnUnconvergedRunSaysSoEverywhereAndKeepsNamesAsText()
    {
        const string name = "=../<b>[red]x";
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings.Replace("ensemble.low", $"ensemble.\"{name}\"")
        );

        var outcome = (
            await Shell.Sablefish("run", config, "--models", name, "--draws", "20", "--out", scratch["run"])
        ).Exits(3);

        var report = File.ReadAllText(scratch["run/report.html"]);
        var rows = Csv.Rows(File.ReadAllText(scratch["run/status.csv"]));
        Assert.Contains($"NOT CONVERGED: {name}", outcome.Output);
        Assert.All(rows, row => Assert.Equal("false", row["converged"]));
        Assert.All(report.Split("<section").Skip(1), section => Assert.Contains("NOT CONVERGED", section));
        Assert.Equal("'" + name, rows[0]["model"]);
        Assert.DoesNotMatch("<b>|<small>", report);
        Assert.Equal(80, AssessmentRun.Open(scratch["run"]).ReadDraws(name).Count);
        Assert.Equal(
            ["data", "run"],
            Directory.GetDirectories(scratch.Root).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public async Task OtherDataGiveAnotherPosterior()
    {
        var config = SmallStock.Write(scratch.Root);
        var catches = Csv.Rows(File.ReadAllText(scratch["data/catch.csv"]));
        string Halved(Dictionary<string, string> row, string column) =>
            column is "landed_t" or "released_t" && row[column] != ""
                ? FormattableString.Invariant($"{row.Number(column) / 2}")
                : row[column];
        File.WriteAllLines(
            scratch["data/catch.csv"],
            [
                string.Join(',', catches[0].Keys),
                .. catches.Select(row => string.Join(',', row.Keys.Select(key => Halved(row, key)))),
            ]
        );

        var earlier = SmallStock.Copy(stock.Run, scratch["earlier"]);
        Assert.Contains(
            "its data differ",
            (await Shell.Sablefish("run", config, "--out", earlier)).Exits(2).Error
        );
        var halved = await AssessmentRun.RunAsync(
            new RunRequest(config, scratch["run"]) { Models = ["low"], Draws = 100 }
        );

        var (before, after) = (
            AssessmentRun.Open(stock.Run).Status.First(row => row.Quantity == "U1984"),
            halved.Status.First(row => row.Quantity == "U1984")
        );
        Assert.True(
            before.Value - after.Value > 10 * (before.Mcse + after.Mcse),
            $"{before} against {after}"
        );
    }

    [Fact]
    public async Task ACollapsedModeFailsItsFitAndTheOthersAreKept()
    {
        var config = SmallStock.Write(
            scratch.Root,
            SmallStock.Settings + "model.priors.B0.sd = 0.001\nmodel.B0_min = 49.9"
        );
        string[] command = ["run", config, "--chains", "1", "--draws", "10", "--out", scratch["run"]];

        Assert.Contains("high: B0 fell to its floor", (await Shell.Sablefish(command)).Exits(1).Error);
        Assert.Contains(
            "this run failed",
            Assert.Throws<InputException>(() => AssessmentRun.Open(scratch["run"])).Message
        );

        SmallStock.Write(scratch.Root);
        Assert.Contains("low: already fitted", (await Shell.Sablefish(command)).Exits(3).Error);
    }

    [RArrowFact]
    public async Task TheDocumentedLinesOfRFindTheSameDiagnostics()
    {
        var lines = Regex
            .Match(
                File.ReadAllText(Places.Repository("docs/reference/results.md")),
                "```r\n(.*?)```",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value;
        SmallStock.Copy(Path.Combine(stock.Run, "low"), scratch["posteriors/bc/baseOM"]);
        File.WriteAllText(scratch["read.R"], lines + "write.csv(summary, stdout(), row.names = FALSE)\n");

        var outcome = await Shell.Run(
            new ProcessStartInfo(RArrowFactAttribute.Rscript, ["read.R"]) { WorkingDirectory = scratch.Root }
        );

        var theirs = outcome.Exits(0).Rows.ToDictionary(row => row["variable"]);
        foreach (var ours in Csv.Rows(File.ReadAllText(Path.Combine(stock.Run, "low/diagnostics.csv"))))
        {
            foreach (var column in (string[])["rhat", "ess_bulk", "ess_tail"])
            {
                var (expected, actual) = (theirs[ours["variable"]].Number(column), ours.Number(column));
                Assert.True(
                    expected.Equals(actual) || Math.Abs(actual / expected - 1) < 1e-8,
                    $"{column} of {ours["variable"]} is {actual}; R finds {expected}"
                );
            }
        }
    }
}
