using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[objectives]</c>.</summary>
internal static class ObjectiveKeys
{
    private static readonly FisheryObjectives Usual = new();

    private static readonly NumberKey Limit = new(
        "limit",
        Usual.Limit,
        Interval.Positive,
        "objective 1: the limit reference point, as a share of Bmsy"
    );
    private static readonly NumberKey LimitProbability = new(
        "limit_probability",
        Usual.LimitProbability,
        Interval.Unit,
        "objective 1: the share of years to be above the limit"
    );
    private static readonly NumberKey UpperReference = new(
        "upper_reference",
        Usual.UpperReference,
        Interval.Positive,
        "objectives 2 and 3: the upper stock reference, as a share of Bmsy"
    );
    private static readonly IntegerKey DeclineYears = new(
        "decline_years",
        Usual.DeclineYears,
        2,
        Limits.Years,
        "objective 2: the years over which decline is judged"
    );
    private static readonly NumberKey DeclineAtLimit = new(
        "decline_at_limit",
        Usual.DeclineAtLimit,
        Interval.Unit,
        "objective 2: the tolerated probability of decline from the limit"
    );
    private static readonly NumberKey DeclineAtUpper = new(
        "decline_at_upper",
        Usual.DeclineAtUpper,
        Interval.Unit,
        "objective 2: the tolerated probability of decline from the upper reference"
    );
    public static readonly IntegerOrKey TargetYear = IntegerOrKey.YearOrAuto(
        "target_year",
        "objective 3: when the target is to be reached; auto is 30 years after the first projected; for your own stock, two generations after it"
    );
    private static readonly NumberKey TargetProbability = new(
        "target_probability",
        Usual.TargetProbability,
        Interval.Unit,
        "objective 3: the probability of being at the target then"
    );
    private static readonly NumberOrKey ViableCatch = new(
        "viable_catch_t",
        "none",
        null,
        Interval.NonNegative,
        "objective 4: the least viable yearly catch, t; none, as for your own stock, leaves that objective out"
    );
    private static readonly IntegerKey CatchYears = new(
        "catch_years",
        Usual.CatchYears,
        1,
        Limits.Years,
        "objective 5: the first projected years, of the mean catch"
    );
    private static readonly TableKey Rebuilding = new(
        "rebuilding",
        Key.In(typeof(RebuildingKeys)),
        "reports the first year in which a target is met with a probability"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    /// <summary>All of them, with a family's default of <c>viable_catch_t</c>.</summary>
    public static IEnumerable<Key> With(double? viableTonnes) =>
        Key.In(typeof(ObjectiveKeys))
            .Select(key => key == ViableCatch ? ViableCatch with { Default = viableTonnes } : key);

    public static FisheryObjectives Read(ConfigReader table, double? usualViableTonnes)
    {
        double limit = table.Read(Limit);
        return new()
        {
            Limit = limit,
            LimitProbability = table.Read(LimitProbability),
            UpperReference = table.Read(UpperReference with { Range = Interval.Above(limit) }),
            DeclineYears = table.Read(DeclineYears),
            DeclineAtLimit = table.Read(DeclineAtLimit),
            DeclineAtUpper = table.Read(DeclineAtUpper),
            TargetYear = table.Read(TargetYear),
            TargetProbability = table.Read(TargetProbability),
            ViableTonnes = table.Read(ViableCatch with { Default = usualViableTonnes }),
            CatchYears = table.Read(CatchYears),
            Rebuilding = table.Has(Rebuilding) ? ReadRebuilding(table.Table(Rebuilding)) : null,
        };
    }

    private static Rebuilding ReadRebuilding(ConfigReader table) =>
        new(table.Read(RebuildingKeys.Target), table.Read(RebuildingKeys.Probability));

    private static class RebuildingKeys
    {
        public static readonly NumberKey Target = new(
            "target",
            1,
            Interval.Positive,
            "of spawning biomass, as a share of Bmsy"
        );
        public static readonly NumberKey Probability = new(
            "probability",
            0.5,
            new(0, 1, OpenMin: true),
            "of being at or above the target"
        );
    }
}
