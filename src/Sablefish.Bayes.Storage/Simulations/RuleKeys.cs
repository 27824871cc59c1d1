using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Forecasts;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of a procedure's <c>rule</c>. Which of them sets its rate depends on the assessment.</summary>
internal static class RuleKeys
{
    private static readonly string[] Ramps = ["ramp", "curved_ramp"];
    private static readonly RampRule Usual = new(0);

    private static readonly WordKey Kind = new(
        "kind",
        "ramp",
        [.. Ramps, "constant", .. FRuleKeys.Kinds],
        "a ramp's rate rises from 0 at lower to the full rate at upper; a curved ramp's is that times upper / status; the last four set F"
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
    public static readonly IEnumerable<Key> OfF = Key.In(typeof(FRuleKeys));

    /// <param name="table">The rule's.</param>
    /// <param name="assessment">What it is applied to.</param>
    /// <param name="rate">The default of <c>max_rate</c>, if the procedure has a grid of them.</param>
    public static ControlRule Read(ConfigReader table, AssessmentSettings assessment, double? rate)
    {
        string? region = table.ReadOptional(Region);
        string kind = ReadKind(table, assessment);
        if (FRuleKeys.Kinds.Contains(kind))
            return new FRule(FRuleKeys.Read(table, kind)) { Region = region };
        RateReference? target =
            assessment.HasReferencePoints && table.Has(Target) ? table.Read(Target) : null;
        ControlRule rule = ReadShape(table, kind, assessment.Basis, target is not null, rate) with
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

    private static string ReadKind(ConfigReader table, AssessmentSettings assessment)
    {
        bool isPosterior = assessment is PosteriorAssessment;
        string usual =
            isPosterior ? FRuleKeys.FortyTen
            : assessment.Basis == AssessmentBasis.Catch ? "constant"
            : Kind.Default!;
        string kind = table.Read(Kind with { Default = usual });
        bool setsF = FRuleKeys.Kinds.Contains(kind);
        if (setsF && !assessment.HasForecast)
            throw table.ErrorAt(
                Kind,
                "a rule that sets F needs numbers at age, as assessment = { kind = \"posterior\" } gives."
            );
        if (!setsF && isPosterior)
            throw table.ErrorAt(
                Kind,
                $"the posterior takes a rule that sets F: {string.Join(", ", FRuleKeys.Kinds)}."
            );
        return kind;
    }

    private static ControlRule ReadShape(
        ConfigReader table,
        string kind,
        AssessmentBasis basis,
        bool hasTarget,
        double? rate
    )
    {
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
