using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using static Sablefish.Bayes.Simulation.Tests.Golden;
using static Sablefish.Bayes.Simulation.Tests.ProductionModelTests;

namespace Sablefish.Bayes.Simulation.Tests;

public class ProductionOptionTests
{
    private const double Umsy = 0.07,
        Msy = 3400;
    private static readonly ProcedureData Toy = new ToyStock("all").History;

    private static readonly Gen<(ProductionSettings, double[])> Cases = Gen.Select(
        Gen.OneOf(Gen.Double[0.5, 4], Gen.Const(1.0), Gen.Const(2.0)),
        Gen.OneOf(Gen.Double[-0.9, 0.9], Gen.Const(0.0)),
        Gen.Double[-0.05, 0.05].Array[41],
        (shape, autocorrelation, offsets) =>
            (
                new ProductionSettings { Shape = shape, Autocorrelation = autocorrelation },
                offsets
                    .Select(
                        (offset, i) =>
                            offset
                            + Math.Log(
                                i == 0 ? Umsy
                                : i == 1 ? Msy
                                : 60_000
                            )
                    )
                    .ToArray()
            )
    );

    // In the usual form, by carrying capacity and MSY (Fletcher 1978), with Fox's curve as its limit.
    private static double Surplus(double biomass, double capacity, double msy, double n) =>
        n == 1
            ? -Math.E * msy * biomass / capacity * Math.Log(biomass / capacity)
            : Math.Pow(n, n / (n - 1))
                / (n - 1)
                * msy
                * (biomass / capacity - Math.Pow(biomass / capacity, n));

    private static double PeakShare(double n) => n == 1 ? 1 / Math.E : Math.Pow(n, -1 / (n - 1));

    private static double[] Shifted(double[] x, Func<int, double> by) =>
        [.. x.Select((value, i) => value + by(i))];

    [Fact]
    public void TheObjectiveAndForecastAreThoseOfTheCurveAndADenseCovariance() =>
        Cases.Sample(
            (settings, x) =>
            {
                ProductionModel model = Fit(settings, Toy).Model;
                double umsy = Math.Exp(x[0]),
                    msy = Math.Exp(x[1]),
                    capacity = msy / umsy / PeakShare(settings.Shape);
                double[] biomass = [capacity, .. x[2..].Select(Math.Exp)];
                double[] produced =
                [
                    .. biomass.Select(
                        (b, t) => b + Surplus(b, capacity, msy, settings.Shape) - Toy.Landings(0)[t]
                    ),
                ];
                var w = Vector<double>.Build.Dense(39, t => Math.Log(biomass[t + 1] / produced[t]));
                var correlations = Matrix<double>.Build.Dense(40, 40, (s, t) =>
                    Math.Pow(settings.Autocorrelation, Math.Abs(s - t))
                );
                Vector<double> weighted = correlations.SubMatrix(0, 39, 0, 39).Solve(w);
                double[] z = [.. biomass.Select((b, t) => Math.Log(Toy.Index("survey")[t] / b))];
                double squares = z.Sum(each => Math.Pow(each - z.Average(), 2)) / 0.95 + w * weighted / 0.05;
                double priors = Math.Pow((umsy - Umsy) / 0.005, 2) + Math.Pow((msy - Msy) / 1600, 2);

                Assert.Equal(0.5 * (79 * Math.Log(squares / 79) + priors), Evaluate(model, x, out _), 1e-6);
                AssertClose(
                    produced[^1] * Math.Exp(correlations.Row(39, 0, 39) * weighted),
                    model.Forecast,
                    1e-8
                );
            },
            iter: 30
        );

    [Fact]
    public void TheGradientsAreThoseOfCentralDifferences() =>
        Cases.Sample(
            (settings, x) =>
            {
                ProductionModel model = Fit(settings, Toy).Model;
                double[] slopes = Gradient(model, x);
                (double last, double beforeLast, double byUmsy, double byMsy) = model.ForecastGradient;
                double[] ofForecast = [byUmsy, byMsy, .. new double[37], beforeLast, last];

                Assert.All(slopes, (slope, i) =>
                {
                    (double G, double Forecast) At(double shift) =>
                        (Evaluate(model, Shifted(x, j => j == i ? shift : 0), out _), model.Forecast);
                    Assert.Equal((At(1e-6).G - At(-1e-6).G) / 2e-6, slope, 1e-5 * (1 + Math.Abs(slope)));
                    Assert.Equal((At(1e-6).Forecast - At(-1e-6).Forecast) / 2e-6, ofForecast[i], 0.01);
                });
            },
            iter: 20
        );

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0.8)]
    [InlineData(0.7, -0.5)]
    [InlineData(3, 0.5)]
    public void NearTheOptimumOneNewtonStepReturnsToIt(double shape, double autocorrelation)
    {
        const double Away = 1e-7;
        ProductionModel model = Fit(new() { Shape = shape, Autocorrelation = autocorrelation }, Toy).Model;
        double[] optimum =
        [
            Math.Log(model.Umsy),
            Math.Log(model.Msy),
            .. model.Biomass[1..].ToArray().Select(value => Math.Log(value)),
        ];
        BorderedBand system = model.CreateSystem(model.Years);
        double[] Step(double[] from)
        {
            double[] years = new double[model.Years],
                border = new double[3];
            Evaluate(model, from, out double[] logBiomass);
            double scale = model.Linearise(logBiomass, curvature: true, system);
            Assert.True(scale > 0 && system.Solve(first: 1, model.Years, years, border));
            return [border[0], border[1], .. years[1..]];
        }

        // The equations hold the variance still, so the offset is one along which it does not change.
        double Variance(double[] at) => 0 * Evaluate(model, at, out _) + model.Variance;
        double Slope(Func<int, double> along) =>
            Variance(Shifted(optimum, i => 1e-5 * along(i)))
            - Variance(Shifted(optimum, i => -1e-5 * along(i)));
        double balance = Slope(i => Math.Cos(i)) / Slope(i => i == 0 ? 1 : 0);
        double Offset(int i) => Away * (Math.Cos(i) - (i == 0 ? balance : 0));

        double[] left = Step(optimum);
        Assert.All(Step(Shifted(optimum, Offset)), (step, i) =>
            Assert.Equal(-Offset(i), step - left[i], 1e-4 * Away)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ASkewedStockIsRecoveredWithItsShapeAndMissedWithSchaefers(double shape)
    {
        double capacity = Msy / Umsy / PeakShare(shape);
        double[] catches = [.. Enumerable.Range(0, 60).Select(t => 3000 + 2200 * Math.Sin(t / 8.0))];
        double[] biomass = catches.Aggregate(new[] { capacity }, (past, landed) =>
            [.. past, past[^1] + Surplus(past[^1], capacity, Msy, shape) - landed]
        );
        ProcedureData data = new(
            1960,
            [("all", catches)],
            [("survey", [.. biomass[..^1].Select((b, t) => b * Math.Exp(1e-3 * Math.Sin(2.4 * t)))])]
        );
        StockEstimate Assess(double assumed)
        {
            var estimate = new StockEstimate[1];
            new ProductionSettings
            {
                Shape = assumed,
                Umsy = new(0.06, 0.1),
                Msy = new(3000, 3000),
            }
                .Start(data)
                .Assess(data, estimate);
            return estimate[0];
        }

        AssertClose(Msy / Umsy, Assess(shape).Bmsy, 0.01);
        AssertClose(biomass[^1], Assess(shape).Biomass, 0.01);
        Assert.True(Math.Abs(Assess(2).Status / Assess(shape).Status - 1) > 0.1);
    }

    [Fact]
    public void TheGeneralCodeMeetsSchaefersAtItsLimit()
    {
        StockEstimate Assess(ProductionSettings settings)
        {
            var estimate = new StockEstimate[1];
            (settings with { Percentile = 0.4 }).Start(Toy).Assess(Toy, estimate);
            return estimate[0];
        }

        StockEstimate schaefer = Assess(new()),
            general = Assess(new() { Shape = 2 + 1e-10, Autocorrelation = 1e-10 });

        AssertClose(schaefer.Biomass, general.Biomass, 1e-7);
        AssertClose(schaefer.Error, general.Error, 1e-7);
    }
}
