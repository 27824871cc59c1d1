using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The keys of <c>[model]</c> in the <c>bc-2009</c> family.</summary>
internal static class Bc2009Keys
{
    private static readonly PaperDefaults Paper = new(
        OwnStockKeys.BcSablefish,
        ["trap", "foreign_longline", "longline", "trawl"]
    );
    private static readonly Bc2009Settings Usual = new([]);

    public static readonly WordKey Stock = ModelKeys.Stock(OwnStockKeys.BcSablefish);
    private static readonly IntegerKey Ages = ModelKeys.Ages with { Default = Usual.Ages };
    private static readonly IntegerKey FirstSampledAge = new(
        "first_sampled_age",
        Usual.FirstSampledAge,
        1,
        Limits.Ages,
        "younger fish are left out of the age samples"
    );
    private static readonly NumberKey M = ModelKeys.M with { Default = Usual.M };
    private static readonly NumberKey Linf = ModelKeys.Linf with { Default = Usual.Linf };
    private static readonly NumberKey K = ModelKeys.K with { Default = Usual.K };
    private static readonly NumberKey L1 = ModelKeys.L1 with { Default = Usual.L1 };
    private static readonly NumberKey LogC1 = new(
        "log_c1",
        Usual.LogWeightScale,
        new(-100, 0),
        "weight in tonnes is exp(log_c1) L^c2, with L in mm"
    );
    private static readonly NumberKey C2 = ModelKeys.C2 with { Default = Usual.WeightPower };
    private static readonly NumberKey A50 = ModelKeys.A50 with
    {
        Default = Usual.MaturityAge50,
        Range = Interval.Positive,
    };
    private static readonly NumberKey MaturityPower = new(
        "maturity_power",
        Usual.MaturityPower,
        new(0, 100, OpenMin: true),
        "maturity is 1 / (1 + (a50 / age)^this)"
    );
    private static readonly NumberKey SigmaR = ModelKeys.SigmaR with
    {
        Default = Usual.SigmaR,
        Range = new(0, 5, OpenMin: true),
    };
    private static readonly NumberKey Gamma = new(
        "gamma",
        Usual.Autocorrelation,
        Interval.Between(-1, 1),
        "autocorrelation of ln recruitment, in the fit and the projection"
    );
    private static readonly ChoiceKey<CatchSplit> Removal = new(
        "removal",
        Usual.CatchSplit,
        "by_numbers divides the catch's weight among ages by their numbers, as the paper prints it"
    );
    private static readonly NumberKey MaxHarvest = new(
        "max_harvest",
        Usual.MaxHarvest,
        Interval.Between(0, 1),
        "the most of one age that a year's catch can take"
    );
    private static readonly NumberKey AgeWeight = new(
        "age_weight",
        Usual.AgeWeight,
        Interval.NonNegative,
        "multiplies the likelihood of the ages"
    );
    private static readonly TextKey ReferenceFleet = new(
        "reference_fleet",
        null,
        "harvest rates are shares of its vulnerable biomass"
    )
    {
        DefaultNote = "the first fleet",
    };
    private static readonly NumberOrKey PerfectRate = new(
        "perfect_rate",
        "Umsy",
        null,
        Interval.Unit,
        "the harvest rate that perfect information takes for Umsy"
    );
    private static readonly TableKey Depletion = new(
        "depletion",
        Key.In(typeof(OfDepletion)),
        "holds B/B0 of one year near a value"
    )
    {
        IsInline = true,
        IsOptional = true,
    };
    private static readonly TableKey Priors = new("priors", Key.In(typeof(OfPriors)));
    public static readonly Key[] Others =
    [
        PartKeys.Recruitment,
        ModelKeys.LastYear,
        ModelKeys.Fixed,
        Bc2009FleetKeys.Fleets,
    ];

    public static Bc2009Settings Read(ConfigReader model, DataFolder folder)
    {
        Bc2009Fleet[] fleets = Bc2009FleetKeys.ReadAll(model);
        ConfigReader priors = model.Table(Priors);
        Paper.Demand(
            model,
            folder,
            [
                .. OwnStockKeys.Missing(
                    model,
                    Ages,
                    FirstSampledAge,
                    M,
                    Linf,
                    K,
                    L1,
                    LogC1,
                    C2,
                    A50,
                    MaturityPower,
                    SigmaR
                ),
                .. OwnStockKeys.Missing(priors, OfPriors.Steepness),
            ]
        );
        foreach (Key key in Priors.Keys)
            model.Hint(
                key.Name,
                $"Write it as priors.{key.Name} = {{ kind = \"fixed\", value = ... }}, or give another kind of prior."
            );

        string[] names = [.. fleets.Select(fleet => fleet.Name)];
        int ages = model.Read(Ages);
        double length1 = model.Read(L1);
        StockRecruitShape curve = model.RecruitmentCurve(Usual.RecruitmentCurve, needsMsy: true);
        return new(fleets)
        {
            Ages = ages,
            L1 = length1,
            Linf = model.Read(Linf with { Range = Interval.Above(length1) }),
            K = model.Read(K),
            LogWeightScale = model.Read(LogC1),
            WeightPower = model.Read(C2),
            MaturityAge50 = model.Read(A50),
            MaturityPower = model.Read(MaturityPower),
            M = model.Read(M),
            SigmaR = model.Read(SigmaR),
            Autocorrelation = model.Read(Gamma),
            CatchSplit = model.Read(Removal),
            MaxHarvest = model.Read(MaxHarvest),
            FirstSampledAge = model.Read(FirstSampledAge with { Max = ages - 1 }),
            AgeWeight = model.Read(AgeWeight),
            ReferenceFleet = Array.IndexOf(
                names,
                model.Read(ReferenceFleet with { Default = names[0] }, among: names)
            ),
            PerfectRate = model.Read(PerfectRate),
            LastYear = model.Read(ModelKeys.LastYear),
            Depletion = model.Has(Depletion) ? OfDepletion.Read(model.Table(Depletion)) : null,
            B0 = priors.Read(OfPriors.B0),
            RecruitmentCurve = curve,
            Steepness = priors.Steepness(curve, Usual.Steepness)!,
            Choices = new() { Held = model.FixedParameters(), Priors = priors.FurtherPriors() },
        };
    }

    private static class OfPriors
    {
        public static readonly PriorKey B0 = new(
            "B0",
            Usual.B0,
            Interval.Positive,
            "unfished spawning biomass, t"
        );
        public static readonly PriorKey Steepness = ModelKeys.Steepness with { Default = Usual.Steepness };
        public static readonly PriorKey Any = PartKeys.AnyPrior;
    }

    private static class OfDepletion
    {
        private static readonly IntegerKey Year = IntegerKey.Year("year", "the year held");
        private static readonly NumberKey Value = new(
            "value",
            null,
            Interval.Positive,
            "spawning biomass over B0"
        );
        private static readonly NumberKey Sd = new(
            "sd",
            0.01,
            Interval.Positive,
            "sd of the logarithm of that ratio"
        );

        public static DepletionTarget Read(ConfigReader table) =>
            new(table.Read(Year), table.Read(Value), table.Read(Sd));
    }
}
