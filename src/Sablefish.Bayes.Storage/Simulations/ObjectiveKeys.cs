using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>An age-structured model's keys of <c>[objectives]</c>.</summary>
internal static class ObjectiveKeys
{
    public static FisheryObjectives Read(ConfigReader table, double? usualViableTonnes)
    {
        var usual = new FisheryObjectives();
        double limit = table.Number(
            "limit",
            usual.Limit,
            Interval.Positive,
            "objective 1: the limit reference point, as a share of Bmsy"
        );
        return new()
        {
            Limit = limit,
            LimitProbability = table.Number(
                "limit_probability",
                usual.LimitProbability,
                Interval.Unit,
                "objective 1: the share of years to be above the limit"
            ),
            UpperReference = table.Number(
                "upper_reference",
                usual.UpperReference,
                Interval.Above(limit),
                "objectives 2 and 3: the upper stock reference, as a share of Bmsy"
            ),
            DeclineYears = table.Integer(
                "decline_years",
                usual.DeclineYears,
                2,
                Limits.Years,
                "objective 2: the years over which decline is judged"
            ),
            DeclineAtLimit = table.Number(
                "decline_at_limit",
                usual.DeclineAtLimit,
                Interval.Unit,
                "objective 2: the tolerated probability of decline from the limit"
            ),
            DeclineAtUpper = table.Number(
                "decline_at_upper",
                usual.DeclineAtUpper,
                Interval.Unit,
                "objective 2: the tolerated probability of decline from the upper reference"
            ),
            TargetYear = table.IntegerOr(
                "target_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "objective 3: when the target is to be reached; auto is 30 years after the first projected; for your own stock, two generations after it"
            ),
            TargetProbability = table.Number(
                "target_probability",
                usual.TargetProbability,
                Interval.Unit,
                "objective 3: the probability of being at the target then"
            ),
            ViableTonnes = table.NumberOr(
                "viable_catch_t",
                "none",
                usualViableTonnes,
                Interval.NonNegative,
                "objective 4: the least viable yearly catch, t; none, as for your own stock, leaves that objective out"
            ),
            CatchYears = table.Integer(
                "catch_years",
                usual.CatchYears,
                1,
                Limits.Years,
                "objective 5: the first projected years, of the mean catch"
            ),
        };
    }
}
