using CsCheck;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using static Sablefish.Bayes.Simulation.Tests.Golden;

namespace Sablefish.Bayes.Simulation.Tests;

public class ProductionModelTests
{
    private static ProductionSettings InKilotonnes(string priors) =>
        new() { Umsy = new(priors == "current" ? 0.07 : 0.064, 0.005), Msy = new(3.4, 1.6) };

    internal static ProductionAssessment Fit(ProductionSettings settings, ProcedureData data)
    {
        var assessment = new ProductionAssessment(settings, data);
        Assert.Equal(FitStatus.Converged, assessment.Assess(data, new StockEstimate[1]).Status);
        return assessment;
    }

    // ln Umsy, ln MSY, then ln X from the second year.
    internal static double Evaluate(ProductionModel model, double[] x, out double[] logBiomass)
    {
        logBiomass = new double[ProductionModel.Padded(model.Years)];
        x.AsSpan(2).CopyTo(logBiomass.AsSpan(1));
        return model.Evaluate(x[0], x[1], logBiomass);
    }

    internal static double[] Gradient(ProductionModel model, double[] x)
    {
        Evaluate(model, x, out double[] logBiomass);
        int right = ProductionModel.FirstQ + model.LogCatchability.Length;
        var system = model.CreateSystem(model.Years);
        double scale = model.Linearise(logBiomass, curvature: true, system);
        double[] descent =
        [
            system.Corner(0)[right],
            system.Corner(1)[right],
            .. Enumerable.Range(1, model.Years - 1).Select(t => system.Rows[t * system.Stride + right]),
        ];
        return [.. descent.Select(value => -value / scale)];
    }

    [ReferenceFact]
    public void ObjectiveAndGradientMatchTheCheckValues()
    {
        var expected = Rows("production_fixed_point.csv")
            .ToDictionary(row => row["quantity"], row => row.Number("value"));
        ProductionModel model = Fit(InKilotonnes("current"), ProductionData(2021)).Model;
        double[] x =
        [
            Math.Log(0.06),
            Math.Log(3.2),
            .. Enumerable.Range(1, 56).Select(t => Math.Log(100) - 0.02 * t),
        ];

        double[] actual =
        [
            Evaluate(model, x, out _),
            model.Residuals,
            model.Variance * model.Residuals,
            model.Variance,
            model.Forecast,
            .. model.LogCatchability,
            .. Gradient(model, x),
        ];

        Assert.Equal(expected.Count, actual.Length);
        Assert.All(expected.Values.Zip(actual), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-9 * Math.Max(1, Math.Abs(pair.First)))
        );
    }

    [ReferenceFact]
    public void OptimaAndLimitsMatchTheCheckValues() => Assert.All(Rows("production_fits.csv"), row =>
        {
            ProcedureData data = ProductionData((int)row.Number("last_year"));
            var procedure = new ComposedProcedure(
                new("p", InKilotonnes(row["priors"]), [new RampRule(row.Number("Umax"))], []),
                data
            );
            double[] limit = new double[1];

            procedure.SetLimits(data, limit);

            var fit = (ProductionAssessment)procedure.Assessment;
            (StockEstimate estimate, double rate, _) = procedure.Decisions[0];
            Assert.Equal(row.Number("G"), fit.Objective, 1e-8);
            string[] columns =
            [
                "Umsy",
                "MSY_kt",
                "Xmsy_kt",
                "forecast_kt",
                "status",
                "kappa",
                "logq_trap",
                "logq_std",
                "logq_strs",
                "Utarget",
                "limit_t",
            ];
            double[] actual =
            [
                fit.Model.Umsy,
                fit.Model.Msy,
                estimate.Bmsy,
                estimate.Biomass,
                estimate.Status,
                Math.Sqrt(fit.Model.Variance),
                .. fit.Model.LogCatchability,
                rate,
                1000 * limit[0],
            ];
            Assert.All(columns.Zip(actual), pair => AssertClose(row.Number(pair.First), pair.Second, 1e-6));
        });

    [ReferenceTheory]
    [InlineData("current")]
    [InlineData("updated")]
    public void BiomassMatchesTheCheckValues(string priors)
    {
        ProductionModel model = Fit(InKilotonnes(priors), ProductionData(2021)).Model;
        double[] actual = [.. model.Biomass, model.Forecast];

        Assert.All(Rows("production_biomass.csv"), (row, t) =>
            AssertClose(row.Number($"{priors}_kt"), actual[t], 1e-6)
        );
    }

    [Fact]
    public void TheGradientIsThatOfCentralDifferences() =>
        Gen.Double[-0.2, 0.2]
            .Array[41]
            .Sample(
                offsets =>
                {
                    ProductionModel model = Fit(new(), new ToyStock("all").History).Model;
                    double[] x =
                    [
                        .. offsets.Select(
                            (offset, i) =>
                                offset
                                + Math.Log(
                                    i == 0 ? 0.07
                                    : i == 1 ? 3400
                                    : 60_000
                                )
                        ),
                    ];

                    Assert.All(Gradient(model, x), (slope, i) =>
                    {
                        double At(double shift) =>
                            Evaluate(
                                model,
                                [.. x.Select((value, j) => j == i ? value + shift : value)],
                                out _
                            );
                        Assert.Equal((At(1e-6) - At(-1e-6)) / 2e-6, slope, 1e-5);
                    });
                },
                iter: 10
            );

    [Fact]
    public void ASchaeferStockIsRecoveredFromItsSurvey()
    {
        ProductionModel model = Fit(new(), new ToyStock("all").History).Model;

        AssertClose(ToyStock.Msy, model.Msy, 0.02);
        AssertClose(ToyStock.PastBiomass[^1], model.Forecast, 0.04);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1.2, 0.6)]
    public void AWarmFitReachesTheColdOptimumInAFewStepsAndAllocatesNothing(
        double shape,
        double autocorrelation
    )
    {
        ProductionSettings settings = new() { Shape = shape, Autocorrelation = autocorrelation };
        ProcedureData data = new ToyStock("all").History.WithRoomFor(10);
        ProductionAssessment warm = Fit(settings, data);
        var estimate = new StockEstimate[1];
        for (int year = 0; year < 10; year++)
        {
            data.AddYear([3000]);
            data.RecordLandings(0, 3000);
            data.RecordIndex(0, 400 + 30 * year);

            long allocated = GC.GetAllocatedBytesForCurrentThread();
            FitOutcome outcome = warm.Assess(data, estimate);
            if (year > 0)
                Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());

            var cold = new StockEstimate[1];
            new ProductionAssessment(settings, data).Assess(data, cold);
            Assert.Equal(FitStatus.Converged, outcome.Status);
            Assert.InRange(outcome.Iterations, 1, 6);
            AssertClose(cold[0].Biomass, estimate[0].Biomass, 1e-7);
        }
    }

    [Fact]
    public void LandingsAboveTheForecastRestartTheFit()
    {
        ProcedureData data = new ToyStock("all").History.WithRoomFor(2);
        ProductionAssessment assessment = Fit(new(), data);
        var estimate = new StockEstimate[1];
        FitOutcome After(double landed)
        {
            data.AddYear([landed]);
            data.RecordLandings(0, landed);
            data.RecordIndex(0, 400);
            return assessment.Assess(data, estimate);
        }

        After(2 * assessment.Model.Forecast);
        Assert.True(estimate[0].Biomass < 0);
        Assert.Equal(FitStatus.Restarted, After(0).Status);
        Assert.True(estimate[0].Biomass > 0);
    }
}
