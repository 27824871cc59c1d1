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
    public static readonly TableKey AtLength = new(
        "at_length",
        [.. Key.In(typeof(CurveKeys)), .. Key.In(typeof(CurveKeys.AtLength))],
        "its selectivity at length, which multiplies that at age"
    )
    {
        IsOptional = true,
    };
    public static readonly TableKey Retention = new(
        "retention",
        Key.In(typeof(RetentionKeys)),
        "which fish it keeps, by length; else it keeps them all"
    )
    {
        IsOptional = true,
        Kinds = [Fishery],
    };
    public static readonly IEnumerable<Key> OfIndex = Key.In(typeof(IndexKeys));
    public static readonly IEnumerable<Key> OfSamples =
    [
        .. FleetSampleKeys.OfAges.All,
        .. FleetSampleKeys.OfLengths.All,
    ];
    public static readonly IEnumerable<Key> OfMeasured = Key.In(typeof(MeasuredKeys));

    public static GeneralFleet[] Read(ConfigReader model, Cohorts cohorts, LengthSettings? lengths)
    {
        IReadOnlyList<ConfigReader> tables = model.NamedTables(GeneralKeys.Fleets);
        if (tables.Count > Limits.Fleets)
            throw model.Error(GeneralKeys.Fleets.Name, $"there are more than the limit of {Limits.Fleets}.");
        List<GeneralFleet> fleets = [];
        foreach (ConfigReader table in tables)
            fleets.Add(ReadFleet(table, cohorts, lengths, fleets));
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
            if (fleet.States(CurveKeys.Shape) || !fleet.States(AtLength))
                missing.AddRange(CurveReader.Missing(fleet));
            if (fleet.States(AtLength))
                missing.AddRange(CurveReader.Missing(fleet.Table(AtLength)));
            if (fleet.States(Retention))
                missing.AddRange(RetentionKeys.Missing(fleet.Table(Retention)));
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
        LengthSettings? lengths,
        IReadOnlyList<GeneralFleet> earlier
    )
    {
        table.Hint("f", "Did you mean 'timing'?");
        table.Hint("index_cv", "In this family every index has the cv that its data give.");
        bool isFishery = table.Read(Kind) == Fishery;
        if (lengths is null && new[] { AtLength, Retention }.FirstOrDefault(table.Has) is { } byLength)
            throw table.ErrorAt(byLength, BiologyKeys.NeedsLengths);
        if (!isFishery && table.Has(Retention))
            throw table.ErrorAt(Retention, "only a fishery releases fish.");

        CurveReader atAge = new(table, table.Name, cohorts.Axis, [.. earlier.Select(fleet => fleet.Name)])
        {
            UsualShape = table.Has(AtLength) ? CurveSettings.Flat.Name : null,
        };
        SampleSettings[] sampled =
        [
            .. earlier.SelectMany(fleet => new[] { fleet.Ages, fleet.Lengths }).OfType<SampleSettings>(),
        ];
        SampleSettings ages = FleetSampleKeys.OfAges.Read(table, sampled);
        ConfigReader? retention = table.Has(Retention) ? table.Table(Retention) : null;
        bool mirrorsRetention = retention?.Has(RetentionKeys.Mirror) is true;
        return new(table.Name, atAge.Read(), table.Read(Timing))
        {
            Catch = isFishery ? CatchKeys.Read(table) : null,
            Index = IndexKeys.Read(table, isFishery),
            Ages = ages,
            Lengths = lengths is null ? null : FleetSampleKeys.OfLengths.Read(table, [.. sampled, ages]),
            AtLength = table.Has(AtLength) ? ReadAtLength(table, cohorts, lengths!, earlier) : null,
            Retention =
                retention is null || mirrorsRetention ? null : RetentionKeys.Read(retention, table.Name),
            RetainsLike = mirrorsRetention
                ? CurveReader.ReadMirror(
                    retention!,
                    [.. earlier.Where(fleet => fleet.Releases).Select(fleet => fleet.Name)]
                )
                : null,
            Measured = MeasuredKeys.Read(table, releases: retention is not null),
        };
    }

    private static CurveSettings ReadAtLength(
        ConfigReader fleet,
        Cohorts cohorts,
        LengthSettings lengths,
        IEnumerable<GeneralFleet> earlier
    )
    {
        LengthEdges steps = lengths.Steps;
        double firstSampled = steps.Midpoints[steps.Lower.Count(edge => edge < lengths.Bins.Lower[0])];
        string[] others = [.. earlier.Where(other => other.AtLength is not null).Select(other => other.Name)];
        return new CurveReader(fleet.Table(AtLength), fleet.Name, new(steps.Midpoints, cohorts.Sexes), others)
        {
            DoubleNormalOfLength = DoubleNormal.OverLengths(firstSampled, steps.Width(steps.Count / 2 - 1)),
        }.Read();
    }
}
