using CsCheck;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Spatial;

namespace Sablefish.Bayes.Tests.Strategies;

public sealed class MetricTests
{
    [Fact]
    public void EachMetricCoversItsOwnYears()
    {
        var model = new SpatialOperatingModel(Transboundary.Model, new(), years: 21);
        TrajectoryLayout layout = ClosedLoop.LayoutOf(model, 21);
        double[] values = new double[21 * layout.Series.Count];
        void Set(string series, Func<int, double> ofYear) =>
            Enumerable.Range(2020, 21).Select(ofYear).ToArray().CopyTo(values, 21 * layout.SeriesAt(series));
        Set("BC_landings_t", year => year switch
            {
                2020 => 1e6,
                < 2030 => 1000,
                2030 => 0,
                < 2040 => 2000,
                _ => 3000,
            });
        Set("R1_depletion", year => year < 2027 ? 0.5
            : year < 2034 ? 0.4
            : 0.25);
        Set("R1_numbers_thousands", year => year == 2020 ? 11 : 1);
        Set("R1_mean_length_cm", year => year == 2020 ? 30
            : year < 2030 ? 50
            : 90);
        Set("BC_spawning_biomass_t", _ => 200);
        Set("BC_depletion", _ => 0.5);
        Set("BC_estimated_biomass_t", year => year == 2025 ? 300 : 100);
        Set("BC_estimated_b0_t", _ => 1000);
        Scorecard scorecard = new RegionalMetrics().Scorecard(layout, model.History);
        var measured = scorecard
            .Statistics.Zip(scorecard.Measure(new(21, values, [])))
            .ToDictionary(
                each => $"{each.First.Scope} {each.First.Name} {each.First.Window}",
                each => each.Second
            );

        // Of the 19 pairs of years, the two with the closure are left out: 8 start from 1,000 t and 9 from 2,000 t.
        (string, double)[] expected =
        [
            ("R1 p_above_40 2020-2040", 7 / 21.0),
            ("R1 p_above_25 2020-2040", 14 / 21.0),
            ("R1 mean_length_cm 2020-2029", 39),
            ("BC catch_first5_t 2021-2025", 5000),
            ("BC catch_last5_t 2036-2040", 11_000),
            ("BC catch_total_t 2021-2040", 30_000),
            ("BC aav 2021-2040", 1 / 26.0),
            ("BC catch_stability 2021-2040", 25 / 26.0),
            ("BC p_change_below_15 2021-2040", 16 / 17.0),
            ("BC trend_positive 2021-2040", 1),
            ("BC above_historical_min 2021-2040", 1),
            ("BC aav_missing 2021-2040", 0),
            ("WC aav 2021-2040", double.NaN),
            ("WC aav_missing 2021-2040", 1),
            ("WC trend_positive 2021-2040", 0),
            ("WC above_historical_min 2021-2040", 0),
            ("BC biomass_error 2025", 0.5),
            ("BC biomass_error 2021-2040", -0.5),
            ("BC depletion_error 2021-2040", -0.8),
        ];
        Assert.All(expected, each => Assert.Equal(each.Item2, measured[each.Item1], 1e-12));
    }

    [Fact]
    public void ATotalScoreScalesEachMedianByTheBestReplicateOfAnyProcedure()
    {
        static Score[] Rows(string procedure, params (string Name, double Value)[] values) =>
            [
                .. values.Select(each => new Score(
                    procedure,
                    "base",
                    "BC",
                    "2021-2040",
                    each.Name,
                    each.Value,
                    0
                )),
            ];
        Score[] scores =
        [
            .. Rows(
                "one",
                ("catch", 10),
                ("catch_max", 40),
                ("rising", 0),
                ("rising_max", 0),
                ("steady", double.NaN),
                ("steady_max", double.NaN)
            ),
            .. Rows(
                "two",
                ("catch", 20),
                ("catch_max", 25),
                ("rising", 0),
                ("rising_max", 0),
                ("steady", 0.4),
                ("steady_max", 0.8)
            ),
        ];

        Assert.Equal(
            [0.25, 1],
            new TotalScore("BC", "2021-2040", ["catch", "rising", "steady"])
                .Rows(scores)
                .Select(score => score.Value)
        );
    }

    [Fact]
    public void PercentilesOverReplicatesAreThoseOfR() =>
        Gen.Double[-5, 5]
            .Array[1, 40]
            .Sample(
                values =>
                {
                    var bootstrap = new Bootstrap(seed: 1, values.Length + 1);
                    (Reduction, double)[] shares =
                    [
                        (Reduction.Q05, 0.05),
                        (Reduction.Median, 0.5),
                        (Reduction.Q95, 0.95),
                        (Reduction.Greatest, 1),
                    ];
                    foreach ((Reduction reduction, double share) in shares)
                        Assert.Equal(
                            values.QuantileCustom(share, QuantileDefinition.R7),
                            bootstrap.Summarise([double.NaN, .. values], reduction)[0],
                            1e-12
                        );
                },
                iter: 30
            );
}
