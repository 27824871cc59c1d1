using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The schema of <c>[model]</c> in the <c>spatial</c> family.</summary>
internal static class SpatialKeys
{
    private const string AllFleets = "all";
    private static readonly SpatialSettings Usual = new();
    private static readonly PaperDefaults Paper = new("sablefish", ["AK_FIX_W", "BC_TRAP", "WC_FIX"]);

    public static SpatialSettings Read(ConfigReader model, DataFolder folder)
    {
        ConfigReader priors = model.Table("priors");
        T Prior<T>(string key, T usual, Interval support, string kind, string description)
            where T : Prior =>
            priors.Prior(key, usual, support, description) as T
            ?? throw priors.Error(
                key,
                $"this takes a {kind} prior. To hold a parameter at a value, name it in model.fixed."
            );
        SpatialSettings settings = new()
        {
            LastYear = model.IntegerOr(
                "last_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "the last year fitted; auto is the last with both a catch and an index"
            ),
            PlusAge = model.Integer(
                "plus_age",
                Usual.PlusAge,
                2,
                Limits.Ages,
                "ages run from 0 to this plus group"
            ),
            LengthBins = model.Integer(
                "length_bins",
                Usual.LengthBins,
                2,
                Limits.LengthBins,
                "the number of bins, each 1 cm wide, from 0 cm"
            ),
            FirstMovingAge = model.Integer(
                "first_moving_age",
                Usual.FirstMovingAge,
                1,
                Limits.Ages,
                "younger fish stay where they recruited"
            ),
            MovementScale = model.Number(
                "movement_scale",
                Usual.MovementScale,
                Interval.Unit,
                "multiplies every chance of leaving an area"
            ),
            SigmaR = model.Number("sigma_R", Usual.SigmaR, new(0, 5, OpenMin: true), "sd of ln recruitment"),
            InitialDeviations = model.Integer(
                "initial_deviations",
                Usual.InitialDeviations,
                0,
                Limits.Ages,
                "how many of the first year's ages, from age 1, have a recruitment deviation"
            ),
            M = model.NumberOr(
                "M",
                "data",
                Usual.M,
                SpatialStructure.NaturalMortality,
                "natural mortality of every stock, per year; data takes each stock's own"
            ),
            EstimateM = model.Flag(
                "estimate_M",
                Usual.EstimateM,
                "true estimates each stock's M, with a prior centred on the input"
            ),
            EstimateSteepness = model.Flag(
                "estimate_h",
                Usual.EstimateSteepness,
                "true estimates each stock's steepness, under priors.h"
            ),
            EstimateSelectivity = model.Flag(
                "estimate_selectivity",
                Usual.EstimateSelectivity,
                "false holds every selectivity at its value in the data, whatever its prior_sd_log"
            ),
            HybridSteps = model.Integer(
                "hybrid_steps",
                Usual.HybridSteps,
                1,
                50,
                "how many times each year's F is tuned to the catches"
            ),
            MaxF = model.Number("max_F", Usual.MaxF, new(1, 10), "the cap on each fishery's F, per year"),
            IndexAddedSd = model.Number(
                "index_added_sd",
                Usual.IndexAddedSd,
                Interval.NonNegative,
                "added to the sd_log of each index"
            ),
            CatchSd = model.Number(
                "catch_sd",
                Usual.CatchSd,
                Interval.Positive,
                "sd of ln catch, which matters only where F nears its cap"
            ),
            AgeFleets =
                model.Texts(
                    "age_fleets",
                    [AllFleets],
                    "the fleets whose ages are fitted; all is every one that has ages"
                )
                    is var named
                && named is not [AllFleets]
                    ? named
                    : null,
            RecentYears = model.Integer(
                "recent_years",
                Usual.RecentYears,
                1,
                Limits.Years,
                "the last years, whose mean F is the pattern of fishing in MSY"
            ),
            LogR0Sd = priors.Number(
                "log_R0_sd",
                Usual.LogR0Sd,
                Interval.Positive,
                "sd of each stock's ln R0 about the value that s0_guess_t implies"
            ),
            LogMSd = priors.Number(
                "log_M_sd",
                Usual.LogMSd,
                Interval.Positive,
                "sd of each stock's ln M about the input, if it is estimated"
            ),
            LogQ = Prior<NormalPrior>(
                "log_q",
                Usual.LogQ,
                Interval.Any,
                "normal",
                "ln catchability of each index"
            ),
            LogTheta = Prior<NormalPrior>(
                "log_theta",
                Usual.LogTheta,
                Interval.Any,
                "normal",
                "ln of the precision of each fleet's ages"
            ),
            Steepness = Prior<BetaPrior>(
                "h",
                Usual.Steepness,
                Interval.Unit,
                "beta",
                "(h - 0.2) / 0.8, if steepness is estimated"
            ),
            Fixed = model.FixedParameters(),
        };

        List<string> missing =
        [
            .. OwnStockKeys.Missing(model, "", "sigma_R", "sd of ln recruitment"),
            .. OwnStockKeys.Missing(model, "", "first_moving_age", "the age from which fish move"),
            .. OwnStockKeys.Missing(
                model,
                "",
                "index_added_sd",
                "added to the sd_log of each index; 0 takes them as given"
            ),
            .. OwnStockKeys.Missing(
                priors,
                "priors.",
                "log_q",
                "a normal prior on ln of each index over its biomass in tonnes"
            ),
        ];
        if (settings.EstimateSteepness)
            missing.AddRange(OwnStockKeys.Missing(priors, "priors.", "h", "a beta prior on (h - 0.2) / 0.8"));
        Paper.Demand(model, folder, missing);

        // A case that estimates steepness would otherwise inherit the default as if it had been given.
        priors.OmitIf(!settings.EstimateSteepness && !priors.Keys.Contains("h"), "h");
        return settings;
    }
}
