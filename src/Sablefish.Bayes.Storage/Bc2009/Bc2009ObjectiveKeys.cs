using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The keys of <c>[objectives]</c> in the <c>bc-2009</c> family.</summary>
internal static class Bc2009ObjectiveKeys
{
    private static readonly Bc2009Objectives Usual = new();

    private static readonly IntegersKey WindowEnds = new(
        "window_ends",
        Usual.WindowEnds,
        1,
        Limits.Years,
        "the last year of each window of statistics; 1 is the first projected"
    );
    private static readonly NumberKey Limit = new(
        "limit",
        Usual.Limit,
        Interval.Unit,
        "objective 1: the share of B0 to stay above"
    );
    private static readonly NumberKey LimitProbability = new(
        "limit_probability",
        Usual.LimitProbability,
        Interval.Unit,
        "objective 1: the share of years to be above it"
    );
    private static readonly IntegersKey ConservationYears = Span(
        "conservation_years",
        Usual.ConservationYears,
        "objective 1: the first and last projected year that count"
    );
    private static readonly NumberKey MaxVariation = new(
        "max_aav_percent",
        Usual.MaxVariationPercent,
        Interval.NonNegative,
        "objective 2: the most that catch may vary from year to year, percent"
    );
    private static readonly IntegersKey CatchYears = Span(
        "catch_years",
        Usual.CatchYears,
        "objective 2: the first and last projected year of that, and of the mean catch"
    );

    public static Bc2009Objectives Read(ConfigReader table, StockKeys stock)
    {
        IReadOnlyList<int> Rising(IntegersKey key) =>
            table.Read(key) is [_, ..] years && years.SequenceEqual(years.Order().Distinct())
                ? years
                : throw table.ErrorAt(
                    key,
                    "write whole years of the projection, counted from 1, in rising order."
                );

        (int, int) FirstAndLast(IntegersKey key) =>
            Rising(key) is [int first, int last]
                ? (first, last)
                : throw table.ErrorAt(key, "write the first year and the last, such as [11, 20].");

        Bc2009Objectives objectives = new()
        {
            WindowEnds = Rising(WindowEnds),
            Limit = table.Read(Limit),
            LimitProbability = table.Read(LimitProbability),
            ConservationYears = FirstAndLast(ConservationYears),
            MaxVariationPercent = table.Read(MaxVariation),
            CatchYears = FirstAndLast(CatchYears),
        };
        stock.Require(table, WindowEnds, ConservationYears, CatchYears);
        return objectives;
    }

    private static IntegersKey Span(string name, (int First, int Last) usual, string meaning) =>
        new(name, [usual.First, usual.Last], 1, Limits.Years, meaning);
}
