using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Reads the kinds of <c>assessment</c> that give each region its own estimate.</summary>
internal static class RegionalAssessmentKeys
{
    private static readonly Interval Sds = new(1e-3, 10);

    public static MeanCatch ReadMeanCatch(ConfigReader table) =>
        new(table.Integer("years", 20, 1, Limits.Years, "the last real years, whose catches are averaged"));

    public static SurveySlope ReadSurveySlope(ConfigReader table) =>
        new(
            new(
                table.Integer(
                    "years",
                    11,
                    1,
                    Limits.Years,
                    "the last real years, whose mean catch is scaled by the surveys' trend"
                )
            ),
            table.Integer(
                "values",
                5,
                2,
                Limits.Years,
                "the latest values of each index, which give its trend"
            )
        );

    public static DelayDifferenceSettings ReadDelayDifference(ConfigReader table, StockKeys stock)
    {
        var usual = new DelayDifferenceSettings();
        Grouping areas = table.Choice<Grouping>(
            "areas",
            usual.Areas,
            "the assessment's areas: the operating model's, the regions, or one"
        );
        Grouping stocks = table.Choice<Grouping>(
            "stocks",
            areas,
            "its stocks, likewise; by default as its areas"
        );
        if (stocks < areas)
            throw table.Error(
                "stocks",
                "an area of the assessment cannot hold several stocks. Divide them no more finely than areas."
            );
        DelayDifferenceSettings settings = new()
        {
            Areas = areas,
            Stocks = stocks,
            Movement = table.Flag(
                "movement",
                usual.Movement,
                "whether fish move among its areas, at the rates of the data"
            ),
            Indices = table.Has("indices")
                ?
                [
                    .. table
                        .Texts(
                            "indices",
                            null,
                            "the indices to fit; by default those with a value in the last real year"
                        )
                        .Distinct(),
                ]
                : null,
            RecruitAge = table.Integer(
                "recruit_age",
                usual.RecruitAge,
                1,
                Limits.Years,
                "recruits weigh as much as females of this age"
            ),
            InitialRate = table.Number(
                "initial_rate",
                usual.InitialRate,
                new(0, 0.5),
                "the harvest rate of the first year's equilibrium"
            ),
            SigmaR = table.Number("sigma_R", usual.SigmaR, Sds, "sd of ln recruitment about the curve"),
            ScaleSd = table.Number("log_R0_sd", usual.ScaleSd, Sds, "sd of the prior on each stock's ln R0"),
            ShareSd = table.Number(
                "share_sd",
                usual.ShareSd,
                Sds,
                "sd of the prior on the log odds of recruiting to one area and not another"
            ),
            CatchabilitySd = table.NumberOr(
                "q_sd",
                "fixed",
                null,
                Sds,
                "sd of the prior on each ln q; \"fixed\" holds every q at 1"
            ),
            MeanRecruitsFrom = table.IntegerOr(
                "mean_recruits_from",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "the first year of the mean recruitment in B40; \"auto\" is the first with an index"
            ),
        };
        stock.Require(table, "recruit_age", "initial_rate", "sigma_R");
        return settings;
    }
}
