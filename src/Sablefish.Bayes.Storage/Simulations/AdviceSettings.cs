using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The <c>[advice]</c> of a config: what <c>advise</c> measures change from, unless the command says.</summary>
internal sealed record AdviceSettings
{
    private const string Key = "advice";

    private bool FromLandings { get; init; }

    private (int Year, double Tonnes)? InForce { get; init; }

    public static AdviceSettings Read(ConfigReader root)
    {
        if (!root.Has(Key))
            return new();
        ConfigReader table = root.Table(Key);
        if (!table.Has("previous_tac_t"))
            return new();
        double? tonnes = table.NumberOr(
            "previous_tac_t",
            "landings",
            null,
            Interval.NonNegative,
            "the limit in force, t; landings measures change from the last year's landings; --previous-tac replaces it"
        );
        if (tonnes is null)
            return new() { FromLandings = true };
        int year = table.Integer(
            "previous_year",
            null,
            Limits.EarliestYear,
            Limits.LatestYear,
            "the year of that limit, which is used only when the data end in it"
        );
        return new() { InForce = (year, tonnes.Value) };
    }

    /// <summary>By region, for the last year of these data. Null if the config does not have it.</summary>
    public double[]? PreviousLimits(ProcedureData data) =>
        FromLandings ? [.. data.Regions.Select((_, region) => data.Landings(region)[^1])]
        : InForce is var (year, tonnes) && year == data.LastYear && data.Regions.Count == 1 ? [tonnes]
        : null;
}
