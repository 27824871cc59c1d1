using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The schema of <c>[model]</c> in the <c>nsei</c> family.</summary>
internal static class NseiKeys
{
    private static readonly NseiSettings Usual = new();

    public static NseiSettings Read(ConfigReader model, Func<NseiData> data)
    {
        ConfigReader timing = model.Table("timing"),
            weights = model.Table("weights"),
            dropped = model.Table("drop_index_years");
        foreach (string key in (string[])["previous_abc_lb", "procedure", "cap"])
            model.Hint(key, "It belongs under [abc].");
        NseiSettings settings = new()
        {
            Preset = model.Choice<NseiPreset>(
                "preset",
                Usual.Preset,
                "published is the paper's objective, which has only a mode"
            ),
            LastYear = model.IntegerOr(
                "last_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "later data are dropped, leaving at least 16 years; auto is the last year of the catch"
            ),
            M = model.Number("M", Usual.M, new(0, 5, OpenMin: true), "natural mortality, per year"),
            EstimateM = model.Flag(
                "estimate_M",
                Usual.EstimateM,
                "estimate natural mortality, under priors.log_M"
            ),
            SigmaR = model.NumberOr(
                "sigma_R",
                "estimated",
                Usual.SigmaR,
                new(NseiParts.LeastSigma, 10),
                "sd of ln recruitment"
            ),
            DiscardMortality = model.Number(
                "discard_mortality",
                Usual.DiscardMortality,
                Interval.Unit,
                "share of released fish that die"
            ),
            Age50Shift = model.Number(
                "age50_shift",
                Usual.Age50Shift,
                new(-Limits.Ages, Limits.Ages),
                "years added to every selectivity's age50"
            ),
            SmallConstant = model.Number(
                "small_constant",
                Usual.SmallConstant,
                Interval.Between(0, 0.1),
                "added to observations and predictions before taking logarithms"
            ),
            CatchEquation = model.Choice<NseiCatchEquation>(
                "catch_equation",
                Usual.CatchEquation,
                "paper counts retention twice, as published; with balanced, landings and dead releases add up to the deaths"
            ),
            Exploitable = model.Choice<NseiExploitable>(
                "exploitable",
                Usual.Exploitable,
                "the fish that the fishery and mark-recapture indices count: all that are selected, or only those that would be kept"
            ),
            AgeLikelihood = model.Choice<AgeLikelihood>(
                "age_likelihood",
                Usual.AgeLikelihood,
                "the Dirichlet-multinomial estimates each fleet's effective sample size"
            ),
            SprUnfished = model.Choice<SprUnfished>(
                "spr_unfished",
                Usual.SprUnfished,
                "terminal keeps the last year's mortality before spawning in the unfished SPR; auto is that only in the published preset"
            ),
            Timing = new(
                timing.Number(
                    "spawning",
                    Usual.Timing.Spawning,
                    Interval.Unit,
                    "fraction of the year gone at spawning"
                ),
                timing.Number(
                    "survey",
                    Usual.Timing.Survey,
                    Interval.Unit,
                    "fraction of the year gone at the survey"
                ),
                timing.Number(
                    "fishery",
                    Usual.Timing.Fishery,
                    Interval.Unit,
                    "fraction of the year gone at the fishery"
                )
            ),
            Weights = NseiSettings.Components.ToDictionary(
                name => name,
                name =>
                    weights.Number(name, 1, Interval.NonNegative, "multiplies this component's likelihood")
            ),
            DroppedIndices =
            [
                .. NseiFleets.All.SelectMany(fleet =>
                    ReadYears(dropped, fleet).Select(year => (fleet, year))
                ),
            ],
            Fixed = model.FixedParameters(),
        };
        return settings with
        {
            Priors = ReadPriors(model.Table("priors"), settings.M),
            IsSablefish = NseiStock.Require(model, data),
        };
    }

    private static IEnumerable<int> ReadYears(ConfigReader table, string key) =>
        table
            .Numbers(key, [], new(Limits.EarliestYear, Limits.LatestYear), "years of this index to leave out")
            .Select(year =>
                double.IsInteger(year)
                    ? (int)year
                    : throw table.Error(key, $"{Spelling.Number(year)} is not a year.")
            );

    private static NseiPriors ReadPriors(ConfigReader priors, double m)
    {
        NseiPriors usual = Usual.Priors;
        NormalPrior Normal(string key, NormalPrior fallback, string description) =>
            priors.Prior(key, fallback, Interval.Any, $"{description}; it must be normal") as NormalPrior
            ?? throw priors.Error(
                key,
                "this parameter is a logarithm, and takes a normal prior. To hold it at a value, name it in model.fixed."
            );
        NseiPriors read = new()
        {
            LogQFishery = Normal("log_q_fishery", usual.LogQFishery, "ln catchability of the fishery"),
            LogQSurvey = Normal("log_q_survey", usual.LogQSurvey, "ln catchability of the survey"),
            LogQMarkRecapture = Normal(
                "log_q_mark_recapture",
                usual.LogQMarkRecapture,
                "ln catchability of the mark-recapture estimate"
            ),
            LogRMean = Normal("log_R_mean", usual.LogRMean, "ln mean recruitment"),
            LogNInit = Normal("log_N_init", usual.LogNInit, "ln mean recruitment before the first year"),
            LogFMean = Normal("log_F_mean", usual.LogFMean, "ln typical fishing mortality"),
            FDeviation = Normal("F_dev", usual.FDeviation, "each yearly deviation of ln F"),
            LogSigmaR = Normal("log_sigma_R", usual.LogSigmaR, "ln sigma_R"),
            LogM = Normal(
                "log_M",
                usual.LogM with
                {
                    Mean = Math.Log(m),
                },
                "ln M, if it is estimated; the mean is ln of model.M unless it is given"
            ),
            LogTheta = Normal("log_theta", usual.LogTheta, "ln of the Dirichlet-multinomial's precision"),
        };
        // Written out, this default would outlast a case's change of M.
        priors.OmitIf(!priors.Keys.Contains("log_M"), "log_M");
        return read;
    }
}
