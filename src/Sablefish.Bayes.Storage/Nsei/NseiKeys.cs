using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The keys of <c>[model]</c> in the <c>nsei</c> family.</summary>
internal static class NseiKeys
{
    private static readonly NseiSettings Usual = new();

    public static readonly WordKey Stock = ModelKeys.Stock(NseiStock.Sablefish);
    public static readonly ChoiceKey<NseiPreset> Preset = new(
        "preset",
        Usual.Preset,
        "published is the paper's objective, which has only a mode"
    );
    public static readonly IntegerOrKey LastYear = ModelKeys.LastYear;
    public static readonly NumberKey M = ModelKeys.M with { Default = Usual.M };
    public static readonly FlagKey EstimateM = ModelKeys.EstimateM;
    public static readonly NumberOrKey SigmaR = new(
        "sigma_R",
        "estimated",
        null,
        new(NseiParts.LeastSigma, 10),
        ModelKeys.SigmaR.Meaning
    );
    public static readonly NumberKey DiscardMortality = new(
        "discard_mortality",
        Usual.DiscardMortality,
        Interval.Unit,
        "share of released fish that die"
    );
    public static readonly NumberKey Age50Shift = new(
        "age50_shift",
        0,
        new(-Limits.Ages, Limits.Ages),
        "years added to every age50 of the selectivity table"
    );
    public static readonly NumberKey SmallConstant = new(
        "small_constant",
        Usual.SmallConstant,
        Interval.Between(0, 0.1),
        "added to observations and predictions before taking logarithms"
    );
    public static readonly ChoiceKey<NseiCatchEquation> CatchEquation = new(
        "catch_equation",
        Usual.CatchEquation,
        "paper counts retention twice, as published; with balanced, landings and dead releases add up to the deaths"
    );
    public static readonly ChoiceKey<NseiExploitable> Exploitable = new(
        "exploitable",
        Usual.Exploitable,
        "the fish that the fishery and mark-recapture indices count: all that are selected, or only those that would be kept"
    );
    public static readonly ChoiceKey<SprUnfished> Spr = new(
        "spr_unfished",
        Usual.SprUnfished,
        "terminal keeps the last year's mortality before spawning in the unfished SPR; auto is that only in the published preset"
    );
    public static readonly WordKey Recruitment = PartKeys.Recruitment with
    {
        Default = Usual.RecruitmentCurve.Name,
    };

    // The precision of the ages has its prior in priors.log_theta.
    public static readonly IEnumerable<Key> Likelihoods = CompositionKeys
        .Of("age", CountsAsRead.Multinomial)
        .Where(key => key.Name != "age_theta")
        .Concat(CompositionKeys.Of("length", CountsAsRead.Multinomial));
    public static readonly TableKey TimingTable = new("timing", Key.In(typeof(Timing)));
    public static readonly TableKey Weights = new(
        "weights",
        [
            .. NseiSettings.Components.Select(name => new NumberKey(
                name,
                1,
                Interval.NonNegative,
                "multiplies this component's likelihood"
            )),
        ]
    );
    public static readonly TableKey Dropped = new(
        "drop_index_years",
        [
            .. NseiFleets.All.Select(fleet => new IntegersKey(
                fleet,
                [],
                Limits.EarliestYear,
                Limits.LatestYear,
                "years of this index to leave out"
            )),
        ]
    );
    public static readonly TableKey Fleets = new(
        "fleets",
        [
            .. NseiFleets.Sampled.Select(fleet => new TableKey(
                fleet,
                [SelectivityKeys.Group],
                "a curve for both sexes, in place of the selectivity table's"
            )),
        ]
    );
    public static readonly TableKey PriorsTable = new("priors", Key.In(typeof(Priors)));
    public static readonly TableKey Fixed = ModelKeys.Fixed;

    public static NseiSettings Read(ConfigReader model, Func<NseiData> data)
    {
        foreach (string key in (string[])["previous_abc_lb", "procedure", "cap"])
            model.Hint(key, "It belongs under [abc].");
        ConfigReader timing = model.Table(TimingTable);
        ConfigReader weights = model.Table(Weights);
        ConfigReader dropped = model.Table(Dropped);
        NseiSettings settings = new()
        {
            Preset = model.Read(Preset),
            LastYear = model.Read(LastYear),
            M = model.Read(M),
            EstimateM = model.Read(EstimateM),
            SigmaR = model.Read(SigmaR),
            RecruitmentCurve = model.RecruitmentCurve(Usual.RecruitmentCurve, needsMsy: false),
            DiscardMortality = model.Read(DiscardMortality),
            Age50Shift = model.Read(Age50Shift),
            SmallConstant = model.Read(SmallConstant),
            CatchEquation = model.Read(CatchEquation),
            Exploitable = model.Read(Exploitable),
            AgeLikelihood = model.Composition(
                "age",
                CountsAsRead.Multinomial,
                CountsAsRead.Multinomial,
                CountsAsRead.DirichletMultinomial
            ),
            LengthLikelihood = model.Composition(
                "length",
                CountsAsRead.Multinomial,
                CountsAsRead.Multinomial
            ),
            SprUnfished = model.Read(Spr),
            Timing = new(
                timing.Read(Timing.Spawning),
                timing.Read(Timing.Survey),
                timing.Read(Timing.Fishery)
            ),
            Weights = Weights.Keys.Cast<NumberKey>().ToDictionary(key => key.Name, weights.Read),
            DroppedIndices =
            [
                .. Dropped.Keys.Cast<IntegersKey>().SelectMany(dropped.Read, (key, year) => (key.Name, year)),
            ],
            Selectivities = model.Has(Fleets) ? ReadSelectivities(model.Table(Fleets)) : Usual.Selectivities,
            Fixed = model.FixedParameters(),
        };
        return Priors.Read(model.Table(PriorsTable), settings) with
        {
            IsSablefish = NseiStock.Require(model, data),
        };
    }

    private static Dictionary<string, SelectivityChoice> ReadSelectivities(ConfigReader fleets) =>
        Fleets
            .Keys.Cast<TableKey>()
            .Where(fleets.Has)
            .ToDictionary(key => key.Name, key => fleets.Table(key).Selectivity(usual: null));

    internal static class Timing
    {
        public static readonly NumberKey Spawning = Of("spawning", Usual.Timing.Spawning, "spawning");
        public static readonly NumberKey Survey = Of("survey", Usual.Timing.Survey, "the survey");
        public static readonly NumberKey Fishery = Of("fishery", Usual.Timing.Fishery, "the fishery");

        private static NumberKey Of(string name, double usual, string when) =>
            new(name, usual, Interval.Unit, $"fraction of the year gone at {when}");
    }

    internal static class Priors
    {
        public static readonly PriorKey LogQFishery = Of(
            "log_q_fishery",
            Usual.Priors.LogQFishery,
            "ln of the fishery's index for each kg of fish"
        );
        public static readonly PriorKey LogQSurvey = Of(
            "log_q_survey",
            Usual.Priors.LogQSurvey,
            "ln of the survey's index for each fish"
        );
        public static readonly PriorKey LogQMarkRecapture = Of(
            "log_q_mark_recapture",
            Usual.Priors.LogQMarkRecapture,
            "ln catchability of the mark-recapture estimate"
        );
        public static readonly PriorKey LogRMean = Of(
            "log_R_mean",
            Usual.Priors.LogRMean,
            "ln mean recruitment, in fish"
        );
        public static readonly PriorKey LogNInit = Of(
            "log_N_init",
            Usual.Priors.LogNInit,
            "ln mean recruitment before the first year"
        );
        public static readonly PriorKey LogFMean = Of(
            "log_F_mean",
            Usual.Priors.LogFMean,
            "ln typical fishing mortality"
        );
        public static readonly PriorKey FDeviation = new(
            "F_dev",
            Usual.Priors.FDeviation,
            Interval.Any,
            "each yearly deviation of ln F"
        );
        public static readonly PriorKey LogSigmaR = Of("log_sigma_R", Usual.Priors.LogSigmaR, "ln sigma_R");
        public static readonly PriorKey LogM = Of("log_M", Usual.Priors.LogM, "ln M, if it is estimated") with
        {
            DefaultNote = "normal about ln of model.M, with sd 0.1",
        };
        public static readonly PriorKey LogTheta = Of(
            "log_theta",
            Usual.Priors.LogTheta,
            "ln of the Dirichlet-multinomial's precision for ages"
        );

        public static readonly PriorKey Steepness = ModelKeys.Steepness with
        {
            IsOptional = true,
            DefaultNote = "required with a recruitment curve",
        };
        public static readonly PriorKey Any = PartKeys.AnyPrior;

        public static NseiSettings Read(ConfigReader table, NseiSettings settings)
        {
            NormalPrior Normal(PriorKey key) =>
                table.Read(key) as NormalPrior
                ?? throw table.ErrorAt(
                    key,
                    "this parameter is a logarithm, and takes a normal prior. To hold it at a value, name it in model.fixed. "
                        + "For any other prior, name the parameter without its log_."
                );
            Prior ofF = table.Read(FDeviation);
            NseiPriors own = new()
            {
                LogQFishery = Normal(LogQFishery),
                LogQSurvey = Normal(LogQSurvey),
                LogQMarkRecapture = Normal(LogQMarkRecapture),
                LogRMean = Normal(LogRMean),
                LogNInit = Normal(LogNInit),
                LogFMean = Normal(LogFMean),
                LogSigmaR = Normal(LogSigmaR),
                LogM = Normal(LogM with { Default = Usual.Priors.LogM with { Mean = Math.Log(settings.M) } }),
                LogTheta = Normal(LogTheta),
                FDeviation = ofF as NormalPrior ?? Usual.Priors.FDeviation,
                Steepness = table.Steepness(settings.RecruitmentCurve, usual: null),
            };
            table.Implied(LogM);
            if (!settings.EstimateM)
                table.NotUsed(LogM);
            if (settings.SigmaR is not null)
                table.NotUsed(LogSigmaR);
            if (settings.AgeLikelihood.Kind != CountsAsRead.DirichletMultinomial)
                table.NotUsed(LogTheta);

            // The model checks that any other kind of prior suits a deviation.
            Dictionary<string, Prior> further = table.FurtherPriors();
            if (ofF is not NormalPrior)
                further[FDeviation.Name] = ofF;
            return settings with { Priors = own, FurtherPriors = further };
        }

        private static PriorKey Of(string name, NormalPrior usual, string meaning) =>
            new(name, usual, Interval.Any, $"{meaning}; it must be normal");
    }
}
