using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

public class WholeChainTests
{
    private const string EveryOption = """
        [cases.options.model]
        ages = 10
        pool_older_ages = true
        drop = [{ source = "index", fleet = "survey", year = 2024 }, { source = "age", fleet = "gillnet", year = 2003 }]

        [cases.options.model.fleets.gillnet]
        blocks = [{ from = 2012 }, { from = 2023, alpha.mean = 55 }]
        initial_F = { kind = "lognormal", median = 0.1, sd = 1 }

        [cases.options.model.fleets.survey]
        index_cv = true
        extra_sd = { kind = "lognormal", median = 0.1, sd = 0.5 }
        age_theta = { kind = "lognormal", median = 1, sd = 1 }

        """;

    private const string Procedures = """

        [simulation]
        surveys = ["survey"]

        [procedures.schaefer]
        assessment = { umsy = { mean = 0.15, sd = 0.05 }, msy_t = { mean = 5000, sd = 3000 } }
        rule.max_rate = 0.1

        [procedures.skewed]
        from = "schaefer"
        assessment = { shape = 1.2, autocorrelation = 0.5 }
        """;

    [Fact]
    public async Task ACaseWithEveryOptionPassesThroughEveryCommand()
    {
        using var scratch = new ScratchFolder();
        new CodStock
        {
            SurveyCv = year => 0.1 + 0.05 * (year % 3),
            ExtraSd = 0.1,
            Theta = 0.5,
            InitialF = 0.1,
        }.WriteData(scratch["data"]);
        var (config, run) = (scratch["config.toml"], scratch["run"]);
        File.WriteAllText(config, SimulatedCod.Settings + EveryOption + Procedures);
        async Task<List<Dictionary<string, string>>> Command(params string[] arguments)
        {
            var outcome = await Shell.Sablefish([.. arguments, "--format", "csv"]);
            // The chains are too short to converge.
            return (outcome.Code == 3 ? outcome : outcome.Exits(0)).Rows;
        }

        var status = await Command(
            "run",
            config,
            "--models",
            "options",
            "--draws",
            "60",
            "--chains",
            "2",
            "--out",
            run
        );
        var b0 = status.First(row => row["quantity"] == "B0");
        Assert.InRange(
            CodStock.B0,
            b0.Number("value") - 3 * b0.Number("sd"),
            b0.Number("value") + 3 * b0.Number("sd")
        );
        Assert.All(["gillnet 2012-2022", "initial_F_gillnet", "age_theta_survey", "extra_sd_survey"], text =>
            Assert.Contains(text, File.ReadAllText(Path.Combine(run, "report.html")))
        );

        var scores = await Command("loo", run, "--pointwise");
        Assert.Equal(
            (26, 27 + 24),
            (scores.Count(row => row["source"] == "index"), scores.Count(row => row["source"] == "age"))
        );
        Assert.All(scores, row => Assert.True(double.IsFinite(row.Number("elpd_loo"))));
        var fit = ReviewedFit.AllOf(FinishedRun.Open(run))[0];
        var (pointwise, terms) = (
            PointwiseLikelihood.Of(fit),
            fit.Model.Model.CreateObjectiveParts()(fit.ReadMode()).Likelihood
        );
        foreach (var (source, constant) in new[] { ("age", 0), ("index", 13 * Math.Log(2 * Math.PI)) })
        {
            var own = pointwise
                .Data.Zip(pointwise.At(fit.ReadMode()))
                .Where(each => (each.First.Source, each.First.Fleet) == (source, "survey"));
            Assert.Equal(
                terms.Single(term => (term.Component, term.Fleet) == (source, "survey")).Value + constant,
                -own.Sum(each => each.Second),
                1e-7
            );
        }

        var peels = await Command(
            "retro",
            config,
            "--models",
            "options",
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

        await Command(
            "calibrate",
            config,
            "--models",
            "options",
            "--years",
            "5",
            "--fits",
            "2",
            "--out",
            scratch["calibration"]
        );
        Assert.Contains("log_alpha_gillnet_2023", File.ReadAllText(scratch["calibration/ranks.csv"]));

        await Command("simulate", run, "--replicates", "3", "--allow-unconverged");
        var statistics = Csv.Rows(File.ReadAllText(Path.Combine(run, "simulation/statistics.csv")))
            .Where(row => row["model"] == "options");
        double Statistic(string procedure, string name) =>
            statistics
                .Single(row => (row["procedure"], row["statistic"]) == (procedure, name))
                .Number("value");
        var advice = await Command("advise", config, "--models", "options", "--procedure", "skewed");
        Assert.Equal(0, Statistic("skewed", "failed_fits"));
        Assert.Equal(
            1,
            advice.Single(row => row["quantity"] == "tac_t").Number("value")
                / Statistic("skewed", "catch_2025_t"),
            1e-4
        );
        Assert.NotEqual(1, Statistic("schaefer", "catch_2025_t") / Statistic("skewed", "catch_2025_t"), 1e-3);
    }
}
