using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads the fleets and their selectivity curves.</summary>
internal static class SpatialFleetTables
{
    // In the order of their enumerations.
    private static readonly string[] Kinds = ["fishery", "index", "ages"];
    private static readonly string[] Forms = ["logistic_age", "logistic_length", "dome_age", "dome_length"];
    private static readonly string[] Parameters = ["p1", "p2", "p3", "p4"];

    public static TableSchema FleetSchema { get; } =
        new("fleet", "kind", "region", "areas", "selectivity")
        {
            Text = ["fleet", "kind", "region", "areas", "selectivity"],
        };

    public static TableSchema CurveSchema { get; } =
        new("selectivity", "form", "parameter", "value")
        {
            Optional = ["prior_sd_log"],
            Text = ["selectivity", "form", "parameter"],
        };

    public static string Name(SpatialFleetKind kind) => Kinds[(int)kind];

    public static SpatialCurve[] ReadCurves(InputTable table) =>
        [
            .. table
                .Rows.GroupBy(row => row.NewName("selectivity"), StringComparer.OrdinalIgnoreCase)
                .OrderBy(rows => rows.Key, StringComparer.Ordinal)
                .Select(rows => ReadCurve(rows.Key, [.. rows])),
        ];

    /// <summary>Sorted by kind and name.</summary>
    public static SpatialFleet[] ReadFleets(
        InputTable table,
        SpatialStructure structure,
        SpatialCurve[] curves
    )
    {
        string[] curveNames = [.. curves.Select(curve => curve.Name)];
        SpatialFleet Read(string name, InputTable.Row row)
        {
            int Known(string text, string[] names, string relation) =>
                NamedRows.Find(text, names) is >= 0 and int place
                    ? place
                    : throw row.Error(
                        $"fleet {Quote(name)} {relation}, {Quote(text)}. {Suggest(text, names)}"
                    );
            int[] areas =
            [
                .. row.Text("areas")
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    .Select(area => Known(area, structure.AreaNames, "is in an unknown area"))
                    .Distinct()
                    .Order(),
            ];
            if (areas.Length == 0)
                throw row.Error($"fleet {Quote(name)} has no areas. List them with spaces between.");
            SpatialFleet fleet = new(
                name,
                (SpatialFleetKind)row.Place("kind", Kinds),
                Known(row.Text("region"), structure.Regions, "is in an unknown region"),
                areas,
                Known(row.Text("selectivity"), curveNames, "has an unknown selectivity")
            );
            Area? outside = areas
                .Select(area => structure.Areas[area])
                .FirstOrDefault(area => area.Region != fleet.Region);
            return fleet.Kind != SpatialFleetKind.Fishery || outside is null
                ? fleet
                : throw row.Error(
                    $"fishery {Quote(name)} is of region {Quote(structure.Regions[fleet.Region])}, but its area {Quote(outside.Name)} is in "
                        + $"{Quote(structure.Regions[outside.Region])}. A fishery lies within one region."
                );
        }

        SpatialFleet[] fleets =
        [
            .. table
                .ByName("fleet", Limits.Fleets)
                .Select(fleet => Read(fleet.Name, fleet.Row))
                .OrderBy(fleet => fleet.Kind),
        ];
        return fleets[0].Kind == SpatialFleetKind.Fishery
            ? fleets
            : throw new InputException(table.Source, null, "no fleet is a fishery.");
    }

    private static SpatialCurve ReadCurve(string name, InputTable.Row[] rows)
    {
        var form = (CurveForm)rows[0].Place("form", Forms);
        int count = form is CurveForm.DomeAge or CurveForm.DomeLength ? 4 : 2;
        (double[] values, double[] sds, Dictionary<int, int> lines) = (
            new double[count],
            new double[count],
            []
        );
        foreach (InputTable.Row row in rows)
        {
            int i = row.Place("parameter", Parameters);
            if (row.Place("form", Forms) != (int)form)
                throw row.Error($"selectivity {Quote(name)} has another form on line {rows[0].Line}.");
            if (i >= count)
                throw row.Error($"selectivity {Quote(name)} is logistic, and has only p1 and p2.");
            row.Once(lines, i, $"{Parameters[i]} of {Quote(name)}");
            (values[i], sds[i]) = (
                row.Within("value", i == 3 ? Interval.Unit : Interval.Positive),
                row.NonNegative("prior_sd_log") ?? 0
            );
            if (sds[i] > 5)
                row.Doubt("prior_sd_log", "is too large for the sd of a logarithm. Is it a percentage?");
            if (
                i == 0
                && values[i]
                    > (form is CurveForm.LogisticAge or CurveForm.DomeAge ? Limits.Ages : Limits.LongestCm)
            )
                row.Doubt("value", "is beyond any fish. Lengths are in cm, and ages in years.");
            if (i == 3 && sds[i] > 0)
                throw row.Error("p4, the floor of a dome, is always fixed: its prior_sd_log must be 0.");
        }

        return Enumerable.Range(0, count).Except(lines.Keys).ToArray() is [int lacking, ..]
            ? throw rows[0].Error($"selectivity {Quote(name)} has no {Parameters[lacking]}.")
            : new(name, form, values, sds);
    }
}
