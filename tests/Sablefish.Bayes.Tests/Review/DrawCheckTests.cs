using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SimulatedCod))]
public sealed class DrawCheckTests(SimulatedCod cod) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void PointwiseDensitiesSumToTheModelsLikelihoodWithItsConstants()
    {
        var fit = ReviewedFit.AllOf(FinishedRun.Open(cod.Run))[0];
        var pointwise = PointwiseLikelihood.Of(fit);
        foreach (var point in fit.Thin(8).Points)
        {
            var terms = fit.Model.Model.CreateObjectiveParts()(point).Likelihood;
            double Term(string source) =>
                terms.Single(term => term.Component == source && term.Fleet == "survey").Value;
            double[] Densities(string source) =>
                [
                    .. pointwise
                        .Data.Zip(pointwise.At(point))
                        .Where(d => d.First.Source == source && d.First.Fleet == "survey")
                        .Select(d => d.Second),
                ];

            // The index term is n (ln v + 1) / 2, where v is the mean square plus the floor's square.
            var n = Densities("index").Length;
            var variance = Math.Exp(2 * Term("index") / n - 1);
            Assert.Equal(
                -0.5 * n * (Math.Log(2 * Math.PI * variance) + 1 - 0.05 * 0.05 / variance),
                Densities("index").Sum(),
                1e-9
            );
            // The age term is the exact probability of the counts.
            Assert.Equal(-Term("age"), Densities("age").Sum(), 1e-8);
        }
        Assert.DoesNotContain(pointwise.Data, datum => datum.Source == "catch");
    }

    [Fact]
    public async Task StackingFavoursTheTrueModelAndNeedsTheSameDataWeights()
    {
        var config = scratch["cod.toml"];
        File.WriteAllText(
            config,
            SimulatedCod.Settings
                + """

                [ensemble.right]
                weight = 0.25
                [ensemble.wrong]
                weight = 0.75
                model.fleets.survey.alpha = { kind = "fixed", value = 50 }
                [cases.lighter]
                model.fleets.survey.age_weight = 0.5
                """
        );
        await Shell.Sablefish(
            "run",
            config,
            "--data",
            cod.Data,
            "--models",
            "right,wrong,lighter",
            "--draws",
            "100",
            "--chains",
            "2",
            "--out",
            scratch["run"]
        );

        var same = (
            await Shell.Sablefish("loo", scratch["run"], "--models", "right,wrong", "--format", "csv")
        ).Rows;
        var mixed = await Shell.Sablefish("loo", scratch["run"], "--format", "csv");

        Assert.Equal([0.25, 0.75], same.Select(row => row.Number("weight")));
        Assert.InRange(same[0].Number("stacking_weight"), 0.9, 1);
        Assert.True(same[1].Number("elpd_diff") < -2 * same[1].Number("se_diff"));
        Assert.All(mixed.Rows, row => Assert.Equal("", row["stacking_weight"] + row["elpd_diff"]));
        Assert.Contains("cannot be compared", mixed.Error);
    }

    [Fact]
    public async Task PowerScalingNamesThePriorThatTheDataCannotReplace()
    {
        var scaling = (await Shell.Sablefish("powerscale", cod.Run, "--format", "csv")).Exits(0);

        string Drives(string prior, string quantity) =>
            scaling.Rows.Single(row =>
                row["kind"] == "prior" && row["term"] == prior && row["quantity"] == quantity
            )["drives"];
        Assert.Equal(("true", "false"), (Drives("h", "h"), Drives("B0", "B0")));
        Assert.Contains("the prior on h drives", scaling.Error);
        Assert.Contains("the prior on h drives", File.ReadAllText(Path.Combine(cod.Run, "report.html")));
    }

    [Fact]
    public async Task RecruitmentCorrelatesWithItsTrueCauseInTheYearOfBirth()
    {
        var years = cod.Deviations.Select(year =>
            Invariant($"{year.Key - 1},{8 + year.Value},{-3 * year.Value},1,checked")
        );
        File.WriteAllLines(scratch["sea.csv"], ["Year,warmth,cold,flat,Remarks", .. years]);
        async Task<List<Dictionary<string, string>>> Correlate(string lag) =>
            (
                await Shell.Sablefish(
                    "correlate",
                    cod.Run,
                    "--with",
                    scratch["sea.csv"],
                    "--lag",
                    lag,
                    "--format",
                    "csv"
                )
            )
                .Exits(0)
                .Rows;

        var (rows, late) = (await Correlate("0"), await Correlate("1"));

        Assert.Equal(("warmth", "recruitment", "30"), (rows[0]["series"], rows[0]["with"], rows[0]["years"]));
        Assert.InRange(rows[0].Number("q025"), 0.8, 1);
        Assert.Equal(-rows[0].Number("q025"), rows[1].Number("q975"), 1e-12);
        Assert.Equal("", rows[2]["r"]);
        Assert.Equal(-1, rows.Single(row => row["with"] == "cold").Number("r"), 1e-12);
        Assert.InRange(late[0].Number("r"), -0.5, 0.5);
    }

    [Theory]
    [InlineData("year\n2000\n", "no series")]
    [InlineData("year,sst\n2000,1\n2000,2\n", "line 3: the year 2000 is also on line 2")]
    [InlineData("year,sst\n2000,warm\n", "line 2")]
    public async Task ABadEnvironmentalFileIsExplained(string text, string cause)
    {
        File.WriteAllText(scratch["sea.csv"], text);

        Assert.Contains(
            cause,
            (await Shell.Sablefish("correlate", cod.Run, "--with", scratch["sea.csv"])).Exits(2).Error
        );
    }
}
