using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Forecasts;

/// <summary>The keys of a procedure's <c>rule</c> when it sets F.</summary>
internal static class FRuleKeys
{
    public const string FortyTen = "forty_ten";
    public const string Tier3 = "tier3";
    public const string FRamp = "F_ramp";
    public const string ConstantF = "constant_F";

    public static readonly string[] Kinds = [FortyTen, Tier3, FRamp, ConstantF];

    private static readonly string[] Ramps = [FortyTen, Tier3, FRamp];
    private static readonly Interval Shares = Interval.Between(0, 1);

    private static readonly ChoiceKey<FSource> Source = new(
        "F_at",
        FSource.Spr,
        "where the target F is; recent is the mean over the forecast's share_years"
    )
    {
        Kinds = [FortyTen, FRamp, ConstantF],
    };
    private static readonly NumberKey Spr = new(
        "spr",
        0.4,
        Shares,
        "with F_at spr: the share of unfished spawning biomass per recruit"
    )
    {
        Kinds = Kinds,
    };
    private static readonly NumberKey Depletion = new(
        "depletion",
        0.4,
        Shares,
        "with F_at depletion: the share of unfished spawning biomass"
    )
    {
        Kinds = Source.Kinds,
    };
    private static readonly NumberKey GivenF = new(
        "F",
        null,
        new(0, 10),
        "with F_at given: the sum of the fisheries' F"
    )
    {
        Kinds = Source.Kinds,
    };
    private static readonly NumberKey LimitSpr = new(
        "limit_spr",
        null,
        Shares,
        "the overfishing limit is at this share of SPR"
    )
    {
        Kinds = Kinds,
        IsOptional = true,
        DefaultNote = "0.35 for tier3; otherwise the limit is at the target F",
    };
    private static readonly ChoiceKey<StatusAnchor> Anchor = new(
        "status_over",
        StatusAnchor.Unfished,
        "what spawning biomass is divided by; unfished is B_unfished"
    )
    {
        Kinds = [FortyTen, FRamp],
    };
    private static readonly NumberKey Lower = new(
        "lower",
        0.1,
        new(0, 2),
        "no fishing below this status; 0.02 for tier3"
    )
    {
        Kinds = Ramps,
    };
    private static readonly NumberKey Upper = new(
        "upper",
        0.4,
        new(0, 2, OpenMin: true),
        "the full F above this status"
    )
    {
        Kinds = Ramps,
    };
    private static readonly NumberKey AtLower = new(
        "at_lower",
        0,
        Interval.Unit,
        "the share of the full F that is left at lower"
    )
    {
        Kinds = Ramps,
    };
    private static readonly NumberKey Buffer = new(
        "buffer",
        1,
        Interval.Unit,
        "multiplies the rule's catch, or its F"
    )
    {
        Kinds = Kinds,
    };
    private static readonly TableListKey Buffers = new(
        "buffers",
        [StepKeys.From, StepKeys.Value],
        "buffers by year, in place of buffer"
    )
    {
        Kinds = Kinds,
    };
    private static readonly NumberKey PStar = new(
        "p_star",
        null,
        new(0, 0.5, OpenMin: true),
        "the accepted chance of overfishing, in place of buffer"
    )
    {
        Kinds = Kinds,
        IsOptional = true,
    };
    private static readonly NumberOrKey Sigma = new(
        "sigma",
        "posterior",
        null,
        new(0, 3),
        "with p_star: the sd of ln overfishing limit"
    )
    {
        Kinds = Kinds,
    };
    private static readonly NumberKey SigmaGrowth = new(
        "sigma_growth",
        0,
        Interval.Unit,
        "with p_star: the share by which sigma grows in each forecast year after the second"
    )
    {
        Kinds = Kinds,
    };
    private static readonly WordKey BufferOn = new(
        "buffer_on",
        "catch",
        ["catch", "F"],
        "what the buffer multiplies"
    )
    {
        Kinds = Kinds,
    };
    private static readonly NumberKey MaxF = new(
        "max_F",
        HarvestPolicy.UsualMaxF,
        new(0, 50, OpenMin: true),
        "caps the target F and the limit's, summed over the fisheries"
    )
    {
        Kinds = Kinds,
    };

    public static HarvestPolicy Read(ConfigReader rule, string kind)
    {
        bool isTier3 = kind == Tier3;
        TargetF target = ReadTarget(rule, isTier3 ? FSource.Spr : rule.Read(Source));
        TargetF limit =
            isTier3 || rule.Has(LimitSpr)
                ? new(FSource.Spr, rule.Read(LimitSpr with { Default = 0.35 }))
                : target;
        if (target.Source == FSource.Spr && limit.Value > target.Value)
            throw rule.ErrorAt(
                LimitSpr,
                "it must be at most spr, or the target would itself be overfishing."
            );
        return new(target, limit)
        {
            Ramp = kind == ConstantF ? null : ReadRamp(rule, kind),
            Anchor = Anchor.Kinds.Contains(kind) ? rule.Read(Anchor) : StatusAnchor.Unfished,
            IsTier3 = isTier3,
            Buffer = ReadBuffer(rule) with { IsOnF = rule.Read(BufferOn) == "F" },
            MaxF = rule.Read(MaxF),
        };
    }

    private static TargetF ReadTarget(ConfigReader rule, FSource source) =>
        source switch
        {
            FSource.Spr => new(source, rule.Read(Spr)),
            FSource.Depletion => new(source, rule.Read(Depletion)),
            FSource.Given => new(source, rule.Read(GivenF)),
            _ => new(source),
        };

    private static Ramp ReadRamp(ConfigReader rule, string kind)
    {
        // Tier 3 has the full F from the biomass of its target, B40%, and none below a twentieth of that.
        double upper = rule.Read(kind == Tier3 ? Upper with { Default = rule.Read(Spr) } : Upper);
        double lower = rule.Read(
            Lower with
            {
                Default = kind == Tier3 ? upper / 20 : Lower.Default,
                Range = new(0, upper, OpenMax: true),
            }
        );
        if (kind == Tier3)
        {
            rule.Implied(Upper);
            rule.Implied(Lower);
        }
        return new(lower, upper, OfCatch: kind == FortyTen, rule.Read(AtLower));
    }

    private static CatchBuffer ReadBuffer(ConfigReader rule)
    {
        if (((Key[])[Buffer, Buffers, PStar]).Where(rule.Has).ToArray() is [var one, var other, ..])
            throw rule.ErrorAt(other, $"give it or {one.Name}, not both.");
        if (rule.Has(PStar))
            return new()
            {
                PStar = rule.Read(PStar),
                Sigma = rule.Read(Sigma),
                SigmaGrowth = rule.Read(SigmaGrowth),
            };
        if (!rule.Has(Buffers))
        {
            double always = rule.Read(Buffer);

            // Were the default written out, it would clash with a p_star that overrides the rule.
            rule.Implied(Buffer);
            return new() { Steps = [new(Limits.EarliestYear, always)] };
        }

        BufferStep[] steps =
        [
            .. rule.Read(Buffers)
                .Select(step => new BufferStep(step.Read(StepKeys.From), step.Read(StepKeys.Value))),
        ];
        return steps.Zip(steps.Skip(1)).All(pair => pair.First.From < pair.Second.From)
            ? new() { Steps = steps }
            : throw rule.ErrorAt(Buffers, "the years must rise.");
    }

    private static class StepKeys
    {
        public static readonly IntegerKey From = IntegerKey.Year("from", "the first year that has it");
        public static readonly NumberKey Value = new("value", null, Interval.Unit, "the buffer");
    }
}
