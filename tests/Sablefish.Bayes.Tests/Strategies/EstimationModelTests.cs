using CsCheck;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using static Sablefish.Bayes.Tests.Strategies.Transboundary;

namespace Sablefish.Bayes.Tests.Strategies;

public sealed class EstimationModelTests
{
    private static (DelayDifferenceModel Model, double[] Point) AtStart(
        DelayDifferenceSettings settings,
        ProcedureData data
    )
    {
        var model = new DelayDifferenceModel(new(settings, data));
        model.ReadNewYears(data);
        double[] point = new double[model.Dimension];
        DelayDifferenceAssessment.FillStart(model.Layout, point);
        return (model, point);
    }

    // The smaller stock cannot supply its catches, which brings in the bent harvest rate and the catch likelihood.
    [Theory]
    [InlineData(1, null, 0)]
    [InlineData(1, 0.3, -2)]
    [InlineData(2, null, -2)]
    [InlineData(3, 0.3, 0)]
    [InlineData(5, null, -2)]
    public void TheGradientMatchesCentralDifferences(int strategy, double? qSd, double logScale)
    {
        (DelayDifferenceModel model, double[] point) = AtStart(
            EstimationModel(strategy) with
            {
                CatchabilitySd = qSd,
            },
            History
        );
        for (int i = 0; i < point.Length; i++)
            point[i] += 0.3 * Math.Sin(i) + (i < model.Layout.Areas ? logScale : 0);
        var newton = new RiccatiStep(model, point.Length);
        model.Evaluate(point);
        newton.Differentiate(point);
        Assert.Equal(logScale < 0, model.Years.Any(year => year.Harvests.Any(harvest => harvest.FallsShort)));

        double Shifted(int i, double by) =>
            model.Evaluate([.. point.Select((value, j) => j == i ? value + by : value)]);
        for (int i = 0; i < point.Length; i += i < model.Layout.Constants ? 1 : 7)
            Assert.Equal(
                (Shifted(i, 1e-6) - Shifted(i, -1e-6)) / 2e-6,
                newton.Gradient[i],
                1e-4 * (1 + Math.Abs(newton.Gradient[i]))
            );
    }

    // If H s = -g, then the gradient a small share e along the step is (1 - e) g. Twenty times one year's catch bends its harvest rate.
    [Theory]
    [InlineData(1, null, 1)]
    [InlineData(2, 0.3, 1)]
    [InlineData(3, 0.3, 20)]
    [InlineData(1, null, 20)]
    [InlineData(5, null, 20)]
    public void TheStepIsNewtonsExactly(int strategy, double? qSd, double spike)
    {
        ProcedureData data = Changed(History);
        foreach (double[] series in data.Areas!.Catches)
            series[40] *= spike;
        DelayDifferenceSettings settings = EstimationModel(strategy) with { CatchabilitySd = qSd };
        var fit = new DelayDifferenceAssessment(settings, data);
        Assert.Equal(FitStatus.Converged, fit.Assess(data, new StockEstimate[3]).Status);
        Assert.Equal(spike > 1, fit.Model.Years[40].Harvests.Any(harvest => harvest.FallsShort));

        double[] point = [.. fit.Point.ToArray().Select((value, i) => value + 1e-3 * Math.Sin(i))],
            step = new double[point.Length];
        var newton = new RiccatiStep(fit.Model, point.Length);
        double[] GradientAt(double along)
        {
            double[] moved = [.. point.Zip(step, (value, change) => value + along * change)];
            fit.Model.Evaluate(moved);
            newton.Differentiate(moved);
            return [.. newton.Gradient];
        }

        double[] gradient = GradientAt(0);
        Assert.True(newton.Solve(curvature: 1, step));
        double[] product =
        [
            .. GradientAt(1e-3).Zip(GradientAt(-1e-3), (ahead, behind) => (ahead - behind) / 2e-3),
        ];
        Assert.Equal(gradient, product, (g, hs) => Math.Abs(g + hs) < 1e-6 * (Math.Abs(g) + 1e-2));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void WithNoCatchAndNoDeviationsTheStockStaysUnfished(int strategy)
    {
        (DelayDifferenceModel model, double[] point) = AtStart(
            EstimationModel(strategy) with
            {
                InitialRate = 0,
            },
            Changed(History, catches: (_, _) => 0)
        );
        model.Evaluate(point);

        AssertClose(model.Years[0].State, model.Forecast, 1e-11);
        Assert.All(model.Years[^1].Spawning, stock => Assert.Equal(1, stock.Depletion, 1e-11));
    }

    [Fact]
    public void WithoutMovementItIsAnAgeStructuredModelThatStartsAtItsEquilibrium()
    {
        (DelayDifferenceModel model, double[] point) = AtStart(EstimationModel(4), History);
        for (int i = model.Layout.Constants; i < point.Length; i++)
            point[i] = 0.5 * Math.Sin(i);
        model.Evaluate(point);

        foreach ((int k, DelayDifferenceStock stock) in model.Layout.Stocks.Index())
        {
            double r0 = model.Recruits[k],
                h = stock.Steepness,
                b0 = r0 * stock.BiomassPerRecruit(0);
            double[] numbers =
            [
                .. Enumerable.Range(0, 500).Select(age => r0 * Math.Pow(0.99 * stock.Survival, age)),
            ];
            double[] weights = new double[500];
            for (int age = 0; age < weights.Length; age++)
                weights[age] = age == 0 ? stock.RecruitWeight : stock.Alpha + stock.Rho * weights[age - 1];
            AssertClose([r0 * stock.BiomassPerRecruit(0.01)], [model.Years[0].State[3 + k]], 1e-11);
            foreach ((int t, DelayDifferenceYear year) in model.Years.Index())
            {
                double biomass = numbers.Zip(weights, (fish, weight) => fish * weight).Sum();
                AssertClose([numbers.Sum(), biomass], [year.State[k], year.State[3 + k]], 1e-10);
                double recruits =
                    4
                    * h
                    * r0
                    * biomass
                    / (b0 * (1 - h) + biomass * (5 * h - 1))
                    * Math.Exp(point[model.DeviationsAt(t) + k]);
                numbers =
                [
                    recruits,
                    .. numbers[..^1]
                        .Select(fish => fish * stock.Survival * (1 - History.Landings(k)[t] / biomass)),
                ];
            }
        }
    }

    [Fact]
    public void ThreeAreasThatKeepTheirFishAreThreeSeparateAssessments()
    {
        ProcedureData data = History;
        (AreaRecords records, Geography range) = (data.Areas!, data.Areas!.Geography);
        (ComposedProcedure together, double[] limits) = Apply(Strategy(4), data);
        double[,] identity =
        {
            { 1, 0, 0 },
            { 0, 1, 0 },
            { 0, 0, 1 },
        };
        Assert.Equal(
            limits,
            Apply(Strategy(3), Changed(data, range with { RegionMovement = identity })).Limits
        );

        foreach ((int m, string region) in data.Regions.Index())
        {
            int[] Own(IReadOnlyList<Coverage> fleets) =>
                [.. Enumerable.Range(0, fleets.Count).Where(f => fleets[f].Region == m)];
            int[] areas = [.. Enumerable.Range(0, 6).Where(i => range.Areas[i].Region == m)];
            Coverage Alone(Coverage fleet) =>
                new(fleet.Fleet, 0, Array.ConvertAll(fleet.Areas, i => Array.IndexOf(areas, i)));
            (int[] fisheries, int[] indices) = (Own(range.Fisheries), Own(range.Indices));
            var part = new Geography(
                range.Stocks,
                [.. areas.Select(i => range.Areas[i] with { Region = 0 })],
                [.. fisheries.Select(f => Alone(range.Fisheries[f]))],
                [.. indices.Select(g => Alone(range.Indices[g]))],
                new double[0, 0],
                null
            );
            var own = new ProcedureData(
                data.FirstYear,
                [(region, data.Landings(m).ToArray())],
                [.. indices.Select(g => (data.IndexNames[g], data.Index(data.IndexNames[g]).ToArray()))]
            )
            {
                Areas = new(
                    part,
                    [.. fisheries.Select(f => records.Catches[f])],
                    [.. indices.Select(g => records.IndexSds[g])]
                ),
            };

            (ComposedProcedure alone, double[] limit) = Apply(
                Strategy(5) with
                {
                    Rules = [Strategy(5).RuleOf(data, m)],
                },
                own
            );
            AssertClose(
                [limits[m], together.Decisions[m].Estimate.Biomass],
                [limit[0], alone.Decisions[0].Estimate.Biomass],
                1e-5
            );
        }
    }

    [Fact]
    public void NoRateYieldsMoreThanUmsyAndU40LeavesFortyPercent() =>
        Gen.Select(Gen.Double[0.03, 0.3], Gen.Double[0.25, 1], Gen.Double[0.2, 0.95], Gen.Double[0, 1])
            .Sample(
                (m, steepness, rho, other) =>
                {
                    var stock = new DelayDifferenceStock(
                        Math.Exp(-m),
                        steepness,
                        RecruitWeight: 2,
                        Alpha: 5 * (1 - rho),
                        rho
                    );
                    double best = stock.RateAtMsy();

                    Assert.True(
                        best * stock.EquilibriumBiomass(best)
                            >= (1 - 1e-9) * other * stock.EquilibriumBiomass(other)
                    );
                    Assert.Equal(
                        0.4,
                        stock.BiomassPerRecruit(stock.RateLeaving(0.4)) / stock.BiomassPerRecruit(0),
                        1e-9
                    );
                }
            );

    [Fact]
    public void AFitThatFailsKeepsTheLastCatches()
    {
        ProcedureData data = Changed(History);
        data.Areas!.IndexSds[0][^1] = 0;
        (ComposedProcedure procedure, double[] limits) = Apply(Strategy(1), data);

        Assert.Equal(FitStatus.Failed, procedure.Fit.Status);
        Assert.Equal(data.Regions.Select((_, m) => data.Landings(m)[^1]), limits);
    }
}
