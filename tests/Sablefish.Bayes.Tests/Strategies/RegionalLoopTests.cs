using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Simulation.Spatial;
using static Sablefish.Bayes.Tests.Strategies.Transboundary;

namespace Sablefish.Bayes.Tests.Strategies;

public sealed class RegionalLoopTests
{
    private static readonly string[] Regions = ["AK", "BC", "WC"];

    private static SpatialData Data => Model.Layout.Data;

    private static SpatialProjection Stock(SpatialModel model, GrowthScheme growth) =>
        new SpatialOperatingModel(model, new() { Growth = growth }, years: 1).CreateProjector()(
            PointOf(model)
        );

    [Fact]
    public void EachRegionsRuleIsContinuousAndNeverFallsAsBiomassRises() =>
        Gen.Select(Gen.Int[0, 2], Gen.Double[0, 150], Gen.Double[0, 20])
            .Sample(
                (region, biomass, rise) =>
                {
                    ControlRule rule = Strategy(1).Rules[region];
                    double[] fullRates = [0.13, 0.055, 0.2];
                    double Rate(double tonnes)
                    {
                        StockEstimate seen = rule.Read(
                            new(tonnes, Bmsy: 30) { Points = new(B0: 100, B40: 45, Umsy: 0.2, U40: 0.13) }
                        );
                        return seen.RateUnit * rule.Rate(seen);
                    }

                    Assert.InRange(Rate(biomass + rise) - Rate(biomass), 0, 0.01 * rise + 1e-15);
                    Assert.Equal(fullRates[region], Rate(45), 1e-15);
                }
            );

    [Fact]
    public void FlatIndicesGiveTheMeanCatchOf2009To2019() =>
        AssertClose(
            Regions.Select((_, m) => History.Landings(m)[(2009 - 1960)..].ToArray().Average()),
            Apply(Strategy(6), Changed(History, index: value => value * 0 + 500)).Limits,
            1e-12
        );

    [Fact]
    public void FisheriesTakeTheKnownCatchesOf2020AndThenShareEachLimitAsIn2019()
    {
        Func<string, double[]> path = Project(new(), 6, Candidate.Of(Strategy(3)))[0];

        Assert.Equal(new double[6], path("capped"));
        Assert.Equal([double.NaN, 0, 0, 0, 0, 0], path("fit_status"));
        foreach ((int f, SpatialFleet fishery) in Data.Fleets.Take(Data.Fisheries).Index())
        {
            double share = Data.Catches[2019 - 1960][f] / History.Landings(fishery.Region)[^1];
            AssertClose(
                [
                    Data.Catches[2020 - 1960][f],
                    .. path($"{Regions[fishery.Region]}_limit_t")[1..].Select(limit => share * limit),
                ],
                path($"landings_{fishery.Name}_t"),
                1e-7
            );
        }
    }

    [Fact]
    public void UnderMeanCatchEachFisheryTakesItsOwnMeanAndTheNextProcedureIsUnaffected()
    {
        Func<string, double[]>[] paths = Project(
            new(),
            6,
            Candidate.Of(Strategy(7)),
            Candidate.Of(Strategy(6)),
            Candidate.Of(Strategy(4))
        );

        foreach ((int f, SpatialFleet fishery) in Data.Fleets.Take(Data.Fisheries).Index())
        {
            double mean = Data.Catches.Skip(2000 - 1960).Take(20).Average(year => year[f]);
            AssertClose(Enumerable.Repeat(mean, 5), paths[0]($"landings_{fishery.Name}_t")[1..], 1e-7);
        }
        Assert.All(Regions, region =>
            Assert.Equal(0, CatchMetrics.Variation(paths[0]($"{region}_landings_t")[1..]), 1e-7)
        );
        foreach (string series in (string[])["spawning_biomass_t", "landings_BC_TRAP_t", "index_WC_VAST"])
        {
            Assert.Equal(Project(new(), 6, Candidate.Of(Strategy(6)))[0](series), paths[1](series));
            Assert.Equal(Project(new(), 4, Candidate.Of(Strategy(4)))[0](series), paths[2](series)[..4]);
        }
    }

    [Fact]
    public void AnImpossibleLimitIsCountedAndTheProcedureSeesOnlyWhatWasTakenAndObservedBeforeItsYear()
    {
        List<(int Year, double Landed, double Index, double Truth, double Ended)> seen = [];
        Func<string, double[]> path = Project(
            new(),
            4,
            new Candidate("greedy", _ => new Watching(data =>
                seen.Add(
                    (
                        data.LastYear,
                        data.Landings(1)[^1],
                        data.Index("BC_VAST")[^1],
                        data.Truth.Biomass,
                        data.Index("BC_EARLY")[^1]
                    )
                )
            ))
        )[0];

        Assert.Equal([0, 1, 1, 1], path("capped"));
        Assert.All(path("BC_landings_t"), tonnes => Assert.InRange(tonnes, 1, 1e6));
        AssertClose([1000, 1000, 1000], path("AK_landings_t")[1..], 1e-7);
        Assert.Equal(
            Enumerable
                .Range(0, 3)
                .Select(t =>
                    (2020 + t, path("BC_landings_t")[t], path("index_BC_VAST")[t], double.NaN, double.NaN)
                ),
            seen
        );
    }

    [Fact]
    public void AWarmFitEndsWhereAFreshOneDoes()
    {
        int compared = 0;
        Project(new(), 5, new Candidate("both", start =>
            {
                var warm = new DelayDifferenceAssessment(EstimationModel(1), start);
                return new Watching(
                    data =>
                    {
                        (StockEstimate[] kept, StockEstimate[] fresh) = (
                            new StockEstimate[3],
                            new StockEstimate[3]
                        );
                        warm.Assess(data, kept);
                        new DelayDifferenceAssessment(EstimationModel(1), data).Assess(data, fresh);
                        AssertClose(
                            fresh.Select(each => each.Biomass),
                            kept.Select(each => each.Biomass),
                            1e-4
                        );
                        compared++;
                    },
                    BcLimit: 2000
                );
            }));
        Assert.Equal(4, compared);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void YearClassesHaveTheStatedCovarianceAndAMeanFactorOfOne(bool fromDraw)
    {
        const int Years = 20_000;
        SpatialDraw draw = Stock(Model, GrowthScheme.Local).Draw with
        {
            Deviations =
            [
                .. Enumerable
                    .Range(1960, 60)
                    .Select(y =>
                        y is < 1980 or > 2015 ? [9, 9, 9, 9] : (double[])[y % 2, y % 2, -(y % 2), 0]
                    ),
            ],
        };
        Matrix<double> covariance = new SpatialFuture
        {
            Recruitment = fromDraw ? FutureRecruitment.FromDraw : default,
        }.Covariance(Model.Layout, draw);
        double[][] logs = SpatialFuture.LogMultipliers(
            covariance,
            [.. Data.Stocks.Select(each => new ReplicateNoise(3, 0).Normals(each.Name, Years))]
        );

        double variance = fromDraw ? 9.0 / 35 : 1.96;
        AssertClose(
            fromDraw ? [variance, -variance, 0] : [variance, 0.57 * variance, -0.57 * variance],
            [covariance[1, 1], covariance[1, 2], covariance[2, 3]],
            1e-12
        );
        for (int j = 0; j < 4; j++)
        {
            Assert.Equal(
                -covariance[j, j] / 2,
                logs.Average(year => year[j]),
                4 * Math.Sqrt(variance / Years)
            );
            for (int k = 0; k < 4; k++)
                Assert.Equal(
                    covariance[j, k],
                    logs.Select(year => year[j]).Covariance(logs.Select(year => year[k])),
                    6 * variance / Math.Sqrt(Years)
                );
        }
    }

    [Fact]
    public void WithoutMovementOrAChangeOfCurveCarriedGrowthIsLocalBelowThePlusGroup()
    {
        var model = new SpatialModel(
            Model.Layout.Settings with
            {
                MovementScale = 0,
            },
            Data with
            {
                Growth = [.. Data.Growth.Where(curve => curve.FirstYear == 1960)],
            }
        );
        (SpatialProjection local, SpatialProjection carried) = (
            Stock(model, GrowthScheme.Local),
            Stock(model, GrowthScheme.Carried)
        );
        static IEnumerable<double> Younger(double[] cells) => cells.Where((_, cell) => cell % 72 < 71);

        AssertClose(Younger(local.Sizes.Length), Younger(carried.Sizes.Length), 1e-12);
        AssertClose(Younger(local.Sizes.MidWeight), Younger(carried.Sizes.MidWeight), 1e-7);
        Assert.All(local.Selectivity.Zip(carried.Selectivity), fleet =>
            Assert.Equal(Younger(fleet.First), Younger(fleet.Second), (a, b) => Math.Abs(a - b) < 1e-7)
        );

        // The plus group goes on growing a little, and the history is tuned to its catches in more steps.
        AssertClose(local.UnfishedBiomass, carried.UnfishedBiomass, 1e-5);
        AssertClose(local.Numbers.ToArray(), carried.Numbers.ToArray(), 1e-3);
    }

    [Fact]
    public void CarriedLengthsAreSteadyInTheUnfishedStockAndShowWhereItsFishCameFrom()
    {
        (SpatialLayout layout, SpatialDraw draw) = (Model.Layout, Stock(Model, GrowthScheme.Local).Draw);
        var growth = new CarriedGrowth(layout, draw, new(layout));
        double[] lengths = growth.UnfishedLengths(),
            survivors = [.. draw.UnfishedNumbers.Select(fish => fish * Math.Exp(-0.1))];
        AssertClose(lengths, growth.NextLengths(lengths, survivors, 1960, 1960), 1e-11);
        AssertClose(
            layout.Biology.SizesAt(lengths, 1960).MidWeight,
            growth.At(lengths, 1960).Sizes.MidWeight,
            1e-7
        );

        // Age 4 is the first to move, so its lengths are the local ones, mixed by where its fish were.
        int Cell(int area, int age) => layout.Biology.Cell(area, Models.Data.Sex.Female, age);
        double[] local = layout.Biology.Sizes(1960).Length;
        for (int to = 0; to < 6; to++)
        {
            double mixed = Enumerable
                .Range(0, 6)
                .Sum(from => survivors[Cell(from, 3)] * Data.Movement[from, to] * local[Cell(from, 4)]);
            AssertClose([mixed / draw.UnfishedNumbers[Cell(to, 4)]], [lengths[Cell(to, 4)]], 1e-11);
        }
    }

    private sealed record Watching(Action<ProcedureData> See, double BcLimit = 1e9) : IProcedure
    {
        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            See(data);
            (limits[0], limits[1], limits[2]) = (1000, BcLimit, 0);
        }
    }
}
