using CsCheck;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Simulation.Tests;

public class PerformanceTests
{
    private static readonly Scorecard Bc = new FisheryObjectives { ViableTonnes = 1992 }.Scorecard(
        new(2022, 36, ["spawning_biomass_t", "landings_t"], ["Bmsy_t"]),
        lastLandings: 3000
    );

    // One statistic, the mean of a value, which must be 0 or more.
    private static readonly Scorecard Positive = new(
        [new("x", "all", "", Reduction.Mean, _ => 0)],
        [new("positive", "", "", values => values[0])],
        [],
        null
    );

    private static double[] Measure(double bmsy, IEnumerable<double> biomass, IEnumerable<double> landings) =>
        Bc.Measure(new(36, [.. biomass, .. landings], [bmsy]));

    private static Dictionary<(string, string), Score> Scores(
        Scorecard scorecard,
        params ModelMeasurements[] models
    ) =>
        new ProcedureScores(scorecard, new(1, models[0].Replicates.Count), models)
            .Rows("p")
            .ToDictionary(row => (row.Model, row.Statistic));

    private static ModelMeasurements Values(string model, double weight, IEnumerable<double> values) =>
        new(model, weight, [.. values.Select(value => new[] { value })]);

    [ReferenceFact]
    public void StatisticsMatchTheCheckValues()
    {
        var scores = Scores(
            Bc,
            [
                .. Golden
                    .Rows("statistics_input.csv")
                    .GroupBy(row => row["model"])
                    .Select(model => new ModelMeasurements(
                        model.Key,
                        model.Key == "A" ? 0.75 : 0.25,
                        [
                            .. model
                                .GroupBy(row => row["replicate"])
                                .Select(years =>
                                    Measure(
                                        1000 * years.First().Number("Bmsy_kt"),
                                        years.Select(row => 1000 * row.Number("B_kt")),
                                        years.Select(row => 1000 * row.Number("landings_kt"))
                                    )
                                ),
                        ]
                    )),
            ]
        );
        Dictionary<string, string> ours = new()
        {
            ["P1"] = "p_above_limit",
            ["P2"] = "p_decline",
            ["P3"] = "p_at_target",
            ["P4"] = "p_catch_above_1992t",
        };

        foreach (var row in Golden.Rows("statistics_expected.csv"))
        {
            foreach ((string column, string cell) in row.Skip(1).Where(pair => pair.Value != ""))
            {
                double expected = bool.TryParse(cell, out bool met) ? (met ? 1 : 0) : row.Number(column);
                Golden.AssertClose(
                    expected,
                    scores[
                        (
                            row["model"].Replace("composite", "Composite"),
                            ours.GetValueOrDefault(column, column)
                        )
                    ].Value,
                    1e-9
                );
            }
        }
    }

    [Fact]
    public void AStockThatFallsByAThousandTonnesAYearScoresAsWorkedOut()
    {
        double[] path = Measure(
            50_000,
            Enumerable.Range(0, 36).Select(t => 37_500.0 - 1000 * t),
            Enumerable.Range(0, 36).Select(t => t < 9 ? 4000.0 : 1000)
        );

        var scores = Scores(Bc, new ModelMeasurements("m", 1, [path, path]));

        (string, double)[] expected =
        [
            ("p_above_limit", 0.5),
            ("p_decline", 1),
            ("status_2022", 0.75),
            ("p_at_target", 0),
            ("p_catch_above_1992t", 0.25),
            ("mean_catch_t", 3700),
            ("aav_percent", 100 * 4000.0 / 63_000),
            ("mean_unviable_catch_t", 1000),
            ("B2057_kt", 2.5),
            ("unviable_replicates", 2),
            ("objective1_margin", -0.45),
            ("objective2_met", 0),
            ("objective3_met", 0),
        ];
        Assert.All(expected, pair => Assert.Equal(pair.Item2, scores[("Composite", pair.Item1)].Value, 1e-9));
    }

    [Fact]
    public void TheCompositeLeavesOutAModelWithNoValue()
    {
        var scores = Scores(
            Positive,
            Values("a", 0.5, [double.NaN, double.NaN]),
            Values("b", 0.375, [4, 4]),
            Values("c", 0.125, [8, double.NaN])
        );

        Assert.Equal(5, scores[("Composite", "x")].Value, 1e-12);
        Assert.Equal((0, double.NaN), (scores[("b", "x")].Mcse, scores[("c", "x")].Mcse));
    }

    [Fact]
    public void TheMedianIsTheOrdinaryOne() =>
        Gen.Double[-9, 9]
            .Array[1, 12]
            .Sample(values =>
                Assert.Equal(
                    values.Median(),
                    new Bootstrap(1, values.Length).Summarise(values, Reduction.Median)[0],
                    1e-12
                )
            );

    [Fact]
    public void TheErrorOfAMeanIsItsStandardErrorAndModelsThatShareNoiseDoNotReduceIt()
    {
        double[] values = new ReplicateNoise(1, 0).Normals("test", 200);

        var scores = Scores(Positive, Values("a", 0.5, values), Values("b", 0.5, values));

        // Four standard errors of an sd from this many resamples.
        Golden.AssertClose(
            values.StandardDeviation() / Math.Sqrt(200),
            scores[("a", "x")].Mcse,
            4 / Math.Sqrt(2 * Bootstrap.Resamples)
        );
        Assert.Equal(scores[("a", "x")].Mcse, scores[("Composite", "x")].Mcse, 1e-12);
    }

    [Theory]
    [InlineData(0.05, 1, 1)]
    [InlineData(-0.05, 0, 1)]
    [InlineData(0.5, 1, 0)]
    [InlineData(-0.5, 0, 0)]
    public void AVerdictNearItsThresholdIsMarked(double mean, double met, double withinError)
    {
        var scores = Scores(
            Positive,
            Values("a", 1, Enumerable.Range(0, 100).Select(i => mean + (i % 2 == 0 ? 1 : -1)))
        );

        Assert.Equal(
            (met, withinError),
            (scores[("a", "positive_met")].Value, scores[("a", "positive_within_error")].Value)
        );
    }

    private static Task<TunedRate> TuneAsync(double[] tolerated) =>
        Tuner.TuneAsync(new(), Positive, rate =>
            Task.FromResult(
                new ProcedureScores(
                    Positive,
                    new(1, tolerated.Length),
                    [Values("a", 1, tolerated.Select(value => value - rate))]
                )
            )
        );

    [Fact]
    public async Task TuningFindsTheLastRateThatPassesWithTheErrorOfThatRate()
    {
        double[] tolerated = [.. new ReplicateNoise(1, 0).Normals("test", 100).Select(z => 0.07 + 0.02 * z)];

        TunedRate tuned = await TuneAsync(tolerated);

        Assert.Equal(Math.Floor(tolerated.Average() * 1e4) / 1e4, tuned.Rate, 1e-12);
        Golden.AssertClose(
            tolerated.StandardDeviation() / 10,
            tuned.Mcse,
            4 / Math.Sqrt(2 * Bootstrap.Resamples)
        );
        Assert.Equal(["positive"], tuned.Binding);
    }

    [Fact]
    public async Task TuningSaysWhenItReachesAnEndOfTheBracket()
    {
        Assert.Equal(TuningOutcome.NonePasses, (await TuneAsync([0.01, 0.01])).Outcome);
        Assert.Equal(TuningOutcome.AllPass, (await TuneAsync([0.2, 0.2])).Outcome);
    }
}
