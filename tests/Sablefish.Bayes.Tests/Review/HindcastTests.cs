using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SimulatedCod))]
public sealed class HindcastTests(SimulatedCod cod) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AForecastIsTheHistoryOfAModelThatHasTheLaterCatchesAndNoLaterIndex()
    {
        Assessment bc = AssessmentLoader.Load(new("bc"));
        var (peel, blind) = (
            Derive("last_year = 2016"),
            Derive("last_year = 2019\nlast_years.indices = 2016")
        );
        BcModel Derive(string keys) =>
            (BcModel)bc.Derive(bc.Models[0], "derived", $"{keys}\nlast_rec_year = 2013").Model;
        FittedStock stock = blind.CreateStockReader().Read(blind.Parameters.Vector.Start);
        double[] point =
        [
            .. peel.ParameterNames.Select(name =>
                blind.Parameters.Vector.Start[blind.ParameterNames.ToList().IndexOf(name)]
            ),
        ];

        // The history's own landings stand in for the real ones, which it meets only at its mode.
        var catches = blind.Data.Catches.Select(row =>
            row.Year is > 2016 and <= 2019
            && Array.IndexOf(["trap", "hook", "trawl"], row.Fleet) is >= 0 and int g
                ? row with
                {
                    LandedTonnes = 1000 * stock.Landings[row.Year - blind.FirstYear][g],
                }
                : row
        );
        Dictionary<string, double[]> forecast = new Hindcast(
            peel,
            new BcModel(blind.Layout.Settings, blind.Data with { Catches = [.. catches] }).Parts
        ).Indices(point, 3);

        // The survey of 2019 is three quarters through the year, whose survivors are a year older in the final numbers.
        VonBertalanffyBiology biology = blind.Layout.Biology;
        double Z(int cell) =>
            stock.Rates.M[cell]
            + blind
                .Layout.Observed.Fisheries.Select(
                    (fishery, g) =>
                        stock.F[^1][g]
                        * stock.Rates.Selectivity(g)[cell]
                        * (
                            biology.Retained[cell]
                            + fishery.Fleet.ReleaseMortality * (1 - biology.Retained[cell])
                        )
                )
                .Sum();
        double expected =
            stock.Indices["strs"].Catchability
            * stock
                .FinalSurvivors.Select(
                    (n, cell) =>
                        n * Math.Exp(0.25 * Z(cell)) * stock.Rates.Selectivity(4)[cell] * biology.Weight[cell]
                )
                .Sum();
        Assert.Equal(expected, forecast["strs"][2], 1e-8 * expected);
        Assert.DoesNotContain("hook", forecast.Keys);
    }

    [Theory]
    [InlineData("nsei")]
    [InlineData("bc-2009")]
    public async Task ThePeelsOfEveryPresetForecastTheirIndices(string config)
    {
        (
            await Shell.Sablefish("retro", config, "--peels", "1", "--mode-only", "--out", scratch["retro"])
        ).Exits(0);

        var rows = Csv.Rows(File.ReadAllText(scratch["retro/tables/hindcasts.csv"]));
        Assert.NotEmpty(rows);

        // A slip in units would be far outside this.
        Assert.All(rows, row => Assert.InRange(row.Number("predicted") / row.Number("observed"), 1 / 3.0, 3));
    }

    [Fact]
    public void APeelKeepsThePriorsOfTheYearsThatItHas()
    {
        Assessment bc = AssessmentLoader.Load(new("bc"));
        File.WriteAllText(
            scratch["config.toml"],
            bc.ResolvedToml
                + """

                [cases.known]
                model.priors.rec_dev_2000 = { kind = "fixed", value = 0.5 }
                model.priors.rec_dev_2015 = { kind = "fixed", value = 1 }
                """
        );
        NewFolder.Write(scratch["inputs"], bc.DataFiles);
        Assessment known = AssessmentLoader.Load(
            new(scratch["config.toml"]) { DataFolder = scratch["inputs/data"], Models = ["known"] }
        );

        ConfiguredModel peel = Assert.Single(new Study(StudyKind.Retro, ["known"], [2012]).Bind(known));

        Assert.Equal(
            KeyValuePair.Create("rec_dev_2000", 0.5),
            Assert.Single(BcFamily.Of(peel).Model.Parameters.Held)
        );
    }

    [Fact]
    public void SkillIsOneLessTheRatioOfMeanAbsoluteLogErrors()
    {
        var hindcasts = new Hindcasts([
            (new("survey", 2000, 2001, 10, 20, 2.5), true, true),
            (new("survey", 2001, 2002, 16, 8, 1), false, true),
        ]);

        object?[] row = Assert.Single(hindcasts.Skill().Rows);

        Assert.Equal(["survey", 1, 2, false, true], [.. row[..3], .. row[8..]]);
        Assert.Equal([0, Math.Log(2), 3 * Math.Log(2), 1 / 3.0, 2 / 3.0], row[3..8].Cast<double>(), (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
    }

    [Fact]
    public async Task ARetrospectiveForecastsEachIndexValueThatItsPeelsDidNotSee()
    {
        Outcome retro = (
            await Shell.Sablefish(
                "retro",
                cod.Config,
                "--peels",
                "2",
                "--mode-only",
                "--out",
                scratch["retro"]
            )
        ).Exits(0);

        var rows = Csv.Rows(File.ReadAllText(scratch["retro/tables/hindcasts.csv"]));
        var index = AssessmentLoader
            .Load(new(cod.Config))
            .Models[0]
            .Data.Indices.ToDictionary(row => (row.Fleet, $"{row.Year}"), row => row.Value);
        Assert.Equal(
            [("2022", "2023"), ("2022", "2024"), ("2023", "2024")],
            rows.Select(row => (row["last_year"], row["year"]))
        );
        Assert.All(rows, row =>
        {
            Assert.Equal(
                (index[(row["index"], row["year"])], index[(row["index"], row["last_year"])]),
                (row.Number("observed"), row.Number("naive"))
            );
            Assert.InRange(row.Number("predicted") / row.Number("observed"), 0.5, 2);
        });
        Assert.Contains("Hindcast skill", retro.Output);
    }
}
