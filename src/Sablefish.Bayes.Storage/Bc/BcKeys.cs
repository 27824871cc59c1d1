using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The schema of <c>[model]</c> in the <c>bc</c> family.</summary>
internal static class BcKeys
{
    private static readonly BcSettings Sablefish = new();

    // What any stock may take by default. The keys that describe one have been demanded of it before these are used.
    private static readonly BcSettings AnyStock = new()
    {
        IsSablefish = false,
        B0Min = 0,
        SizeLimit = 0,
        SigmaF = null,
        MRatio = null,
        BiasCorrection = BiasCorrection.Always,
        LengthSums = LengthSums.Fine,
    };

    private static readonly string[] StockPriors = ["B0", "h", "M"];

    public static BcSettings Read(ConfigReader model, DataFolder folder)
    {
        BcSettings usual = StockIdentity.IsSablefish(model, folder) ? Sablefish : AnyStock;
        if (!usual.IsSablefish)
            OwnStockKeys.Demand(model, folder);

        var maturity50 = model.Number(
            "a50",
            Sablefish.MaturityAge50,
            Interval.NonNegative,
            "age at 50% maturity"
        );
        var maturity95 = model.Number(
            "a95",
            Sablefish.MaturityAge95,
            Interval.Above(maturity50),
            "age at 95% maturity"
        );
        var b0Min = model.Number(
            "B0_min",
            usual.B0Min,
            Interval.NonNegative,
            "lower bound of unfished spawning biomass, kt; 0 for your own stock"
        );
        var priors = model.Table("priors");
        SexSettings[] sexes = ReadSexes(model.Table("sexes"), priors);
        StockRecruitShape curve = model.RecruitmentCurve(Sablefish.RecruitmentCurve, needsMsy: true);
        var settings = new BcSettings
        {
            IsSablefish = usual.IsSablefish,
            MaturityAge50 = maturity50,
            MaturityAge95 = maturity95,
            B0Min = b0Min,
            Ages = model.Integer("ages", Sablefish.Ages, 3, Limits.Ages, "the plus group; ages start at 1"),
            SizeLimit = ReadSizeLimit(model, usual.SizeLimit),
            SigmaR = model.Number("sigma_R", Sablefish.SigmaR, Interval.Positive, "sd of ln recruitment"),
            BiasCorrection = model.Choice<BiasCorrection>(
                "bias_correction",
                usual.BiasCorrection,
                "where year classes are scaled so that the recruitment curve is their mean; always for your own stock"
            ),
            SigmaF = model.NumberOr(
                "sigma_F",
                "auto",
                usual.SigmaF,
                Interval.Positive,
                "sd of the yearly change in ln F; auto, as for your own stock, is wider than the changes in each fishery's landings"
            ),
            SigmaQ = model.Number(
                "sigma_q",
                Sablefish.SigmaQ,
                Interval.Positive,
                "sd of the yearly change in ln q, where catchability is a random walk"
            ),
            TauFloor = model.Number(
                "tau_floor",
                Sablefish.TauFloor,
                Interval.NonNegative,
                "added in quadrature to every estimated sd of an index or of releases"
            ),
            LastYear = Year(
                model,
                "last_year",
                "later data are dropped; auto is the last year of the catch; --last-year sets it for every model"
            ),
            FirstRecruitmentYear = Year(
                model,
                "first_rec_year",
                "first recruitment deviation; auto is the second year, or for BC Sablefish the tenth"
            ),
            LastRecruitmentYear = Year(
                model,
                "last_rec_year",
                "last recruitment deviation; auto is the year after the last, or for BC Sablefish the last less 3"
            ),
            MRatio = ReadMortalityRatio(model, priors, usual),
            LeastProportion = model.Number(
                "least_proportion",
                usual.LeastProportion,
                new(0, 0.01, OpenMin: true),
                "added to each proportion that a Dirichlet-multinomial expects, so that a stray fish cannot rule the fit"
            ),
            LengthSums = model.Choice<LengthSums>(
                "length_sums",
                usual.LengthSums,
                "whether sums over lengths use the midpoints of length_bins, or as for your own stock a fine grid that spans the fish"
            ),
            BinThreshold = model.Number(
                "bin_threshold",
                Sablefish.BinThreshold,
                Interval.Between(0, 0.5),
                "least observed proportion that has a bin of its own in the logistic-normal"
            ),
            PoolSmallClasses = model.Flag(
                "pool_small_classes",
                Sablefish.PoolSmallClasses,
                "classes under bin_threshold make one more bin; false drops them"
            ),
            SelectivityAtMeanLength = model.Flag(
                "selectivity_at_mean_length",
                Sablefish.SelectivityAtMeanLength,
                "take selectivity at each age's mean length, and not its mean over lengths"
            ),
            B0 = priors.Prior("B0", Sablefish.B0, Interval.Above(b0Min), "unfished spawning biomass, kt"),
            RecruitmentCurve = curve,
            Steepness = priors.Steepness(curve, Sablefish.Steepness)!,
            FurtherPriors = priors.FurtherPriors(),
            SourceLastYears = ReadSourceLastYears(model.Table("last_years")),
            LengthBins = ReadLengthBins(
                model.Table("length_bins"),
                usual.IsSablefish ? usual.LengthBins : Spanning(sexes)
            ),
            Sexes = sexes,
            Fleets = FleetKeys.Read(model, usual.IsSablefish),
            Fixed = model.FixedParameters(),
            PoolOlderAges = model.Flag(
                "pool_older_ages",
                false,
                "add older fish in the data to the plus group, and do not refuse them"
            ),
            ExtendAgeingError = model.Flag(
                "extend_ageing_error",
                false,
                "fish beyond the ageing error's last true age are misread as that age is, and not read exactly"
            ),
        };
        model.OmitIf(!settings.PoolOlderAges, "pool_older_ages");
        model.OmitIf(!settings.ExtendAgeingError, "extend_ageing_error");
        settings = settings with { Dropped = ReadDropped(model, settings.Fleets) };
        model.Hint("B0_weight", "Write it as priors.B0.weight.");
        foreach (var key in StockPriors)
            model.Hint(
                key,
                $"Write it as priors.{key} = {{ kind = \"fixed\", value = ... }}, or give another kind of prior."
            );

        if (settings.FirstRecruitmentYear > settings.LastRecruitmentYear)
            throw model.Error("last_rec_year", "it is before first_rec_year.");
        if (!folder.AsFitted)
            Plausibility.Check(model, settings);
        return settings;
    }

    public static double ReadSizeLimit(ConfigReader model, double usual) =>
        model.Number(
            "size_limit",
            usual,
            Interval.NonNegative,
            "longer fish are landed and the rest released, cm; 0 lands them all, as for your own stock if it has no releases"
        );

    private static double? ReadMortalityRatio(ConfigReader model, ConfigReader priors, BcSettings usual)
    {
        double? ratio = model.NumberOr(
            "M_ratio",
            "auto",
            usual.MRatio,
            Interval.Positive,
            "female over male M, where no samples are by sex; auto, as for your own stock, is 1 unless a sex has its own prior"
        );
        bool sexesDiffer = priors.Keys.Contains("M_m") || priors.Keys.Contains("M_f");
        if (ratio is not null && priors.Keys.Contains("M_m") && !usual.IsSablefish)
            throw model.Error("M_ratio", "it and priors.M_m both say what male M is. Keep one.");
        return ratio ?? (sexesDiffer ? null : 1);
    }

    /// <summary>For a stock with no length data, whose bins then decide nothing.</summary>
    private static LengthBins Spanning(SexSettings[] sexes)
    {
        double width = sexes.Max(sex => sex.Linf) / 20;
        return new(width / 2, width, 30);
    }

    private static int? Year(ConfigReader table, string key, string description) =>
        table.IntegerOr(key, "auto", null, Limits.EarliestYear, Limits.LatestYear, description);

    private static DroppedObservation[] ReadDropped(ConfigReader model, IReadOnlyList<FleetSettings> fleets)
    {
        DroppedObservation Read(ConfigReader table)
        {
            var source = table.Choice<DataSource>("source", null, "the kind of observation");
            var fleet = table.NameAmong(
                "fleet",
                null,
                [.. fleets.Select(fleet => fleet.Name)],
                "whose observation it is"
            );
            var year = table.Integer(
                "year",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "when it was made"
            );
            table.Hint("sex", "Only a sample of ages or lengths has one.");
            return source is DataSource.Age or DataSource.Length && table.Has("sex")
                ? new(
                    source,
                    fleet,
                    year,
                    table.Choice<Sex>(
                        "sex",
                        null,
                        "of one sample; without it, all of that year's are left out"
                    )
                )
                : new(source, fleet, year);
        }

        var dropped = model.TableList("drop", "single observations that are left out").Select(Read).ToArray();
        model.OmitIf(dropped.Length == 0, "drop");
        return dropped.Length == 0 ? [] : dropped;
    }

    private static SourceLastYears ReadSourceLastYears(ConfigReader table) =>
        new(
            Year(table, "releases", "last year of releases that is used; auto is last_year"),
            Year(table, "indices", "last year of indices that is used; auto is last_year"),
            Year(table, "ages", "last year of ages that is used; auto is last_year"),
            Year(table, "lengths", "last year of lengths that is used; auto is last_year")
        );

    private static LengthBins ReadLengthBins(ConfigReader table, LengthBins usual) =>
        new(
            table.Number(
                "first_midpoint",
                usual.FirstMidpoint,
                Interval.Positive,
                "of the first length bin, cm"
            ),
            table.Number("width", usual.Width, Interval.Positive, "of each length bin, cm"),
            table.Integer(
                "count",
                usual.Count,
                2,
                Limits.LengthBins,
                "of the bins; your own stock needs them only with length data"
            )
        );

    private static SexSettings[] ReadSexes(ConfigReader sexes, ConfigReader priors)
    {
        var mortality = priors.Prior(
            "M",
            Sablefish.Sexes[0].M,
            Interval.Positive,
            "natural mortality of each sex, per year"
        );
        if (sexes.Has("both"))
        {
            return sexes.Has("male") || sexes.Has("female")
                ? throw sexes.Error(
                    "both",
                    "a model has either male and female, or both alone. Declare it in [model]."
                )
                : [ReadSex(sexes.Table("both"), Sex.Both, null, mortality)];
        }

        Prior Own(string key) =>
            priors.Has(key)
                ? priors.Prior(
                    key,
                    mortality,
                    Interval.Positive,
                    "natural mortality of this sex alone, in place of M"
                )
                : mortality;
        return
        [
            ReadSex(sexes.Table("male"), Sex.Male, Sablefish.Sexes[0], Own("M_m")),
            ReadSex(sexes.Table("female"), Sex.Female, Sablefish.Sexes[1], Own("M_f")),
        ];
    }

    private static SexSettings ReadSex(ConfigReader table, Sex sex, SexSettings? defaults, Prior mortality)
    {
        var length1 = table.Number("L1", defaults?.L1, Interval.Positive, "length at age 1, cm");
        return new(
            sex,
            table.Number("Linf", defaults?.Linf, Interval.Above(length1), "asymptotic length, cm"),
            table.Number("K", defaults?.K, Interval.Positive, "growth rate, per year"),
            length1,
            table.Number("cv", defaults?.LengthCv, Interval.Between(0, 1), "CV of length at age"),
            table.Number("c1", defaults?.WeightScale, Interval.Positive, "weight in kg is c1 L^c2"),
            table.Number(
                "c2",
                defaults?.WeightPower,
                new(0, 10, OpenMin: true),
                "the power of length in weight"
            ),
            mortality
        );
    }
}
