using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model.fleets.NAME]</c> that only a fishery has: its F, and how its landings are fitted.</summary>
internal static class CatchKeys
{
    private const string Solved = "solved";
    private const string Uniform = "uniform";
    private const string LogUniform = "log_uniform";
    private const string Walk = "random_walk";

    public static readonly TableKey F = new("F", Key.In(typeof(RateKeys)), "how each year's F is found")
    {
        IsInline = true,
        IsOptional = true,
    };
    public static readonly NumberOrKey Sd = new(
        "tau_catch",
        "cv",
        0.01,
        new(0, 1, OpenMin: true),
        "sd of ln landings; cv takes each year's from the catch table"
    );
    public static readonly NumberKey Padding = new(
        "catch_padding",
        0.1,
        Interval.Unit,
        "the share of the landings that is added to them, and to what is expected, before logarithms are taken"
    )
    {
        DefaultNote = "0.1; 0 where F is estimated",
    };
    public static readonly NumberKey Weight = new(
        "catch_weight",
        1,
        Interval.NonNegative,
        "multiplies the likelihood of its landings"
    );
    public static readonly WordKey CatchIn = new(
        "catch_in",
        "weight",
        ["weight", "numbers"],
        "numbers fits the table catch_numbers in place of its tonnes"
    );
    public static readonly PriorKey InitialF = ParameterKeys.Of(
        "initial_F",
        "constant fishing mortality with which the first year's stock is in equilibrium"
    ) with
    {
        IsOptional = true,
    };
    public static readonly TableKey Equilibrium = new(
        "equilibrium_catch",
        Key.In(typeof(EquilibriumKeys)),
        "what it landed each year under its initial_F"
    )
    {
        IsInline = true,
        IsOptional = true,
    };

    public static CatchSettings Read(ConfigReader fishery)
    {
        YearlyF? f = fishery.Has(F) ? ReadRate(fishery) : null;
        Parameter? initialF = UnlessZero(fishery, InitialF);
        double padding = fishery.Read(f is null ? Padding : Padding with { Default = 0 });
        fishery.Implied(Padding);
        double? sd = fishery.Read(Sd);
        return new(sd ?? 0, initialF is null ? null : initialF with { Safer = -1 })
        {
            F = f,
            UsesCvs = sd is null,
            InNumbers = fishery.Read(CatchIn) == "numbers",
            Padding = padding,
            Weight = fishery.Read(Weight),
            Equilibrium = fishery.Has(Equilibrium) ? ReadEquilibrium(fishery) : null,
        };
    }

    /// <summary>A fleet's option that is off unless it is written. A case turns it off again by fixing it at 0.</summary>
    public static Parameter? UnlessZero(ConfigReader table, PriorKey key)
    {
        if (!table.Has(key))
            return null;
        bool isFixed = table.Table(key).Read(ParameterKeys.Kind) == "fixed";
        return isFixed && table.Read(key with { Support = Interval.NonNegative }).Centre == 0
            ? null
            : table.Parameter(key, GeneralFleetKeys.Bare(table, key, ParameterRange.Positive));
    }

    private static (double, double, double) ReadEquilibrium(ConfigReader fishery)
    {
        if (!fishery.Has(InitialF))
            throw fishery.ErrorAt(Equilibrium, "it needs an initial_F that could have taken it.");

        // Tonnes are a thousandth of the model's unit, and so are thousands of fish.
        ConfigReader table = fishery.Table(Equilibrium);
        return (
            table.Read(EquilibriumKeys.Amount) / 1000,
            table.Read(EquilibriumKeys.LogSd),
            table.Read(EquilibriumKeys.Multiplier)
        );
    }

    private static YearlyF? ReadRate(ConfigReader fishery)
    {
        ConfigReader table = fishery.Table(F);
        string kind = table.Read(RateKeys.Kind);
        if (kind == Solved)
            return null;

        double logStart = Math.Log(table.Read(RateKeys.Start));
        RandomWalk? walk = null;
        if (kind == Walk)
            walk = new(
                table.Read(RateKeys.StepSd),
                table.Has(RateKeys.FirstSd) ? new(logStart, table.Read(RateKeys.FirstSd)) : null
            );
        Parameter byYear = new($"F_{fishery.Name}", "fishing mortality")
        {
            Range = ParameterRange.Positive,
            PriorScale = kind == Uniform ? PriorScale.Natural : PriorScale.Unconstrained,
            Term = "F",
            Start = [logStart],
            Safer = -1,
            Note = $"{kind.Replace('_', ' ')}, below F_max",
        };
        return new(byYear, walk);
    }

    private static class RateKeys
    {
        public static readonly WordKey Kind = new(
            "kind",
            null,
            [Solved, Uniform, LogUniform, Walk],
            "solved from the landings; or a parameter, flat in F, flat in ln F, or with a random walk in ln F"
        );
        public static readonly NumberKey Start = new(
            "start",
            0.05,
            Interval.Positive,
            "where the search for the mode starts"
        )
        {
            Kinds = [Uniform, LogUniform, Walk],
        };
        public static readonly NumberKey StepSd = new(
            "sd",
            null,
            Interval.Positive,
            "of a year's step in ln F"
        )
        {
            Kinds = [Walk],
        };
        public static readonly NumberKey FirstSd = new(
            "first_sd",
            null,
            Interval.Positive,
            "of the first year's ln F about ln start; without it, that is flat"
        )
        {
            Kinds = [Walk],
            IsOptional = true,
        };
    }

    private static class EquilibriumKeys
    {
        public static readonly NumberKey Amount = new(
            "amount",
            null,
            Interval.Positive,
            "tonnes, or thousands of fish if its catch is in numbers"
        );
        public static readonly NumberKey LogSd = new("sd", null, GeneralKeys.LogSds, "of its logarithm");
        public static readonly NumberKey Multiplier = new(
            "weight",
            1,
            Interval.NonNegative,
            "multiplies its term"
        );
    }
}
