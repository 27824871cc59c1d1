using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of a fleet's selectivity over age, or over length.</summary>
internal static class CurveKeys
{
    public const string Mirrored = "mirror";

    public static readonly WordKey Shape = SelectivityKeys.ShapeKey with
    {
        Words =
        [
            .. SelectivityKeys.ShapeKey.Words,
            CurveSettings.Flat.Name,
            Mirrored,
            AgeWalk.Name,
            FreeByAge.Name,
        ],
    };
    public static readonly IEnumerable<Key> OfShapes = Key.In(typeof(SelectivityKeys))
        .OfType<PriorKey>()
        .Select(key => key with { Form = VaryingKeys.Form });
    public static readonly TextKey Mirror = TextKey.Optional(
        Mirrored,
        "of a mirror: the fleet, listed earlier, whose curve it has"
    );
    public static readonly TableListKey Blocks = VaryingKeys.Blocks with
    {
        Meaning = "changes of its whole curve of selectivity, in rising order of year",
    };
    public static readonly FlagKey ScaleToPeak = new(
        "scale_to_peak",
        false,
        "divide the curve by its largest value"
    );
    public static readonly TableKey Male = new(
        "male",
        Key.In(typeof(OfSex)),
        "how males differ from the fleet's curve"
    )
    {
        IsOptional = true,
    };
    public static readonly TableKey Female = Male with
    {
        Name = "female",
        Meaning = "how females differ from it",
    };

    /// <summary>Those of a curve over ages alone.</summary>
    internal static class AtAge
    {
        public static readonly IntegersKey Selected = new(
            "selected_ages",
            null,
            0,
            Limits.Ages,
            "the first and last age that is selected at all"
        )
        {
            IsOptional = true,
        };
        public static readonly IntegersKey WalkAges = Selected with
        {
            Name = "walk_ages",
            Meaning =
                "of an age_walk: the first age that is selected, and the age from which the curve is level",
        };
        public static readonly PriorKey Step = VaryingKeys.Of("step", "each step of an age_walk") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey OneStep = Step with
        {
            Name = $"step_{Key.AnyName}",
            Meaning = "one step, such as step_4, in place of step",
        };
        public static readonly IntegersKey FreeAges = Selected with
        {
            Name = "free_ages",
            Meaning = "of by_age: the first age that is selected, and the age from which the curve is level",
        };
        public static readonly PriorKey Level = Step with
        {
            Name = "level",
            Meaning = "of by_age: the selectivity of each age, from 0 to 1",
        };
        public static readonly PriorKey OneLevel = Step with
        {
            Name = $"level_{Key.AnyName}",
            Meaning = "that of one age, such as level_4, in place of level",
        };
    }

    internal static class AtLength
    {
        public static readonly NumbersKey Selected = new(
            "selected_cm",
            null,
            Interval.NonNegative,
            "the least and greatest midpoint that is selected at all"
        )
        {
            IsOptional = true,
        };
    }

    internal static class OfSex
    {
        public static readonly IEnumerable<Key> Own = Key.In(typeof(SelectivityKeys))
            .OfType<PriorKey>()
            .Select(key =>
                key with
                {
                    Form = VaryingKeys.Form,
                    Meaning = $"in place of the fleet's {key.Name}",
                }
            );
        public static readonly PriorKey Height = VaryingKeys.Of("height", "the peak of its curve") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey Any = Height with
        {
            Name = Key.AnyName,
            Meaning = "a key of the shape with _offset, such as peak_offset, is added to the fleet's value",
        };
        public static readonly NumberKey Knot = new(
            "knot",
            null,
            Interval.Any,
            "in place of all those: the age or length at which the ratio of the sexes bends"
        )
        {
            IsOptional = true,
        };
        public static readonly PriorKey[] Ratios =
        [
            Height with
            {
                Name = "ratio_first",
                Meaning = "ln of its selectivity over the other sex's, at the first age or length",
            },
            Height with
            {
                Name = "ratio_knot",
                Meaning = "ln of that ratio at the knot",
            },
            Height with
            {
                Name = "ratio_last",
                Meaning = "ln of that ratio at the last age or length",
            },
        ];
    }
}
