using System.Text.RegularExpressions;
using Sablefish.Bayes.Simulation.Performance;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>What each column of a simulation's tables measures.</summary>
internal static class StatisticMeanings
{
    private const string Variation =
        "average annual variation: the changes in landings from year to year, summed, as a share of all the landings.";

    // By the start of the statistic's name. The first that fits counts.
    private static readonly (string Start, string Meaning)[] Meanings =
    [
        (
            "p_above_limit",
            "the share of projected years in which spawning biomass (B) is above the limit reference point."
        ),
        (
            "p_decline",
            "the share of replicates in which spawning biomass ends the objective's years lower than it began them."
        ),
        (
            "p_at_target",
            "the share of replicates in which spawning biomass is at or above its target in that year."
        ),
        (
            "p_catch_above",
            "the share of projected years in which landings are above the least that keeps the fishery viable."
        ),
        ("p_change_below", "the share of years in which the catch changes by less than this."),
        ("p_above", "the share of years in which spawning biomass is above this level."),
        ("mean_catch_t", "a replicate's mean yearly landings over the years judged."),
        (
            "mean_unviable_catch_t",
            "mean landings in the years that fall short of the viable level. Empty if no year does."
        ),
        ("mean_length", "the mean length of the fish."),
        (@"mean_\w+_cpue", "the mean of this index of catch per unit of effort."),
        ("aav|rank_aav", Variation),
        (@"catch_\d{4}_t", "the landings of the first projected year."),
        ("catch_5pct_t", "the landings that a replicate falls below in one year of twenty."),
        ("catch_|total_catch", "landings, summed over these years."),
        (@"B\d{4}_kt", "spawning biomass in the last projected year."),
        (@"\w*depletion", "spawning biomass as a share of its unfished level."),
        (
            "objective1_margin",
            "the share of years above the limit, less the share that is required, in the worst model."
        ),
        ("rank_", "the procedure's place among those simulated, from 1 for the best."),
        ("trend_positive", "1 if the catch tends to rise over the projection."),
        ("above_historical_min", "1 if the catch is mostly above the least that was ever landed."),
        ("stability", "1 less the average annual variation of the catch."),
    ];

    public static IEnumerable<(string Term, string Meaning)> Of(IEnumerable<PerformanceColumn> columns) =>
        from column in columns.DistinctBy(column => column.Heading)
        let name = column.Judged ?? column.Name
        from each in Meanings.Where(each => Regex.IsMatch(name, $"^(?:{each.Start})")).Take(1)
        select (column.Heading, each.Meaning);
}
