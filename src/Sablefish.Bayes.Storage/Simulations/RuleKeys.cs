using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of a procedure's <c>rule</c>. Which of them sets its rate depends on the assessment.</summary>
internal static class RuleKeys
{
    private static readonly string[] Ramps = ["ramp", "curved_ramp"];
    private static readonly RampRule Usual = new(0);

    private static readonly WordKey Kind = new(
        "kind",
        "ramp",
        [.. Ramps, "constant"],
        "a ramp's rate rises from 0 at lower to the full rate at upper; a curved ramp's is that times upper / status"
    );
    private static readonly TextKey Region = TextKey.Optional(
        "region",
        "the region that it serves, where each has its own rule"
    );
    private static readonly NumberKey MaxRate = new(
        "max_rate",
        null,
        Interval.Unit,
        "with a fitted model: the highest harvest rate, such as 0.055 for 5.5%"
    );
    private static readonly NumberKey TimesIndex = new(
        "multiplier",
        null,
        Interval.NonNegative,
        "with survey_mean: tonnes for each unit of the index"
    );
    private static readonly NumberKey TimesCatch = new(
        "multiplier",
        1,
        Interval.NonNegative,
        "with mean_catch or survey_slope: times the proposed catch"
    );
    private static readonly NumberKey TimesTarget = new(
        "multiplier",
        1,
        new(0, 10),
        "with a target: times the target rate"
    );
    private static readonly NumberKey TimesUmsy = new(
        "times_umsy",
        1,
        new(0, 10),
        "with perfect: the full rate, as a multiple of the true Umsy"
    );
    private static readonly ChoiceKey<RateReference> Target = new(
        "target",
        null,
        "with delay_difference: the estimated rate to aim at, in place of max_rate"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberKey Lower = new(
        "lower",
        Usual.Lower,
        Interval.NonNegative,
        "no fishing below this status; where no model is fitted it is required, in the assessment's own units"
    )
    {
        Kinds = Ramps,
    };
    private static readonly NumberKey Upper = new(
        "upper",
        Usual.Upper,
        Interval.Positive,
        "the full rate above this status, likewise"
    )
    {
        Kinds = Ramps,
    };
    private static readonly ChoiceKey<StatusReference> Status = new(
        "status",
        StatusReference.Bmsy,
        "with delay_difference: the estimate that biomass is divided by"
    )
    {
        Kinds = Ramps,
    };

    /// <param name="table">The rule's.</param>
    /// <param name="assessment">What it is applied to.</param>
    /// <param name="rate">The default of <c>max_rate</c>, if the procedure has a grid of them.</param>
    public static ControlRule Read(ConfigReader table, AssessmentSettings assessment, double? rate)
    {
        string? region = table.ReadOptional(Region);
        RateReference? target =
            assessment.HasReferencePoints && table.Has(Target) ? table.Read(Target) : null;
        ControlRule rule = ReadShape(table, assessment.Basis, target is not null, rate) with
        {
            Region = region,
            Target = target,
        };
        return assessment.HasReferencePoints && rule is RampRule
            ? rule with
            {
                StatusOver = table.Read(Status),
            }
            : rule;
    }

    private static ControlRule ReadShape(
        ConfigReader table,
        AssessmentBasis basis,
        bool hasTarget,
        double? rate
    )
    {
        string kind = table.Read(basis == AssessmentBasis.Catch ? Kind with { Default = "constant" } : Kind);
        double fullRate = table.Read(
            basis switch
            {
                AssessmentBasis.Survey => TimesIndex,
                AssessmentBasis.Truth => TimesUmsy,
                AssessmentBasis.Catch => TimesCatch,
                _ when hasTarget => TimesTarget,
                _ => MaxRate with { Default = rate },
            }
        );
        if (kind == "constant")
            return new ConstantRule(fullRate);

        // The usual control points are shares of Bmsy, which mean nothing to an index.
        bool fitsNoModel = basis is AssessmentBasis.Survey or AssessmentBasis.Catch;
        double lower = table.Read(fitsNoModel ? Lower with { Default = null } : Lower);
        double upper = table.Read(
            Upper with
            {
                Default = fitsNoModel ? null : Upper.Default,
                Range = Interval.Above(lower),
            }
        );
        return kind == "ramp"
            ? new RampRule(fullRate) { Lower = lower, Upper = upper }
            : new CurvedRampRule(fullRate, lower, upper);
    }
}
