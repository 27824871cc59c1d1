using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Config;
using static Sablefish.Bayes.Tests.Bc2009.Of2009;

namespace Sablefish.Bayes.Tests.Bc2009;

public class ProcedureTests
{
    private static readonly Bc2009OperatingModel S1 = (Bc2009OperatingModel)
        Config.Family.OperatingModel(Ready.Model("S1-published"), 40);
    private static readonly double[] Mode = ModeOf(Model("S1-published"));
    private static readonly TrajectoryLayout Layout = ClosedLoop.LayoutOf(S1, 40);
    private static readonly Scorecard Scorecard = Config.Family.Scorecard(Layout, History);
    private static readonly Candidate Perfect = Candidate.Of(
        new("perfect", new PerfectInformation(), [new ConstantRule(1)], [])
    );

    private static ComposedProcedure Apply(ProcedureSettings settings, ProcedureData data)
    {
        var procedure = new ComposedProcedure(settings, data);
        procedure.SetLimits(data, new double[1]);
        Assert.NotEqual(FitStatus.Failed, procedure.Fit.Status);
        return procedure;
    }

    private static void AssertDecision(Dictionary<string, string> row, Decision decision, double tolerance)
    {
        AssertClose(row.Number("forecast_t"), decision.Estimate.Biomass, tolerance);
        AssertClose(row.Number("se_t"), decision.Estimate.Error, tolerance);
        AssertClose(row.Number("status"), decision.Estimate.Status, tolerance);
        AssertClose(row.Number("limit_before_cap_t"), decision.RuleLimit, tolerance);
    }

    /// <summary>Runs a procedure by hand, and returns each year's true series.</summary>
    private static List<double[]> Project(
        IPopulation population,
        ProcedureData data,
        ComposedProcedure procedure,
        int years
    )
    {
        List<double[]> rows = [];
        population.Rewind();
        for (double[] limit = new double[1]; rows.Count < years; )
        {
            procedure.SetLimits(data, limit);
            data.AddYear(limit);
            rows.Add(new double[S1.SeriesNames.Count]);
            population.Advance(limit, data, rows[^1]);
        }
        return rows;
    }

    [Fact]
    public void TheProductionModelMatchesTheCheckValues() => Assert.All(Golden("production_fits.csv"), row =>
        {
            ProcedureSettings settings = Config.Procedure("prod-" + row["Uref"].PadRight(4, '0'));
            var production = (ProductionSettings)settings.Assessment with
            {
                ObservationShare = row.Number("rho"),
            };
            var procedure = Apply(settings with { Assessment = production }, History);
            var fit = (ProductionAssessment)procedure.Assessment;

            Assert.Equal(row.Number("G"), fit.Objective, 1e-6);
            AssertClose(row.Number("r"), 2 * fit.Model.Umsy, 1e-5);
            AssertClose(row.Number("K_t"), fit.Model.Biomass[0], 1e-5);
            AssertDecision(row, procedure.Decisions[0], 1e-5);
        });

    [Fact]
    public void TheCatchAtAgeModelMatchesTheCheckValues() => Assert.All(Golden("catch_age_fits.csv"), row =>
        {
            ProcedureSettings settings = Config.Procedure("ca-0.08");
            if (row["ages_fitted"] != "both")
                settings = settings with
                {
                    Assessment = (CatchAgeSettings)settings.Assessment with
                    {
                        AgeFleets = [row["ages_fitted"]],
                    },
                };
            var procedure = Apply(settings, History);
            var fit = (CatchAgeAssessment)procedure.Assessment;

            Assert.Equal(row.Number("f"), fit.Objective, 1e-3);
            AssertClose(row.Number("mu"), fit.Point[^1], 1e-4);
            AssertDecision(row, procedure.Decisions[0], 1e-4);
        });

    [Theory]
    [InlineData("harvest_rate", 2e6)]
    [InlineData("by_numbers", 2e6)]
    [InlineData("harvest_rate", 7e5)]
    public void TheCatchAtAgeGradientsAreThoseOfTheRecordedDynamicsEvenWhereTheCapBinds(
        string removal,
        double recruits
    )
    {
        ProcedureData data = Bc2009OperatingModel.HistoryOf(
            Variant("S1", $"removal = \"{removal}\"\nmax_harvest = 0.5")
        );
        var model = new CatchAgeModel((CatchAgeSettings)Config.Procedure("ca-0.08").Assessment, data.Fleets);
        model.ReadNewYears(data);
        double[] point =
        [
            .. Enumerable
                .Range(0, model.Dimension)
                .Select(i => Math.Log(recruits) - (i < 25 ? 0.08 * i : 0) + 0.3 * Math.Sin(i)),
        ];
        var equations = new NormalEquations(model, model.Dimension);
        model.Evaluate(point);

        Assert.True(equations.Build(point));
        Assert.Equal(recruits < 1e6, model.Years.Any(year => year.Demand.Max() > 0.5));
        for (int i = 0; i < point.Length; i++)
        {
            (double Objective, double Forecast) At(double step) =>
                (model.Evaluate([.. point.Select((x, j) => j == i ? x + step : x)]), model.Forecast);
            var (above, below) = (At(1e-6), At(-1e-6));
            Assert.Equal((above.Objective - below.Objective) / 2e-6, equations.Gradient[i], 1e-4);
            Assert.Equal((above.Forecast - below.Forecast) / 2e-6, equations.ForecastGradient[i], 1e-2);
        }
    }

    [Fact]
    public void AWarmCatchAtAgeFitReachesTheOptimumOfAFreshOne()
    {
        ProcedureData data = S1.History.WithRoomFor(30);
        var warm = new ComposedProcedure(Config.Procedure("ca-0.08"), data);
        Project(S1.CreateConditioner()(Mode, new(1, 0)), data, warm, 30);
        warm.SetLimits(data, new double[1]);
        StockEstimate fresh = Apply(Config.Procedure("ca-0.08"), data).Decisions[0].Estimate;

        Assert.Equal(FitStatus.Converged, warm.Fit.Status);
        Assert.Equal(fresh.Biomass, warm.Decisions[0].Estimate.Biomass, 0.1 * fresh.Error);
    }

    [Fact]
    public void AProjectionWithoutNoiseMatchesTheCheckValues()
    {
        ProcedureData data = S1.History.WithRoomFor(40);
        var rows = Project(
            S1.CreateConditionerOnNormals()(Mode, (_, count) => new double[count]),
            data,
            new ComposedProcedure(Config.Procedure("data-180"), data),
            40
        );

        foreach (var (golden, ours) in Golden("projection.csv").Zip(rows))
        {
            AssertClose(golden.Number("catch_t"), ours[Layout.SeriesAt("landings_t")], 1e-3);
            AssertClose(golden.Number("depletion"), ours[Layout.SeriesAt("depletion")], 1e-3);
            AssertClose(golden.Number("std_index"), ours[Layout.SeriesAt("index_std")], 1e-3);
        }
    }

    [Fact]
    public void PerfectInformationTakesTheGivenRateOfLastYearsVulnerableBiomass()
    {
        Trajectory path = new ClosedLoop(S1, 40, seed: 1).Run(Mode, 0, [Perfect])[0];
        Models.FittedStock stock = Model("S1-published").CreateStockReader().Read(Mode);
        double[] before = [stock.ExploitableBiomass[^1], .. path[Layout.SeriesAt("vulnerable_biomass_t")]];

        Assert.All(before.Zip(path[Layout.SeriesAt("landings_t")].ToArray()), year =>
            AssertClose(0.045 * year.First, year.Second, 1e-12)
        );
    }

    [Fact]
    public void PerfectInformationHoldsA2025ModelNearItsUmsy()
    {
        Assessment bc = AssessmentLoader.Load(new("bc") { Models = ["baseOM"] });
        IOperatingModel model = bc.Simulation.Family.OperatingModel(bc.Models[0], 10);
        TrajectoryLayout layout = ClosedLoop.LayoutOf(model, 10);
        Trajectory path = new ClosedLoop(model, 10, seed: 1).Run(
            bc.Models[0].Model.Target("").Start,
            0,
            [Perfect]
        )[0];

        for (int t = 1; t < 10; t++)
            AssertClose(
                path.Constants[layout.ConstantAt("Umsy")] * path[layout.SeriesAt("legal_biomass_t")][t - 1],
                path[layout.SeriesAt("limit_t")][t],
                1e-12
            );
    }

    [Fact]
    public void FiveCutsOfFifteenPercentGiveThePapersStatistics()
    {
        var closed = new ProcedureSettings(
            "cuts",
            new SurveyMean("std"),
            [new ConstantRule(0)],
            [new MaxChange(0.15, 5)]
        );
        var values = Scorecard
            .Statistics.Zip(
                Scorecard.Measure(new ClosedLoop(S1, 40, seed: 1).Run(Mode, 0, [Candidate.Of(closed)])[0])
            )
            .ToDictionary(each => (each.First.Name, each.First.Window), each => each.Second);

        Assert.Equal(2856, values[("mean_catch_t", "2007-2011")], 0.5);
        Assert.Equal(16.1, values[("aav_percent", "2007-2011")], 0.05);
        Assert.Equal(2081, values[("catch_5pct_t", "2007-2011")], 0.5);
        Assert.Equal((0, 0), (values[("mean_catch_t", "2012-2016")], values[("aav_percent", "2012-2016")]));
    }

    [Fact]
    public void TiesShareTheirMeanRank() =>
        Assert.Equal(
            [2.5, 1, 2.5, 4],
            new Ranking("rank", "catch", HighestFirst: true)
                .Rows(
                    ((double[])[2856, 3000, 2856 + 1e-12, 100]).Select(
                        (value, i) => new Score($"p{i}", "S1", "all", "1-5", "catch", value, 0)
                    )
                )
                .Select(row => row.Value)
        );

    [ReferenceFact]
    public void OnThePublishedTablesThePapersProcedureIsChosen()
    {
        var rows = Csv.Rows(File.ReadAllText(Places.Reference("published/bc-2009/performance_blocks.csv")));
        static string Window(Dictionary<string, string> row) =>
            $"{2006 + row.Number("first_year")}-{2006 + row.Number("last_year")}";
        double[] Measures(IEnumerable<Dictionary<string, string>> own) =>
            [
                .. Scorecard.Statistics.Select(statistic =>
                    own.FirstOrDefault(row => Window(row) == statistic.Window)?.Number(statistic.Name)
                    ?? double.NaN
                ),
            ];
        ModelMeasurements[] Scenarios(IEnumerable<Dictionary<string, string>> own) =>
            [
                .. own.GroupBy(row => row["scenario"])
                    .Select(scenario => new ModelMeasurements(scenario.Key, 0.25, [Measures(scenario)])),
            ];
        Score[] scores =
        [
            .. rows.GroupBy(row => row["procedure"])
                .SelectMany(procedure =>
                    new ProcedureScores(Scorecard, new Bootstrap(1, 1), Scenarios(procedure)).Rows(
                        procedure.Key
                    )
                ),
        ];
        string[] choice = Choice.Among(scores, Scorecard);

        Assert.Equal("ca-0.06", choice[0]);
        Assert.Equal(["ca-0.04", "ca-0.06", "data-120", "data-150"], choice.Order(StringComparer.Ordinal));
    }
}
