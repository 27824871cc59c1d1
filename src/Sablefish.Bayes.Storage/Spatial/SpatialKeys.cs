using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The keys of <c>[model]</c> in the <c>spatial</c> family.</summary>
internal static class SpatialKeys
{
    private const string AllFleets = "all";

    private static readonly SpatialSettings Usual = new();
    private static readonly PaperDefaults Paper = new("sablefish", ["AK_FIX_W", "BC_TRAP", "WC_FIX"]);

    public static readonly WordKey Stock = ModelKeys.Stock(Paper.Stock);
    private static readonly IntegerOrKey LastYear = ModelKeys.LastYear with
    {
        DefaultNote = "the last with both a catch and an index",
    };
    private static readonly IntegerKey PlusAge = new(
        "plus_age",
        Usual.PlusAge,
        2,
        Limits.Ages,
        "ages run from 0 to this plus group"
    );
    private static readonly IntegerKey LengthBins = new(
        "length_bins",
        Usual.LengthBins,
        2,
        Limits.LengthBins,
        "the number of bins, each 1 cm wide, from 0 cm"
    );
    private static readonly IntegerKey FirstMovingAge = new(
        "first_moving_age",
        Usual.FirstMovingAge,
        1,
        Limits.Ages,
        "the age from which fish move"
    );
    private static readonly NumberKey MovementScale = new(
        "movement_scale",
        Usual.MovementScale,
        Interval.Unit,
        "multiplies every chance of leaving an area"
    );
    private static readonly NumberKey SigmaR = ModelKeys.SigmaR with
    {
        Default = Usual.SigmaR,
        Range = new(0, 5, OpenMin: true),
    };
    private static readonly IntegerKey InitialDeviations = new(
        "initial_deviations",
        Usual.InitialDeviations,
        0,
        Limits.Ages,
        "how many of the first year's ages, from age 1, have a recruitment deviation"
    );
    private static readonly NumberOrKey M = new(
        "M",
        "data",
        Usual.M,
        SpatialStructure.NaturalMortality,
        "natural mortality of every stock, per year; data takes each stock's own"
    );
    private static readonly FlagKey EstimateM = ModelKeys.EstimateM;
    private static readonly FlagKey EstimateSteepness = new(
        "estimate_h",
        Usual.EstimateSteepness,
        "true estimates each stock's steepness, under priors.h"
    );
    private static readonly FlagKey EstimateSelectivity = new(
        "estimate_selectivity",
        Usual.EstimateSelectivity,
        "false holds every selectivity at its value in the data, whatever its prior_sd_log"
    );
    private static readonly IntegerKey HybridSteps = new(
        "hybrid_steps",
        Usual.HybridSteps,
        1,
        50,
        "how many times each year's F is tuned to the catches"
    );
    private static readonly NumberKey MaxF = new(
        "max_F",
        Usual.MaxF,
        new(1, 10),
        "the cap on each fishery's F, per year"
    );
    private static readonly NumberKey IndexAddedSd = new(
        "index_added_sd",
        Usual.IndexAddedSd,
        Interval.NonNegative,
        "added to the sd_log of each index; 0 takes them as given"
    );
    private static readonly NumberKey CatchSd = new(
        "catch_sd",
        Usual.CatchSd,
        Interval.Positive,
        "sd of ln catch, which matters only where F nears its cap"
    );
    private static readonly TextsKey AgeFleets = new(
        "age_fleets",
        [AllFleets],
        "the fleets whose ages are fitted; all is every one that has ages"
    );
    private static readonly WordKey AgeLikelihood = new(
        "age_likelihood",
        Usual.AgeLikelihood.Name,
        [.. Counting.Select(kind => kind.Name)],
        "the distribution of the age samples"
    );
    private static readonly IntegerKey RecentYears = new(
        "recent_years",
        Usual.RecentYears,
        1,
        Limits.Years,
        "the last years, whose mean F is the pattern of fishing in MSY"
    );
    private static readonly TableKey Priors = new("priors", Key.In(typeof(OfPriors)));
    public static readonly TableKey Fixed = ModelKeys.Fixed;

    /// <summary>The samples all have sizes, and their parameters have no keys but their names.</summary>
    private static IEnumerable<CompositionKind> Counting =>
        CompositionKind.All.Where(kind =>
            kind.CountsFish && kind.Slots.All(slot => slot.Default is not null)
        );

    public static SpatialSettings Read(ConfigReader model, DataFolder folder)
    {
        ConfigReader priors = model.Table(Priors);
        T Prior<T>(PriorKey key)
            where T : Prior =>
            priors.Read(key) as T
            ?? throw priors.ErrorAt(
                key,
                $"this takes a {PriorKeys.KindOf(key.Default)} prior. To give one parameter another, or a fixed value, use its own name, such as priors.q_FLEET or priors.h_STOCK."
            );

        IReadOnlyList<string> aged = model.Read(AgeFleets);
        string likelihood = model.Read(
            AgeLikelihood with
            {
                Words = [.. Counting.Select(kind => kind.Name)],
            }
        );
        SpatialSettings settings = new()
        {
            LastYear = model.Read(LastYear),
            PlusAge = model.Read(PlusAge),
            LengthBins = model.Read(LengthBins),
            FirstMovingAge = model.Read(FirstMovingAge),
            MovementScale = model.Read(MovementScale),
            SigmaR = model.Read(SigmaR),
            InitialDeviations = model.Read(InitialDeviations),
            M = model.Read(M),
            EstimateM = model.Read(EstimateM),
            EstimateSteepness = model.Read(EstimateSteepness),
            EstimateSelectivity = model.Read(EstimateSelectivity),
            HybridSteps = model.Read(HybridSteps),
            MaxF = model.Read(MaxF),
            IndexAddedSd = model.Read(IndexAddedSd),
            CatchSd = model.Read(CatchSd),
            AgeFleets = aged is [AllFleets] ? null : aged,
            AgeLikelihood = Counting.First(kind => kind.Name == likelihood),
            RecentYears = model.Read(RecentYears),
            LogR0Sd = priors.Read(OfPriors.LogR0Sd),
            LogMSd = priors.Read(OfPriors.LogMSd),
            LogQ = Prior<NormalPrior>(OfPriors.LogQ),
            LogTheta = Prior<NormalPrior>(OfPriors.LogTheta),
            Steepness = Prior<BetaPrior>(OfPriors.Steepness),
            Priors = priors.FurtherPriors(),
            Fixed = model.FixedParameters(),
        };

        Key[] ofStock = settings.EstimateSteepness ? [OfPriors.LogQ, OfPriors.Steepness] : [OfPriors.LogQ];
        Paper.Demand(
            model,
            folder,
            [
                .. OwnStockKeys.Missing(model, SigmaR, FirstMovingAge, IndexAddedSd),
                .. OwnStockKeys.Missing(priors, ofStock),
            ]
        );
        if (!settings.EstimateM)
            priors.NotUsed(OfPriors.LogMSd);
        if (!settings.EstimateSteepness)
        {
            // A case that estimates steepness must not inherit the default as if it had been given.
            priors.Implied(OfPriors.Steepness);
            priors.NotUsed(OfPriors.Steepness);
        }

        return settings;
    }

    private static class OfPriors
    {
        public static readonly NumberKey LogR0Sd = new(
            "log_R0_sd",
            Usual.LogR0Sd,
            Interval.Positive,
            "sd of each stock's ln R0 about the value that s0_guess_t implies"
        );
        public static readonly NumberKey LogMSd = new(
            "log_M_sd",
            Usual.LogMSd,
            Interval.Positive,
            "sd of each stock's ln M about the input, if it is estimated"
        );
        public static readonly PriorKey LogQ = new(
            "log_q",
            Usual.LogQ,
            Interval.Any,
            "ln of each index over its biomass in tonnes; it must be normal"
        );
        public static readonly PriorKey LogTheta = new(
            "log_theta",
            Usual.LogTheta,
            Interval.Any,
            "ln of the precision of each fleet's ages; it must be normal"
        );
        public static readonly PriorKey Steepness = new(
            "h",
            Usual.Steepness,
            Interval.Unit,
            "(h - 0.2) / 0.8, if steepness is estimated; it must be beta"
        );
        public static readonly PriorKey Any = PartKeys.AnyPrior;
    }
}
