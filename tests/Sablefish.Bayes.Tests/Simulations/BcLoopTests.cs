using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Bc;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

/// <summary>
/// What must hold of the BC model in the loop at any parameter point. These use the point at which the search for the mode starts.
/// </summary>
public class BcLoopTests
{
    private static readonly Assessment Bc = AssessmentLoader.Load(new(PrintedText.Config));
    private static readonly BcModel Model = (BcModel)Bc.Models[0].Model;
    private static readonly double[] Point = Model.Parameters.Vector.Start;
    private static readonly FittedStock Stock = Model.CreateStockReader().Read(Point);
    private static readonly Future NoNoise = new() { SigmaR = 0, SurveySd = 0 };

    private sealed class Fixed(Func<ProcedureData, double> tonnes) : IProcedure
    {
        public void SetLimits(ProcedureData data, Span<double> limits) => limits[0] = tonnes(data);
    }

    private static Dictionary<string, double[]> Project(
        Future future,
        int years,
        Func<ProcedureData, double> tonnes,
        int replicate = 0
    )
    {
        var model = new AgeStructuredOperatingModel(new BcLoopStock(Model), future, years);
        Trajectory path = new ClosedLoop(model, years, seed: 1).Run(
            Point,
            replicate,
            [new("fixed", _ => new Fixed(tonnes))]
        )[0];
        return ClosedLoop
            .LayoutOf(model, years)
            .Series.Index()
            .ToDictionary(series => series.Item, series => path[series.Index].ToArray());
    }

    private static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    [Fact]
    public void WithNoNoiseAndNoFishingTheStockSettlesAtB0()
    {
        var path = Project(NoNoise, 800, _ => 0);

        AssertClose(1000 * Stock.Rates.B0, path["spawning_biomass_t"][^1], 1e-9);
        AssertClose(Stock.Rates.R0, path["recruits_millions"][^1], 1e-9);
    }

    [Fact]
    public void WithNoNoiseFishingAtUmsySettlesAtBmsyAndMsy()
    {
        // A procedure cannot see the true legal biomass, so a twin of the stock follows the same catches and shows it.
        var twin = new YearStep(Model.Objective);
        twin.Start(Stock);
        double[] f = new double[3];
        var path = Project(NoNoise, 1500, _ =>
        {
            twin.Recruit(1);
            double limit = Stock.Msy.HarvestRate * twin.ExploitableBiomass;
            CatchEquation.Solve(
                [0.42 * limit, 0.48 * limit, 0.1 * limit],
                twin.LandableBiomass,
                twin.LandingsAt,
                2,
                f
            );
            twin.Fish(f);
            return 1000 * limit;
        });

        Assert.All(path["harvest_rate"], rate => AssertClose(Stock.Msy.HarvestRate, rate, 1e-8));
        AssertClose(1000 * Stock.Msy.SpawningBiomass, path["spawning_biomass_t"][^1], 1e-6);
        AssertClose(1000 * Stock.Msy.Yield, path["landings_t"][^1], 1e-6);
        AssertClose(Stock.Msy.F[2], path["F_trawl"][^1], 1e-6);
    }

    [Fact]
    public void EachFleetLandsItsShareOfTheLimitUnlessItIsAtTheCap()
    {
        var path = Project(new(), 40, data => 400.0 * (data.LastYear - 2021));

        Assert.Equal([0, 1], path["capped"].Distinct().Order());
        foreach ((string fleet, double share) in new[] { ("trap", 0.42), ("hook", 0.48), ("trawl", 0.1) })
        {
            Assert.All(path[$"landings_{fleet}_t"], (landed, t) =>
            {
                if (path[$"F_{fleet}"][t] < 2)
                    AssertClose(share * path["limit_t"][t], landed, 1e-9);
                else
                    Assert.True(landed < share * path["limit_t"][t] && path["capped"][t] == 1);
            });
        }
    }

    [Fact]
    public void AReplicateStartsWhereItsHistoryEnds()
    {
        var path = Project(NoNoise, 1, _ => 3000);

        AssertClose(1000 * Stock.SpawningBiomass[^1], path["spawning_biomass_t"][0], 1e-13);
        AssertClose(Stock.Recruitment[^1], path["recruits_millions"][0], 1e-13);
        AssertClose(
            1000 * Stock.FinalNumbers.Zip(Model.Layout.Biology.LegalWeight, (n, w) => n * w).Sum(),
            path["legal_biomass_t"][0],
            1e-13
        );
    }

    [Fact]
    public void AYearOfHistoryProjectedFromItsLandingsHasItsOwnMortalitiesAndReleases()
    {
        // The model that ends in 2018 projects 2019, which the full model has in its history.
        var peel = (BcModel)Bc.Derive(Bc.Models[0], "peel", "last_year = 2018\nlast_rec_year = 2018").Model;
        double[] point =
        [
            .. peel.ParameterNames.Select(name => Point[Model.ParameterNames.ToList().IndexOf(name)]),
        ];
        var projection = new YearStep(peel.Objective);
        projection.Start(peel.CreateStockReader().Read(point));
        projection.Recruit(1);
        double[] f = new double[3];

        CatchEquation.Solve(Stock.Landings[^3], projection.LandableBiomass, projection.LandingsAt, 2, f);
        projection.Fish(f);

        Assert.All(f, (rate, g) => AssertClose(Stock.F[^3][g], rate, 1e-8));
        Assert.All(projection.Releases.ToArray(), (released, g) =>
            AssertClose(Stock.Releases[^3][g], released, 1e-8)
        );
    }

    [Fact]
    public void RecruitmentHasTheCurvesMeanAndTheSurveyItsMedian()
    {
        const int Replicates = 2000;
        var model = new AgeStructuredOperatingModel(
            new BcLoopStock(Model),
            new() { SurveySd = 0.3, SigmaR = 0.5 },
            years: 1
        );
        (ClosedLoop loop, TrajectoryLayout layout) = (new(model, 1, seed: 1), ClosedLoop.LayoutOf(model, 1));
        var exact = Project(NoNoise, 1, _ => 0);

        Trajectory[] paths =
        [
            .. Enumerable
                .Range(0, Replicates)
                .Select(i => loop.Run(Point, i, [new("closed", _ => new Fixed(_ => 0))])[0]),
        ];

        double[] Ratios(string series) =>
            [.. paths.Select(path => path[layout.SeriesAt(series)][0] / exact[series][0])];
        double fourErrors = 4 / Math.Sqrt(Replicates);
        Assert.Equal(1, Ratios("recruits_millions").Average(), Math.Sqrt(Math.Exp(0.25) - 1) * fourErrors);
        Assert.Equal(0, Ratios("index_strs").Average(Math.Log), 0.3 * fourErrors);
        Assert.Equal(
            0.3,
            Math.Sqrt(Ratios("index_strs").Average(ratio => Math.Pow(Math.Log(ratio), 2))),
            0.3 / Math.Sqrt(2) * fourErrors
        );
    }

    [Fact]
    public void RandomRecentRecruitsChangeOnlyTheYearClassesThatWereNotEstimated()
    {
        var (fitted, varied) = (
            Project(new(), 1, _ => 0),
            Project(new() { RandomRecentRecruits = true }, 1, _ => 0)
        );

        // Ages 2 to 4 in 2022 were recruited in 2019 to 2021.
        double[] strengths =
        [
            .. new ReplicateNoise(1, 0).Normals("recent recruitment", 3).Select(z => Math.Exp(z - 0.5)),
        ];
        double added = strengths
            .Select(
                (strength, i) =>
                    (strength - 1) * Stock.FinalNumbers[36 + i] * Model.Layout.Biology.Fecundity[36 + i]
            )
            .Sum();
        AssertClose(1000 * added, varied["spawning_biomass_t"][0] - fitted["spawning_biomass_t"][0], 1e-9);
    }

    [Fact]
    public void NoYieldIsLostWhereNoReleasedFishDies()
    {
        double[] Lost(string name) =>
            new AgeStructuredOperatingModel(new BcLoopStock((BcModel)Bc.Model(name).Model), new(), 1)
                .LostYield([Point])
                .Tonnes[0];

        Assert.All(Lost("dM0"), tonnes => Assert.Equal(0, tonnes, 1e-9));
        Assert.All(Lost("baseOM"), tonnes => Assert.True(tonnes > 0));
    }
}
