using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[simulation]</c>.</summary>
internal static class FutureKeys
{
    public static Future Read(ConfigReader table, double? usualProxy)
    {
        var usual = new Future();
        return new()
        {
            Surveys = table.Has("surveys")
                ?
                [
                    .. table
                        .Texts(
                            "surveys",
                            null,
                            "the indices that go on every year, each at its last catchability; without it, those with the latest value"
                        )
                        .Distinct(),
                ]
                : null,
            SurveySd = table.NumberOr(
                "survey_sd",
                "fitted",
                usual.SurveySd,
                new(0, 5),
                "sd of ln index in the projection; fitted is each draw's own"
            ),
            SigmaR = table.NumberOr(
                "sigma_R",
                "model",
                usual.SigmaR,
                new(0, 5),
                "sd of ln recruitment in the projection"
            ),
            RandomRecentRecruits = table.Flag(
                "random_recent_recruits",
                usual.RandomRecentRecruits,
                "also vary the year classes after last_rec_year, which otherwise stay on the curve"
            ),
            MaxF = table.Number(
                "max_F",
                usual.MaxF,
                new(0, Future.HighestMaxF, OpenMin: true),
                "the highest fishing mortality of one fleet; for your own stock, at least twice its Fmsy and its highest F"
            ),
            LostYieldFrom = table.IntegerOr(
                "lost_yield_from",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "first year of the total of yield lost to release mortality; auto is the first of the data"
            ),
            ProxySpr = table.NumberOr(
                "proxy_spr",
                "none",
                usualProxy,
                Interval.Between(0, 1),
                "the equilibrium at this share of unfished spawning biomass per recruit takes the place of MSY; needed without a recruitment curve"
            ),
            Departures = ScenarioKeys.ReadDepartures(table),
            Regulations = ScenarioKeys.ReadRegulations(table),
            ProjectedReferencePoints =
                table.Word(
                    "reference_points",
                    "fitted",
                    ["fitted", "projected"],
                    "projected finds MSY again, with the projection's size limit, fleets and mortality"
                ) == "projected",
        };
    }
}
