using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>The spatial family's keys of <c>[objectives]</c>.</summary>
internal static class SpatialObjectiveKeys
{
    private static readonly RegionalMetrics Usual = new();

    private static readonly NumberKey Limit = new(
        "limit",
        Usual.Limit,
        new(0.001, 1),
        "the share of unfished spawning biomass below which a stock is overfished"
    );
    private static readonly NumberKey Target = new(
        "target",
        Usual.Target,
        new(0.002, 2),
        "the share of unfished spawning biomass that is aimed at"
    );
    private static readonly IntegerKey LengthYears = new(
        "length_years",
        Usual.LengthYears,
        1,
        Limits.Years,
        "the first projected years, of the mean length"
    );
    private static readonly IntegerKey CatchYears = new(
        "catch_years",
        Usual.CatchYears,
        1,
        Limits.Years,
        "the first and the last managed years, of the summed catches"
    );
    private static readonly NumberKey SmallChange = new(
        "small_change",
        Usual.SmallChange,
        Interval.Unit,
        "the largest yearly change in catch that counts as small"
    );

    public static RegionalMetrics Read(ConfigReader table)
    {
        double limit = table.Read(Limit);
        return new()
        {
            Limit = limit,
            Target = table.Read(Target with { Range = new(limit + 0.001, 2) }),
            LengthYears = table.Read(LengthYears),
            CatchYears = table.Read(CatchYears),
            SmallChange = table.Read(SmallChange),
        };
    }
}
