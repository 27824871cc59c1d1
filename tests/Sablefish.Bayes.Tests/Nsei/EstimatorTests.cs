using System.Text.RegularExpressions;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Nsei;

namespace Sablefish.Bayes.Tests.Nsei;

public sealed class EstimatorTests : IDisposable
{
    private const string Periods =
        "year,period,tagged_available,lost_before,days,checked,marks,other_tags,catch\n";
    private static readonly string Totals = Places.Repository("configs/data/nsei-marks/mark_recapture.csv");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ReferenceFact]
    public async Task MarkRecaptureAgreesWithTheGoldenQuadrature()
    {
        var rows = (await Shell.Sablefish("mark-recapture", Totals, "--format", "csv")).Exits(0).Rows;

        var golden = Near.Reference("golden/nsei/mark_recapture.csv");
        Assert.Equal(golden.Count, rows.Count);
        foreach (var (expected, actual) in golden.Zip(rows))
        foreach (var column in expected.Keys)
            Near.Relative(
                expected.Number(column),
                actual.Number(column),
                1e-5,
                $"{column} of {actual["year"]}"
            );
    }

    [Fact]
    public async Task PeriodsGiveWhatTheTotalsThatTheyAddUpToGive()
    {
        File.WriteAllText(
            scratch["periods.csv"],
            Periods
                + string.Concat(
                    Enumerable.Range(2, 5).Select(period => $"2019,{period},,,18,9599,31,24.6,9599\n")
                )
                + "2019,1,10208,6,75,0,0,51,0\n"
        );

        var byPeriod = (await Shell.Sablefish("mark-recapture", scratch["periods.csv"], "--format", "csv"))
            .Exits(0)
            .Rows.Single();
        var totals = (await Shell.Sablefish("mark-recapture", Totals, "--format", "csv")).Exits(0).Rows[^1];

        Assert.Equal(10_152.0 * 47_996 / 156 - 1, byPeriod.Number("chapman"), tolerance: 1e-6);
        Near.Relative(totals.Number("mean"), byPeriod.Number("mean"), 1e-10);
        Assert.Equal(("false", "true"), (byPeriod["approximate"], totals["approximate"]));
    }

    [Fact]
    public void AColumnOfRemarksIsNotTakenForTheMarks()
    {
        File.WriteAllLines(
            scratch["marks.csv"],
            File.ReadLines(Totals).Select((line, i) => line + (i == 0 ? ",Remarks" : ",checked"))
        );

        var (years, warnings) = MarkTable.Read(scratch["marks.csv"]);

        Assert.Equal(
            MarkTable.Read(Totals).Years.Select(year => year.Chapman()),
            years.Select(year => year.Chapman())
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public async Task TheSamplerAgreesWithTheQuadrature()
    {
        var year = MarkTable.Read(Totals).Years[^1];
        var (start, millions) = (Var.Input(1, 1), Var.Input(1, 1));
        var tape = Tape.ForGradient(millions, year.Record(1e6 * millions).LogDensity);
        var abundance = Tape.ForGradient(start, year.Record(1e6 * start).Abundance).CreatePlayer();

        var fit = await Fit.RunAsync(
            new("marks", () => new RecordedDensity(tape), [3], ["millions"]),
            new() { Draws = 1000 },
            new Workers(1, default)
        );

        var draws = Convergence.Summarise(
            [.. fit.Draws.Column("millions").Select(draw => abundance.Evaluate([draw], new double[1]))],
            chains: 4
        );
        Assert.Equal(year.Posterior().Mean, draws.Mean, tolerance: 4 * draws.McseMean);
        Near.Relative(year.Posterior().Sd, draws.Sd, 0.1);
    }

    [Theory]
    [InlineData("2019,1,100,0,10,50,60,0,50\n", "line 2: marks is more than checked")]
    [InlineData("2019,1,100,0,10,50,5,0,40\n", "line 2: more fish are checked than caught")]
    [InlineData("2019,1,100,0,10,500,150,0,500\n", "line 2: as many tags are taken")]
    [InlineData("2019,1,100,0,10,50,5,0,50\n2019,3,100,0,10,50,5,0,50\n", "line 3: this should be period 2")]
    [InlineData("2019,1,100,0,10,50,5,0,50\n2019,2,90,0,10,50,5,0,50\n", "line 3: tagged_available differs")]
    public async Task ImpossibleCountsAreRefused(string rows, string expected)
    {
        File.WriteAllText(scratch["marks.csv"], Periods + rows);

        Assert.Contains(
            expected,
            (await Shell.Sablefish("mark-recapture", scratch["marks.csv"])).Exits(2).Error
        );
    }

    [ReferenceFact]
    public async Task YieldPerRecruitAgreesWithTheGoldenCases()
    {
        var path = Places.Reference("data/nsei-2019/ypr");
        foreach (var golden in Near.Reference("golden/nsei/yield_per_recruit.csv"))
        {
            var column = golden["ages"] == "all_ages" ? "proportion" : "proportion_without_age2";
            if (golden["case"] == "authors_rates")
            {
                var forecast = new YieldPerRecruit(
                    YieldTables.Read(path, column).Inputs,
                    PlusGroup.TwoAges
                ).Forecast(golden.Number("F_now"), golden.Number("F50"));
                Assert.Equal(column == "proportion" ? 969_547 : 1_338_253, forecast.Abc, tolerance: 1);
                continue;
            }

            // The paper's search ended at one of its limits, which is given here as the rate.
            var solved = golden["case"].EndsWith("solved", StringComparison.Ordinal);
            var outcome = await Shell.Sablefish(
                "yield-per-recruit",
                path,
                "--format",
                "csv",
                "--proportions",
                column,
                "--plus-group",
                golden["case"] == "defaults" ? "full" : "two_ages",
                "--current-f",
                solved ? golden["F_now"] : "adopted"
            );

            Assert.Equal(9, outcome.Exits(0).Rows.Count);
            Assert.All(outcome.Rows, row =>
                Near.Relative(golden.Number(row["quantity"]), row.Number("value"), 1e-8, row["quantity"])
            );
        }
    }

    [Fact]
    public async Task YieldPerRecruitHasAClosedFormWhenAllAgesAreAlike()
    {
        var rowsAtAge = from sex in "mf" from age in Enumerable.Range(5, 4) select $"{sex},{age},2,1,1,0.25";
        File.WriteAllLines(
            scratch["at_age.csv"],
            ["sex,age,survey_weight_kg,maturity,retention,proportion", .. rowsAtAge]
        );
        File.WriteAllText(
            scratch["settings.csv"],
            "name,value\nabundance,1000\nfemale_fraction,0.6\nnatural_mortality,0.2\ndiscard_mortality,0.16\n"
                + "male_age50,1\nmale_slope,20\nfemale_age50,1\nfemale_slope,20\nprevious_f,0.1\n"
        );

        var rows = (await Shell.Sablefish("yield-per-recruit", scratch.Root, "--format", "csv"))
            .Exits(0)
            .Rows.ToDictionary(row => row["quantity"], row => row.Number("value"));

        // Spawning per recruit is 1 / (1 - exp(-Z)), so F50 doubles the share that dies.
        var (z, next) = (-Math.Log(1 - 2 * (1 - Math.Exp(-0.2))), 250 + 1000 * Math.Exp(-0.25));
        Assert.Equal(z - 0.2, rows["F50"], tolerance: 1e-11);
        Near.Relative(2.20462 * 2 * next * (z - 0.2) / z * (1 - Math.Exp(-z)), rows["abc_lb"], 1e-10);

        NseiFolder.Edit(scratch["settings.csv"], "previous_f.*\n", "", RegexOptions.None);
        Assert.Contains(
            "no row for previous_f",
            (await Shell.Sablefish("yield-per-recruit", scratch.Root)).Exits(2).Error
        );
    }
}
