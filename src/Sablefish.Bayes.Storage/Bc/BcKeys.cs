using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys of <c>[model]</c> in the <c>bc</c> family.</summary>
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

    public static readonly WordKey Stock = ModelKeys.Stock(OwnStockKeys.BcSablefish);
    public static readonly IntegerKey Ages = ModelKeys.Ages with { Default = Sablefish.Ages };
    public static readonly NumberKey A50 = ModelKeys.A50 with { Default = Sablefish.MaturityAge50 };
    public static readonly NumberKey A95 = new(
        "a95",
        Sablefish.MaturityAge95,
        Interval.Positive,
        "age at 95% maturity; above a50"
    );
    public static readonly NumberKey B0Min = new(
        "B0_min",
        Sablefish.B0Min,
        Interval.NonNegative,
        "lower bound of unfished spawning biomass, kt; 0 for your own stock"
    );
    public static readonly NumberKey SizeLimit = new(
        "size_limit",
        Sablefish.SizeLimit,
        Interval.NonNegative,
        "longer fish are landed and the rest released, cm; 0 lands them all, as for your own stock if it has no releases"
    );
    public static readonly WordKey Recruitment = PartKeys.Recruitment;
    public static readonly NumberKey SigmaR = ModelKeys.SigmaR with { Default = Sablefish.SigmaR };
    public static readonly ChoiceKey<BiasCorrection> BiasCorrected = new(
        "bias_correction",
        Sablefish.BiasCorrection,
        "where year classes are scaled so that the recruitment curve is their mean; always for your own stock"
    );
    public static readonly NumberOrKey SigmaF = new(
        "sigma_F",
        "auto",
        Sablefish.SigmaF,
        Interval.Positive,
        "sd of the yearly change in ln F; auto, as for your own stock, is wider than the changes in each fishery's landings"
    );
    public static readonly NumberKey SigmaQ = new(
        "sigma_q",
        Sablefish.SigmaQ,
        Interval.Positive,
        "sd of the yearly change in ln q, where catchability is a random walk"
    );
    public static readonly NumberKey TauFloor = new(
        "tau_floor",
        Sablefish.TauFloor,
        Interval.NonNegative,
        "added in quadrature to every estimated sd of an index or of releases"
    );
    public static readonly IntegerOrKey LastYear = ModelKeys.LastYear;
    public static readonly IntegerOrKey FirstRecruitmentYear = IntegerOrKey.YearOrAuto(
        "first_rec_year",
        "first recruitment deviation; auto is the second year, or for BC Sablefish the tenth"
    );
    public static readonly IntegerOrKey LastRecruitmentYear = IntegerOrKey.YearOrAuto(
        "last_rec_year",
        "last recruitment deviation; auto is the year after the last, or for BC Sablefish the last less 3"
    );
    public static readonly NumberOrKey MRatio = new(
        "M_ratio",
        "auto",
        Sablefish.MRatio,
        Interval.Positive,
        "female over male M, where no samples are by sex; auto, as for your own stock, is 1 unless a sex has its own prior"
    );
    public static readonly NumberKey LeastProportion = new(
        "least_proportion",
        Sablefish.LeastProportion,
        new(0, 0.01, OpenMin: true),
        "added to each proportion that a likelihood of counts expects, so that a stray fish cannot rule the fit"
    );
    public static readonly ChoiceKey<LengthSums> SumsOverLengths = new(
        "length_sums",
        Sablefish.LengthSums,
        "whether sums over lengths use the midpoints of length_bins, or as for your own stock a fine grid that spans the fish"
    );
    public static readonly NumberKey BinThreshold = new(
        "bin_threshold",
        Sablefish.BinThreshold,
        Interval.Between(0, 0.5),
        "least observed proportion that has a bin of its own in the logistic-normal"
    );
    public static readonly FlagKey PoolSmallClasses = new(
        "pool_small_classes",
        Sablefish.PoolSmallClasses,
        "classes under bin_threshold make one more bin; false drops them"
    );
    public static readonly FlagKey SelectivityAtMeanLength = new(
        "selectivity_at_mean_length",
        Sablefish.SelectivityAtMeanLength,
        "take selectivity at each age's mean length, and not its mean over lengths"
    );
    public static readonly ChoiceKey<FSplit> SplitOfF = new(
        "f_split",
        Sablefish.FSplit,
        "reference points divide F among the fisheries anew at each effort, or once at a total F equal to the mean M"
    );
    public static readonly FlagKey PoolOlderAges = new(
        "pool_older_ages",
        false,
        "add older fish in the data to the plus group, and do not refuse them"
    );
    public static readonly FlagKey ExtendAgeingError = new(
        "extend_ageing_error",
        false,
        "fish beyond the ageing error's last true age are misread as that age is, and not read exactly"
    );
    public static readonly TableKey PriorsTable = new("priors", Key.In(typeof(Priors)));
    public static readonly TableKey LastYearsTable = new("last_years", Key.In(typeof(LastYears)));
    public static readonly TableKey BinsTable = new("length_bins", Key.In(typeof(Bins)));
    public static readonly TableKey SexesTable = TableKey.OfNamed(
        "sexes",
        Key.In(typeof(SexKeys)),
        "male and female, or both alone"
    );
    public static readonly TableKey Fleets = TableKey.OfNamed("fleets", Key.In(typeof(FleetKeys)));
    public static readonly TableListKey Drop = new(
        "drop",
        Key.In(typeof(DropKeys)),
        "single observations that are left out"
    );
    public static readonly TableKey Fixed = ModelKeys.Fixed;

    public static BcSettings Read(ConfigReader model, DataFolder folder)
    {
        BcSettings usual = StockIdentity.IsSablefish(model, folder) ? Sablefish : AnyStock;
        if (!usual.IsSablefish)
            BcOwnStock.Demand(model, folder);

        double maturity50 = model.Read(A50);
        double maturity95 = model.Read(A95 with { Range = Interval.Above(maturity50) });
        double b0Min = model.Read(B0Min with { Default = usual.B0Min });
        ConfigReader priors = model.Table(PriorsTable);
        SexSettings[] sexes = ReadSexes(model.Table(SexesTable), priors);
        StockRecruitShape curve = model.RecruitmentCurve(Sablefish.RecruitmentCurve, needsMsy: true);
        var settings = new BcSettings
        {
            IsSablefish = usual.IsSablefish,
            MaturityAge50 = maturity50,
            MaturityAge95 = maturity95,
            B0Min = b0Min,
            Ages = model.Read(Ages),
            SizeLimit = model.Read(SizeLimit with { Default = usual.SizeLimit }),
            SigmaR = model.Read(SigmaR),
            BiasCorrection = model.Read(BiasCorrected.Or(usual.BiasCorrection)),
            SigmaF = model.Read(SigmaF with { Default = usual.SigmaF }),
            SigmaQ = model.Read(SigmaQ),
            TauFloor = model.Read(TauFloor),
            LastYear = model.Read(LastYear),
            FirstRecruitmentYear = model.Read(FirstRecruitmentYear),
            LastRecruitmentYear = model.Read(LastRecruitmentYear),
            MRatio = ReadMortalityRatio(model, priors, usual),
            LeastProportion = model.Read(LeastProportion),
            LengthSums = model.Read(SumsOverLengths.Or(usual.LengthSums)),
            BinThreshold = model.Read(BinThreshold),
            PoolSmallClasses = model.Read(PoolSmallClasses),
            SelectivityAtMeanLength = model.Read(SelectivityAtMeanLength),
            FSplit = model.Read(SplitOfF),
            B0 = priors.Read(Priors.B0 with { Support = Interval.Above(b0Min) }),
            RecruitmentCurve = curve,
            Steepness = priors.Steepness(curve, Sablefish.Steepness)!,
            FurtherPriors = priors.FurtherPriors(),
            SourceLastYears = LastYears.Read(model.Table(LastYearsTable)),
            LengthBins = Bins.Read(
                model.Table(BinsTable),
                usual.IsSablefish ? usual.LengthBins : Spanning(sexes)
            ),
            Sexes = sexes,
            Fleets = FleetKeys.Read(model, usual.IsSablefish),
            Fixed = model.FixedParameters(),
            PoolOlderAges = model.Read(PoolOlderAges),
            ExtendAgeingError = model.Read(ExtendAgeingError),
        };
        string[] fleets = [.. settings.Fleets.Select(fleet => fleet.Name)];
        if (model.Read(Drop) is [_, ..] dropped)
            settings = settings with { Dropped = [.. dropped.Select(item => DropKeys.Read(item, fleets))] };

        SetAsideUnused(model, settings.Fleets);
        model.Hint("B0_weight", "Write it as priors.B0.weight.");
        foreach (Key prior in (Key[])[Priors.B0, Priors.Steepness, Priors.M])
            model.Hint(
                prior.Name,
                $"Write it as priors.{prior.Name} = {{ kind = \"fixed\", value = ... }}, or give another kind of prior."
            );

        if (settings.FirstRecruitmentYear > settings.LastRecruitmentYear)
            throw model.ErrorAt(LastRecruitmentYear, "it is before first_rec_year.");
        if (!folder.AsFitted)
            Plausibility.Check(model, settings);
        return settings;
    }

    private static void SetAsideUnused(ConfigReader model, IReadOnlyList<FleetSettings> fleets)
    {
        if (fleets.All(fleet => fleet.Catchability == CatchabilityKind.Constant))
            model.NotUsed(SigmaQ);

        CompositionKind[] kinds =
        [
            .. fleets.SelectMany(fleet => new[] { fleet.AgeLikelihood.Kind, fleet.LengthLikelihood.Kind }),
        ];
        if (kinds.All(kind => kind == LogisticNormal.Kind))
            model.NotUsed(LeastProportion);
        if (kinds.All(kind => kind == DirichletMultinomial.Kind || kind == Multinomial.Kind))
        {
            model.NotUsed(BinThreshold);
            model.NotUsed(PoolSmallClasses);
        }
    }

    private static double? ReadMortalityRatio(ConfigReader model, ConfigReader priors, BcSettings usual)
    {
        double? ratio = model.Read(MRatio with { Default = usual.MRatio });
        bool sexesDiffer = priors.States(Priors.MaleM) || priors.States(Priors.FemaleM);
        if (ratio is not null && priors.States(Priors.MaleM) && !usual.IsSablefish)
            throw model.ErrorAt(MRatio, "it and priors.M_m both say what male M is. Keep one.");
        return ratio ?? (sexesDiffer ? null : 1);
    }

    /// <summary>For a stock with no length data, whose bins then decide nothing.</summary>
    private static LengthBins Spanning(SexSettings[] sexes)
    {
        double width = sexes.Max(sex => sex.Linf) / 20;
        return new(width / 2, width, 30);
    }

    private static SexSettings[] ReadSexes(ConfigReader sexes, ConfigReader priors)
    {
        Prior mortality = priors.Read(Priors.M);
        if (sexes.Has("both"))
        {
            return sexes.Has("male") || sexes.Has("female")
                ? throw sexes.Error(
                    "both",
                    "a model has either male and female, or both alone. Declare it in [model]."
                )
                : [SexKeys.Read(sexes.Table("both"), Sex.Both, null, mortality)];
        }

        Prior Own(PriorKey key) =>
            priors.Has(key) ? priors.Read(key with { Default = mortality }) : mortality;
        return
        [
            SexKeys.Read(sexes.Table("male"), Sex.Male, Sablefish.Sexes[0], Own(Priors.MaleM)),
            SexKeys.Read(sexes.Table("female"), Sex.Female, Sablefish.Sexes[1], Own(Priors.FemaleM)),
        ];
    }

    internal static class Priors
    {
        public static readonly PriorKey B0 = new(
            "B0",
            Sablefish.B0,
            Interval.Positive,
            "unfished spawning biomass, kt"
        );
        public static readonly PriorKey Steepness = ModelKeys.Steepness with
        {
            Default = Sablefish.Steepness,
        };
        public static readonly PriorKey M = new(
            "M",
            Sablefish.Sexes[0].M,
            Interval.Positive,
            "natural mortality of each sex, per year"
        );
        public static readonly PriorKey MaleM = new(
            "M_m",
            null,
            Interval.Positive,
            "natural mortality of this sex alone, in place of M"
        )
        {
            IsOptional = true,
        };
        public static readonly PriorKey FemaleM = MaleM with { Name = "M_f" };
        public static readonly PriorKey Any = PartKeys.AnyPrior;
    }

    internal static class Bins
    {
        public static readonly NumberKey FirstMidpoint = new(
            "first_midpoint",
            Sablefish.LengthBins.FirstMidpoint,
            Interval.Positive,
            "of the first length bin, cm"
        );
        public static readonly NumberKey Width = new(
            "width",
            Sablefish.LengthBins.Width,
            Interval.Positive,
            "of each length bin, cm"
        );
        public static readonly IntegerKey Count = new(
            "count",
            Sablefish.LengthBins.Count,
            2,
            Limits.LengthBins,
            "of the bins; your own stock needs them only with length data"
        );

        public static LengthBins Read(ConfigReader table, LengthBins usual) =>
            new(
                table.Read(FirstMidpoint with { Default = usual.FirstMidpoint }),
                table.Read(Width with { Default = usual.Width }),
                table.Read(Count with { Default = usual.Count })
            );
    }

    private static class LastYears
    {
        private static readonly IntegerOrKey Releases = Of("releases");
        private static readonly IntegerOrKey Indices = Of("indices");
        private static readonly IntegerOrKey AgeSamples = Of("ages");
        private static readonly IntegerOrKey LengthSamples = Of("lengths");

        public static SourceLastYears Read(ConfigReader table) =>
            new(table.Read(Releases), table.Read(Indices), table.Read(AgeSamples), table.Read(LengthSamples));

        private static IntegerOrKey Of(string source) =>
            IntegerOrKey.YearOrAuto(source, $"last year of {source} that is used; auto is last_year");
    }
}
