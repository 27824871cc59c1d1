using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Tests;

public class ProcedureTests
{
    /// <summary>Gives one estimate, or fails if it has none.</summary>
    private sealed record Given(StockEstimate? Estimate) : AssessmentSettings, IAssessment
    {
        public override IAssessment Start(ProcedureData data) => this;

        public override string FaultWith(ProcedureData data) => null;

        public FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates)
        {
            estimates.Fill(Estimate ?? StockEstimate.None);
            return new(Estimate is null ? FitStatus.Failed : FitStatus.Converged, 0);
        }
    }

    private static double Limit(
        StockEstimate? estimate,
        ControlRule rule,
        double previous,
        params ChangeLimit[] stages
    )
    {
        var data = new ProcedureData(2000, [("all", [1000])], []);
        data.SetPreviousLimits([previous]);
        double[] limit = new double[1];
        new ComposedProcedure(new("p", new Given(estimate), [rule], stages), data).SetLimits(data, limit);
        return limit[0];
    }

    [ReferenceFact]
    public void TheRuleMatchesTheCheckValues() => Assert.All(Golden.Rows("rule.csv"), row =>
        {
            var (estimate, rule) = (
                new StockEstimate(row.Number("forecast_kt"), row.Number("Xmsy_kt")),
                new RampRule(row.Number("Umax"))
            );

            Assert.Equal(row.Number("Utarget"), rule.Rate(estimate), 1e-12);
            Assert.Equal(
                row.Number("raw_limit_kt"),
                Limit(estimate, rule, row.Number("previous_limit_kt")),
                1e-12
            );
            Assert.Equal(
                row.Number("limit_kt"),
                Limit(estimate, rule, row.Number("previous_limit_kt"), new MinRise(0.2)),
                1e-12
            );
        });

    [Theory]
    [InlineData(-5, 0)]
    [InlineData(40, 0)]
    [InlineData(50, 2.5)]
    [InlineData(60, 6)]
    [InlineData(200, 20)]
    public void TheRampRunsFromTheLowerToTheUpperControlPoint(double biomass, double limit) =>
        Assert.Equal(limit, Limit(new(biomass, 100), new RampRule(0.1), double.NaN), 1e-12);

    [Theory]
    [InlineData(double.NaN, 2000)]
    [InlineData(1801, 1801)]
    [InlineData(1800, 2000)]
    [InlineData(2001, 2000)]
    public void OnlySmallRisesAreHeldBack(double previous, double limit) =>
        Assert.Equal(limit, Limit(new(16_000, 1), new ConstantRule(0.125), previous, new MinRise(200)));

    [Theory]
    [InlineData(double.NaN, 1150)]
    [InlineData(4000, 3400)]
    [InlineData(1900, 2000)]
    [InlineData(0, 2000)]
    public void ChangeIsCappedFromTheLastLimitOrElseTheLastLandings(double previous, double limit) =>
        Assert.Equal(
            limit,
            Limit(new(16_000, 1), new ConstantRule(0.125), previous, new MaxChange(0.15)),
            1e-9
        );

    [Fact]
    public void StagesApplyInOrder()
    {
        Assert.Equal(1992, Limit(new(0, 1), new RampRule(0.1), 1000, new MaxChange(0.1), new Floor(1992)));
        Assert.Equal(
            1100,
            Limit(new(0, 1), new RampRule(0.1), 1000, new Floor(1992), new MaxChange(0.1)),
            1e-9
        );
    }

    [Theory]
    [InlineData(2500, 2500)]
    [InlineData(double.NaN, 1000)]
    public void AFailedFitKeepsTheLastLimitOrElseTheLastLandings(double previous, double limit) =>
        Assert.Equal(limit, Limit(null, new RampRule(0.1), previous));
}
