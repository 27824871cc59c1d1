using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;
using static System.FormattableString;
using Steps = System.Collections.Generic.IEnumerable<(string Quantity, double Value, string Meaning)>;

namespace Sablefish.Bayes.Advising;

/// <summary>The steps to one region's limit, under the assessments that give each region its own estimate.</summary>
internal static class RegionalSteps
{
    /// <summary>Null for any other assessment.</summary>
    public static Steps? Of(
        AssessmentSettings assessment,
        ControlRule rule,
        Decision decision,
        ProcedureData data,
        int region
    ) =>
        assessment switch
        {
            _ when rule is FRule ofF => FRuleSteps.At(ofF, decision.Estimate).Of(ofF.Policy),
            { HasReferencePoints: true } => OfFit(rule, decision, data.LastYear + 1),
            { RunQuantity: not null } => OfRun(assessment, decision),
            SurveySlope slope => OfCatch(slope.Base, assessment, decision, data, region),
            MeanCatch mean => OfCatch(mean, assessment, decision, data, region),
            _ => null,
        };

    private static Steps OfFit(ControlRule rule, Decision decision, int year)
    {
        StockEstimate estimate = decision.Estimate;
        yield return (
            "biomass_t",
            estimate.Biomass,
            Invariant($"the assessment's biomass at the start of {year}")
        );
        yield return ("b0_t", estimate.Points.B0, "its unfished biomass, without movement");
        yield return ("bmsy_t", estimate.Bmsy, "its biomass at MSY");
        yield return ("b40_t", estimate.Points.B40, "40% of its unfished biomass at the mean recruitment");
        yield return ("umsy", estimate.Points.Umsy, "its harvest rate at MSY");
        yield return (
            "u40",
            estimate.Points.U40,
            "the rate that leaves 40% of the unfished biomass per recruit"
        );
        if (rule is RampRule ramp)
        {
            yield return ("status", estimate.Status, $"biomass over {rule.StatusOver}");
            yield return ("lower_control_point", ramp.Lower, "no fishing below this status");
            yield return ("upper_control_point", ramp.Upper, "the full rate above this status");
        }
        yield return (
            "max_rate",
            rule.MaxRate * estimate.RateUnit,
            "the full harvest rate"
                + (rule.Target is { } target ? Invariant($": {rule.MaxRate} times {target}") : "")
        );
        yield return ("target_rate", decision.TargetRate, "the rate at this status");
        yield return ("rule_limit_t", decision.RuleLimit, "that rate times the biomass");
    }

    private static Steps OfRun(AssessmentSettings assessment, Decision decision) =>
        [
            (assessment.RunQuantity!, assessment.RunEstimate, "the run's estimate"),
            ("proposed_t", decision.Estimate.Biomass, "the same in tonnes"),
            ("multiplier", decision.TargetRate, "that of the rule"),
            ("rule_limit_t", decision.RuleLimit, "their product"),
        ];

    private static Steps OfCatch(
        MeanCatch mean,
        AssessmentSettings assessment,
        Decision decision,
        ProcedureData data,
        int region
    )
    {
        yield return (
            "mean_catch_t",
            mean.Of(data, region),
            Invariant($"the mean catch of {data.LastYear - mean.Years + 1}-{data.LastYear}")
        );
        if (assessment is SurveySlope)
            yield return ("status", decision.Estimate.Status, assessment.StatusMeaning);
        yield return ("multiplier", decision.TargetRate, "that of the rule");
        yield return ("rule_limit_t", decision.RuleLimit, "their product");
    }
}
