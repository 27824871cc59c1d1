using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of one of a procedure's <c>limits</c>.</summary>
internal static class LimitKeys
{
    private static readonly WordKey Kind = new(
        "kind",
        null,
        ["min_rise", "max_change", "floor", "smooth", "slow_up_fast_down"],
        "how the catch limit is held back"
    );
    private static readonly NumberKey LeastRise = new(
        "tonnes",
        null,
        Interval.NonNegative,
        "the smallest rise that is taken, t; every fall is"
    )
    {
        Kinds = ["min_rise"],
    };
    private static readonly NumberKey Share = new(
        "share",
        null,
        Interval.Unit,
        "the largest change, such as 0.15 for 15%"
    )
    {
        Kinds = ["max_change"],
    };
    private static readonly IntegerOrKey Years = new(
        "years",
        "all",
        null,
        1,
        Limits.Years,
        "it applies only in this many first years"
    )
    {
        Kinds = ["max_change"],
    };
    private static readonly NumberKey Lowest = new("tonnes", null, Interval.NonNegative, "the lowest limit")
    {
        Kinds = ["floor"],
    };
    private static readonly NumberKey Weight = new(
        "weight",
        null,
        Interval.Unit,
        "the weight of the previous limit, in a mean with the new one"
    )
    {
        Kinds = ["smooth"],
    };

    private static readonly NumberKey Up = new(
        "up",
        1.0 / 3,
        Interval.Unit,
        "the share of a rise that is taken"
    )
    {
        Kinds = ["slow_up_fast_down"],
    };
    private static readonly NumberKey Down = Up with
    {
        Name = "down",
        Default = 0.5,
        Meaning = "the share of a fall that is taken",
    };

    public static ChangeLimit Read(ConfigReader table) =>
        table.Read(Kind) switch
        {
            "min_rise" => new MinRise(table.Read(LeastRise)),
            "smooth" => new Smoothing(table.Read(Weight)),
            "slow_up_fast_down" => new SlowUpFastDown(table.Read(Up), table.Read(Down)),
            "floor" => new Floor(table.Read(Lowest)),
            _ => new MaxChange(table.Read(Share), table.Read(Years)),
        };
}
