using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model]</c> that describe the recruitment deviations.</summary>
internal static class YearClassKeys
{
    public static readonly FlagKey Deviates = new(
        "rec_deviations",
        true,
        "false puts every fitted year class on the curve"
    );
    public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
        "first_rec_year",
        "first recruitment deviation; auto is the year in which the first year's oldest fish recruited, or the first year with initial_numbers"
    );
    public static readonly IntegerOrKey LastYear = IntegerOrKey.YearOrAuto(
        "last_rec_year",
        "last recruitment deviation; auto is the year after the last"
    );
    public static readonly NumbersKey Bounds = new(
        "rec_dev_bounds",
        [],
        new(-30, 30),
        "the lowest and the highest that a deviation can be"
    );
    public static readonly IntegersKey SumToZero = new(
        "rec_dev_sum_to_zero",
        [],
        Limits.EarliestYear,
        Limits.LatestYear,
        "the first and the last year of deviations whose mean is held at 0"
    );
    public static readonly TableListKey YearWeights = new(
        "rec_dev_weights",
        Key.In(typeof(WeightKeys)),
        "spans of years whose deviations have an sd of sigma_R / √weight"
    );
    public static readonly NumberKey Weight = new(
        "recruitment_weight",
        1,
        Interval.NonNegative,
        "multiplies the whole term of the deviations"
    );
    public static readonly FlagKey CorrectsBias = new(
        "bias_correction",
        true,
        "takes half the variance off each deviation, so that the curve is the mean and not the median"
    );
    public static readonly TableKey Ramp = new(
        "bias_ramp",
        Key.In(typeof(RampKeys)),
        "for a mode, in place of the full bias correction"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    /// <summary>The settings, with what these keys say.</summary>
    public static RecruitmentSettings Read(ConfigReader model, RecruitmentSettings curve)
    {
        RecruitmentSettings settings = curve with
        {
            Deviates = model.Read(Deviates),
            FirstYear = model.Read(FirstYear),
            LastYear = model.Read(LastYear),
            Bounds = model.Read(Bounds) switch
            {
                [] => null,
                [< 0 and double lower, > 0 and double upper] => new(lower, upper),
                _ => throw model.ErrorAt(
                    Bounds,
                    "give two numbers, one below 0 and one above, such as [-5, 5]."
                ),
            },
            SumToZero = model.Read(SumToZero) switch
            {
                [] => null,
                [int from, int to] when from < to => (from, to),
                _ => throw model.ErrorAt(SumToZero, "give two years in rising order."),
            },
            YearWeights = ReadWeights(model),
            Weight = model.Read(Weight),
            CorrectsBias = model.Read(CorrectsBias),
            Ramp = model.Has(Ramp) ? ReadRamp(model.Table(Ramp)) : null,
        };
        if (settings is { CorrectsBias: false, Ramp: not null })
            throw model.ErrorAt(Ramp, "there is no correction to ramp, since bias_correction is false.");
        return settings.LastYear < settings.FirstYear
            ? throw model.ErrorAt(LastYear, "it is before first_rec_year.")
            : settings;
    }

    private static List<(int From, int To, double Weight)> ReadWeights(ConfigReader model)
    {
        List<(int From, int To, double Weight)> spans = [];
        foreach (ConfigReader span in model.Read(YearWeights))
        {
            int from = span.Read(WeightKeys.From);
            if (spans is [.., var previous] && from <= previous.To)
                throw span.ErrorAt(WeightKeys.From, "list the spans in rising order, each year once.");
            spans.Add((from, span.Read(WeightKeys.To with { Min = from }), span.Read(WeightKeys.Multiplier)));
        }
        return spans;
    }

    private static BiasRamp ReadRamp(ConfigReader table)
    {
        IReadOnlyList<double> years = table.Read(RampKeys.Years);
        if (years.Count != 4 || !years.SequenceEqual(years.Order()))
            throw table.Error(RampKeys.Years.Name, "give four years in rising order.");
        return new(years[0], years[1], years[2], years[3], table.Read(RampKeys.Most))
        {
            NoneIn = table.Read(RampKeys.NoneIn),
        };
    }

    private static class WeightKeys
    {
        public static readonly IntegerKey From = IntegerKey.Year("from", "the first year");
        public static readonly IntegerKey To = IntegerKey.Year("to", "the last year");
        public static readonly NumberKey Multiplier = new(
            "weight",
            null,
            Interval.NonNegative,
            "multiplies the square of each deviation"
        );
    }

    private static class RampKeys
    {
        public static readonly NumbersKey Years = new(
            "years",
            null,
            new(0, Limits.LatestYear),
            "the last with no correction, the first and last with the most, and the first with none again"
        );
        public static readonly NumberKey Most = new(
            "most",
            null,
            Interval.Unit,
            "the largest share of sigma_R² / 2 that is taken off"
        );
        public static readonly IntegersKey NoneIn = new(
            "none_in",
            [],
            Limits.EarliestYear,
            Limits.LatestYear,
            "further years with no correction"
        );
    }
}
