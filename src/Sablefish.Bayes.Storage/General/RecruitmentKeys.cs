using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The recruitment curve, the size of the stock, and the deviations.</summary>
internal static class RecruitmentKeys
{
    public static readonly WordKey Curve = PartKeys.Recruitment;
    public static readonly IntegerOrKey Lag = new(
        "recruitment_lag",
        "auto",
        null,
        0,
        Limits.Ages,
        "years from spawning to recruitment; auto is first_age"
    );
    public static readonly NumberKey SigmaR = ModelKeys.SigmaR with { Range = new(0, 3, OpenMin: true) };
    public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
        "first_rec_year",
        "first recruitment deviation; auto is the first year, and earlier ones shape that year's stock"
    );
    public static readonly IntegerOrKey LastYear = IntegerOrKey.YearOrAuto(
        "last_rec_year",
        "last recruitment deviation; auto is the year after the last"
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

    public static RecruitmentSettings Read(ConfigReader model, int firstAge, ICollection<string> warnings)
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        StockRecruitShape curve = ReadCurve(model);
        if (priors.Has(Priors.R0) & priors.Has(Priors.B0))
            throw priors.Error(
                Priors.R0.Name,
                "R0 and B0 follow from each other, so give a prior on only one."
            );

        Parameter Of(PriorKey key, ParameterRange range) =>
            priors.Parameter(key, new(key.Name, key.Meaning) { Range = range });
        Parameter size = Of(priors.Has(Priors.R0) ? Priors.R0 : Priors.B0, ParameterRange.Positive) with
        {
            Safer = 1,
        };

        // A case whose curve has no steepness still inherits that key, which is then passed over.
        Parameter? steepness =
            priors.Has(Priors.Steepness) && curve.Steepness is { } range ? Of(Priors.Steepness, range) : null;
        Parameter known = Parameter.Known(
            SigmaR.Name,
            SigmaR.Meaning,
            ParameterRange.Positive,
            model.Read(SigmaR)
        );
        Parameter sigmaR = priors.Has(Priors.SigmaR) ? Of(Priors.SigmaR, ParameterRange.Positive) : known;

        RecruitmentSettings settings = new(curve, size, steepness, sigmaR, model.Read(Lag) ?? firstAge)
        {
            FirstYear = model.Read(FirstYear),
            LastYear = model.Read(LastYear),
            Ramp = model.Has(Ramp) ? ReadRamp(model.Table(Ramp), warnings) : null,
        };
        return settings.LastYear < settings.FirstYear
            ? throw model.Error(LastYear.Name, "it is before first_rec_year.")
            : settings;
    }

    public static IEnumerable<string> Missing(ConfigReader model)
    {
        ConfigReader priors = model.Table(GeneralKeys.Priors);
        List<string> missing = [.. OwnStockKeys.Missing(model, SigmaR)];
        if (!priors.States(Priors.R0))
            missing.AddRange(
                OwnStockKeys.Missing(priors, Priors.B0).Select(line => $"{line}; or priors.R0, in millions")
            );
        if (ReadCurve(model).Steepness is not null)
            missing.AddRange(OwnStockKeys.Missing(priors, Priors.Steepness));
        return missing;
    }

    private static StockRecruitShape ReadCurve(ConfigReader model) =>
        model.RecruitmentCurve(BevertonHolt.Shape, needsMsy: false);

    private static BiasRamp ReadRamp(ConfigReader table, ICollection<string> warnings)
    {
        IReadOnlyList<double> years = table.Read(RampKeys.Years);
        if (years.Count != 4 || !years.SequenceEqual(years.Order()))
            throw table.Error(RampKeys.Years.Name, "give four years in rising order.");
        warnings.Add(
            table
                .Error(
                    null,
                    "a ramp suits the mode. In a posterior, the years that it does not correct in full have more recruits on average than the curve."
                )
                .Message
        );
        return new(years[0], years[1], years[2], years[3], table.Read(RampKeys.Most));
    }

    internal static class Priors
    {
        public static readonly PriorKey B0 = ParameterKeys.Of("B0", "unfished spawning biomass, kt") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey R0 = ParameterKeys.Of("R0", "unfished recruitment, millions") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey Steepness = ParameterKeys.Of("h", "steepness") with
        {
            IsOptional = true,
        };
        public static readonly PriorKey SigmaR = ParameterKeys.Of("sigma_R", "sd of ln recruitment") with
        {
            IsOptional = true,
        };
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
    }
}
