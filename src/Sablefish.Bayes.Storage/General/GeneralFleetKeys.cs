using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model.fleets.NAME]</c> in the <c>age_structured</c> family.</summary>
internal static class GeneralFleetKeys
{
    private const string Fishery = "fishery";

    public static readonly WordKey Kind = new(
        "kind",
        null,
        [Fishery, "survey"],
        "only a fishery's catch is removed from the stock"
    );
    public static readonly IEnumerable<Key> OfSelectivity =
    [
        .. Key.In(typeof(CurveKeys)),
        .. Key.In(typeof(CurveKeys.AtAge)),
    ];
    public static readonly NumberOrKey Timing = new(
        "timing",
        "all_year",
        null,
        Interval.Unit,
        "the fraction of the year gone at its index and samples; all_year sees the fish as the catch does"
    )
    {
        DefaultNote = "`\"all_year\"` for a fishery",
    };
    public static readonly IEnumerable<Key> OfCatch = Key.OfKind(Key.In(typeof(CatchKeys)), Fishery);
    public static readonly WordKey IndexIn = new(
        "index_in",
        "biomass",
        ["biomass", "numbers"],
        "whether its index weighs the fish or counts them"
    );
    public static readonly PriorKey Q = VaryingKeys.Of(
        "q",
        "catchability: the index for one kt, or one million fish"
    ) with
    {
        IsOptional = true,
        DefaultNote = "floated",
    };
    public static readonly PriorKey ExtraSd = ParameterKeys.Of(
        "extra_sd",
        "sd of ln index that is added to those of the data"
    ) with
    {
        IsOptional = true,
    };
    public static readonly WordKey ExtraSdAdds = new(
        "extra_sd_adds",
        "in_quadrature",
        ["in_quadrature", "directly"],
        "whether the variances add, or the sds"
    );
    public static readonly NumberKey IndexWeight = new(
        "index_weight",
        1,
        Interval.NonNegative,
        "multiplies the likelihood of its index"
    );
    public static readonly IEnumerable<Key> OfAges = Key.In(typeof(AgeSampleKeys));

    public static GeneralFleet[] Read(ConfigReader model, Cohorts cohorts)
    {
        IReadOnlyList<ConfigReader> tables = model.NamedTables(GeneralKeys.Fleets);
        if (tables.Count > Limits.Fleets)
            throw model.Error(GeneralKeys.Fleets.Name, $"there are more than the limit of {Limits.Fleets}.");
        List<GeneralFleet> fleets = [];
        foreach (ConfigReader table in tables)
            fleets.Add(ReadFleet(table, cohorts, fleets));
        return fleets.Any(fleet => fleet.Catch is not null)
            ? [.. fleets]
            : throw model.Error(GeneralKeys.Fleets.Name, "at least one must have kind = \"fishery\".");
    }

    public static IEnumerable<string> Missing(ConfigReader model)
    {
        IReadOnlyList<ConfigReader> fleets = model.NamedTables(GeneralKeys.Fleets);
        if (fleets.Count == 0)
            return
            [
                "fleets.NAME, for each fishery and survey: its kind, its selectivity and the priors of that shape",
            ];

        List<string> missing = [];
        foreach (ConfigReader fleet in fleets)
        {
            missing.AddRange(OwnStockKeys.Missing(fleet, Kind));
            missing.AddRange(CurveReader.Missing(fleet));
            if (fleet.States(Kind) && fleet.Read(Kind) != Fishery)
                missing.AddRange(OwnStockKeys.Missing(fleet, Timing));
        }
        return missing;
    }

    /// <summary>A fleet's parameter, named like <c>q_trawl</c>.</summary>
    public static Parameter Bare(ConfigReader fleet, PriorKey key, ParameterRange range) =>
        new($"{key.Name}_{fleet.Name}", key.Meaning) { Range = range, Term = key.Name };

    private static GeneralFleet ReadFleet(
        ConfigReader table,
        Cohorts cohorts,
        IReadOnlyList<GeneralFleet> earlier
    )
    {
        table.Hint("f", "Did you mean 'timing'?");
        table.Hint("index_cv", "In this family every index has the cv that its data give.");
        bool isFishery = table.Read(Kind) == Fishery;
        CurveSettings atAge = new CurveReader(
            table,
            table.Name,
            cohorts.Axis,
            [.. earlier.Select(fleet => fleet.Name)]
        ).Read();
        return new(table.Name, atAge, table.Read(Timing))
        {
            Catch = isFishery ? CatchKeys.Read(table) : null,
            Index = new(
                table.Read(IndexIn) == "numbers",
                table.Has(Q) ? table.Varying(Q, Bare(table, Q, ParameterRange.Positive)) : null,
                CatchKeys.UnlessZero(table, ExtraSd),
                table.Read(ExtraSdAdds) == "directly",
                table.Read(IndexWeight)
            ),
            Ages = AgeSampleKeys.Read(table),
        };
    }
}
