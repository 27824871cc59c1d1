using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation.Procedures;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>The steps from the stock to the catch under a rule that sets F. Weights are in tonnes.</summary>
internal sealed record FRuleSteps(
    int Year,
    double SpawningBiomass,
    double Anchor,
    double Status,
    double OverfishingLimit,
    double Buffer,
    double Catch,
    double Landings
)
{
    /// <summary>Of an assessment that gives one estimate.</summary>
    public static FRuleSteps At(FRule rule, StockEstimate estimate)
    {
        (Forecaster forecaster, ForecastStock stock) = estimate.Forecast!;
        (PolicyPoints points, double buffer, YearCatch allowed) = rule.Apply(
            forecaster,
            stock,
            estimate.Error / estimate.Biomass
        );
        double tonnes = forecaster.Parts.Units.Tonnes;
        return new(
            stock.Year,
            tonnes * allowed.SpawningBiomass,
            tonnes * points.Anchor,
            estimate.Status,
            tonnes * rule.Policy.Overfishing(forecaster, points).Dead.Sum(),
            buffer,
            tonnes * allowed.Dead.Sum(),
            tonnes * allowed.Landings.Sum()
        );
    }

    public IEnumerable<(string Quantity, double Value, string Meaning)> Of(HarvestPolicy policy)
    {
        string anchor =
            policy.Anchor == StatusAnchor.Unfished ? "unfished spawning biomass" : $"{policy.Anchor}";
        string target = policy.Target.Describe();
        yield return ("spawning_biomass_t", SpawningBiomass, Invariant($"spawning biomass in {Year}"));
        yield return ("reference_biomass_t", Anchor, anchor);
        yield return ("status", Status, "the one over the other");
        if (policy.Ramp is { } ramp)
        {
            yield return ("lower_control_point", ramp.Lower, "fishing ends below this status");
            yield return ("upper_control_point", ramp.Upper, $"the whole of {target} above this status");
        }

        string reduced = policy.IsTier3 ? ", reduced for the status" : "";
        yield return (
            "ofl_t",
            OverfishingLimit,
            $"the overfishing limit: the dead catch at {policy.Limit.Describe()}{reduced}"
        );
        string chance = policy.Buffer.PStar is double pStar ? Invariant($", for a P* of {pStar}") : "";
        yield return ("buffer", Buffer, $"multiplies the {(policy.Buffer.IsOnF ? "F" : "catch")}{chance}");
        yield return ("catch_t", Catch, $"the dead catch at {target}, reduced by the rule and the buffer");
        yield return ("rule_limit_t", Landings, "the landings of that catch");
    }
}
