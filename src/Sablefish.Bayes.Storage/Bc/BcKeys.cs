using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The schema of <c>[model]</c> in the <c>bc</c> family.</summary>
internal static class BcKeys
{
    private static readonly BcSettings Sablefish = new();
    private static readonly string[] StockKeys =
    [
        "ages",
        "a50",
        "a95",
        "size_limit",
        "length_bins",
        "B0_min",
        "sexes",
    ];
    private static readonly string[] StockPriors = ["B0", "h", "M"];

    public static BcSettings Read(ConfigReader model, ICollection<string> warnings)
    {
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
            Sablefish.B0Min,
            Interval.NonNegative,
            "lower bound of unfished spawning biomass, kt; lower it for a small stock"
        );
        var priors = model.Table("priors");
        var settings = new BcSettings
        {
            MaturityAge50 = maturity50,
            MaturityAge95 = maturity95,
            B0Min = b0Min,
            Ages = model.Integer("ages", Sablefish.Ages, 3, Limits.Ages, "the plus group; ages start at 1"),
            SizeLimit = model.Number(
                "size_limit",
                Sablefish.SizeLimit,
                Interval.NonNegative,
                "fish in length bins above it, in cm, are landed and the rest released; 0 lands them all"
            ),
            SigmaR = model.Number("sigma_R", Sablefish.SigmaR, Interval.Positive, "sd of ln recruitment"),
            SigmaF = model.Number(
                "sigma_F",
                Sablefish.SigmaF,
                Interval.Positive,
                "sd of the yearly change in ln F"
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
                "first recruitment deviation; auto is the first year plus 9"
            ),
            LastRecruitmentYear = Year(
                model,
                "last_rec_year",
                "last recruitment deviation; auto is the last year less 3"
            ),
            MRatio = model.Number(
                "M_ratio",
                Sablefish.MRatio,
                Interval.Positive,
                "female over male M, used only without samples by sex"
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
            Steepness = priors.Prior("h", Sablefish.Steepness, new(0.2, 1, OpenMin: true), "steepness"),
            SourceLastYears = ReadSourceLastYears(model.Table("last_years")),
            LengthBins = ReadLengthBins(model.Table("length_bins")),
            Sexes = ReadSexes(model.Table("sexes"), priors),
            Fleets = FleetKeys.Read(model),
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
        if (settings.SizeLimit >= settings.LengthBins.Midpoints()[^1])
            throw model.Error("size_limit", "no length bin is above it, so no fish could be landed.");
        if (FleetKeys.AreOwn(model))
            WarnOfSablefishValues(model, priors, warnings);
        return settings;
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

    private static LengthBins ReadLengthBins(ConfigReader table) =>
        new(
            table.Number(
                "first_midpoint",
                Sablefish.LengthBins.FirstMidpoint,
                Interval.Positive,
                "of the first length bin, cm"
            ),
            table.Number("width", Sablefish.LengthBins.Width, Interval.Positive, "of each length bin, cm"),
            table.Integer(
                "count",
                Sablefish.LengthBins.Count,
                2,
                Limits.LengthBins,
                "the bins must span the fish's lengths even with no length data"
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

    private static void WarnOfSablefishValues(
        ConfigReader model,
        ConfigReader priors,
        ICollection<string> warnings
    )
    {
        List<string> unset =
        [
            .. StockKeys.Where(key => !model.Has(key)),
            .. StockPriors.Where(key => !priors.Has(key)).Select(key => $"priors.{key}"),
        ];
        if (priors.Keys.Contains("M_m") && priors.Keys.Contains("M_f"))
            unset.Remove("priors.M");
        if (unset.Count > 0)
            warnings.Add(
                model
                    .Error(
                        null,
                        $"the fleets are not those of BC Sablefish, but these keep its values: {string.Join(", ", unset)}."
                    )
                    .Message
            );
    }
}
