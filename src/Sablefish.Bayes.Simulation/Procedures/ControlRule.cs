using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;

namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>The biomass over which a rule measures status.</summary>
internal enum StatusReference
{
    Bmsy,
    B0,
    B40,
}

/// <summary>An estimated harvest rate that a rule aims at.</summary>
internal enum RateReference
{
    Umsy,
    U40,
}

/// <summary>Turns an estimate into a harvest rate. Tuning searches over <see cref="MaxRate"/>.</summary>
internal abstract record ControlRule(double MaxRate)
{
    /// <summary>Null serves every region, or that of its place in a list of rules.</summary>
    public string? Region { get; init; }

    /// <summary>Null takes the status that the assessment gives.</summary>
    public StatusReference? StatusOver { get; init; }

    /// <summary>With one, <see cref="MaxRate"/> is a multiple of it.</summary>
    public RateReference? Target { get; init; }

    /// <summary>Whether its rate follows from the status alone, and <see cref="MaxRate"/> is the full one.</summary>
    public virtual bool SetsHarvestRate => true;

    public abstract double Rate(StockEstimate estimate);

    /// <summary>The estimate, with the status and the unit of rate that this rule chooses.</summary>
    public virtual StockEstimate Read(StockEstimate estimate) =>
        estimate with
        {
            Status = StatusOver switch
            {
                StatusReference.B0 => estimate.Biomass / estimate.Points.B0,
                StatusReference.B40 => estimate.Biomass / estimate.Points.B40,
                _ => estimate.Status,
            },
            RateUnit = Target switch
            {
                RateReference.Umsy => estimate.Points.Umsy,
                RateReference.U40 => estimate.Points.U40,
                _ => estimate.RateUnit,
            },
        };
}

internal sealed record ConstantRule(double MaxRate) : ControlRule(MaxRate)
{
    public override double Rate(StockEstimate estimate) => MaxRate;
}

/// <summary>No fishing at a status below the lower control point, rising in a straight line to the full rate at the upper.</summary>
internal record RampRule(double MaxRate, double Lower = 0.4, double Upper = 0.6) : ControlRule(MaxRate)
{
    public override double Rate(StockEstimate estimate) =>
        MaxRate * new Ramp(Lower, Upper).At(estimate.Status);
}

/// <summary>Between the control points it is the catch, and not the rate, that rises in a straight line (Cox et al. 2009).</summary>
internal sealed record CurvedRampRule(double MaxRate, double Lower, double Upper)
    : RampRule(MaxRate, Lower, Upper)
{
    public override double Rate(StockEstimate estimate) =>
        MaxRate * new Ramp(Lower, Upper, OfCatch: true).At(estimate.Status);
}

/// <summary>Sets F from an assessment's numbers at age. Its rate is then the landings at that F, over the estimated biomass.</summary>
internal sealed record FRule(HarvestPolicy Policy) : ControlRule(MaxRate: 1)
{
    public override bool SetsHarvestRate => false;

    public override double Rate(StockEstimate estimate) => MaxRate;

    public override StockEstimate Read(StockEstimate estimate)
    {
        if (estimate.Forecast is not var (forecaster, stock))
            return StockEstimate.None;
        (PolicyPoints points, _, YearCatch allowed) = Apply(
            forecaster,
            stock,
            estimate.Error / estimate.Biomass
        );
        double landings = forecaster.Parts.Units.Tonnes * allowed.Landings.Sum();
        return estimate with
        {
            Status = allowed.SpawningBiomass / points.Anchor,
            RateUnit = landings == 0 ? 0 : landings / estimate.Biomass,
        };
    }

    /// <summary>Leaves the stock's year open.</summary>
    /// <exception cref="InvalidModelException">The rule does not suit the model or the assessment.</exception>
    public (PolicyPoints Points, double Buffer, YearCatch Allowed) Apply(
        Forecaster forecaster,
        ForecastStock stock,
        double cv
    )
    {
        if (Policy.Buffer.NeedsAssessedSigma && double.IsNaN(cv))
            throw new InvalidModelException(
                "this assessment gives no standard error, so p_star needs a stated sigma."
            );
        PolicyPoints points = Policy.PointsOf(forecaster, stock);
        double buffer = Policy.Buffer.For(stock, assessedSigma: cv);
        forecaster.Open(stock);
        return (points, buffer, Policy.Allowed(forecaster, points, buffer));
    }
}
