using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads the fleets and their selectivity curves.</summary>
internal static class SpatialFleetTables
{
    // In the order of the enumeration.
    private static readonly string[] Kinds = ["fishery", "index", "ages"];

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
        IReadOnlyList<CurveForm> forms = CurveForm.All;
        CurveForm FormOf(InputTable.Row row) =>
            forms[row.Place("form", [.. forms.Select(each => each.Name)])];
        CurveForm form = FormOf(rows[0]);
        IReadOnlyList<Slot> slots = form.Shape.Slots;
        string[] parameters =
        [
            .. Enumerable.Range(1, forms.Max(each => each.Shape.Slots.Count)).Select(number => $"p{number}"),
        ];

        double[] values = new double[slots.Count];
        double[] sds = new double[slots.Count];
        Dictionary<int, int> lines = [];
        foreach (InputTable.Row row in rows)
        {
            int i = row.Place("parameter", parameters);
            if (FormOf(row) != form)
                throw row.Error($"selectivity {Quote(name)} has another form on line {rows[0].Line}.");
            if (i >= slots.Count)
                throw row.Error(
                    $"selectivity {Quote(name)} is {form.Shape.Name}, and has only p1 {(slots.Count == 2 ? "and" : "to")} p{slots.Count}."
                );
            row.Once(lines, i, $"{parameters[i]} of {Quote(name)}");

            values[i] = row.Within("value", ValuesOf(slots[i]));
            if (
                slots[i].Measure == SlotMeasure.Position
                && values[i] > (form.IsByLength ? Limits.LongestCm : Limits.Ages)
            )
                row.Doubt("value", "is beyond any fish. Lengths are in cm, and ages in years.");

            sds[i] = row.NonNegative("prior_sd_log") ?? 0;
            if (sds[i] > 5)
                row.Doubt("prior_sd_log", "is too large for the sd of a logarithm. Is it a percentage?");
            if (sds[i] > 0 && slots[i].Range != ParameterRange.Positive)
                throw row.Error(
                    $"{parameters[i]}, the {slots[i].Meaning}, is always fixed in this table: its prior_sd_log must be 0. To estimate it, give model.priors.{parameters[i]}_{name}."
                );
        }

        return Enumerable.Range(0, slots.Count).Except(lines.Keys).ToArray() is [int lacking, ..]
            ? throw rows[0].Error($"selectivity {Quote(name)} has no {parameters[lacking]}.")
            : new(name, form, values, sds);
    }

    /// <summary>A share may lie on its bounds, and any other value only above its lower one.</summary>
    private static Interval ValuesOf(Slot slot) =>
        double.IsFinite(slot.Range.Upper) ? new(slot.Range.Lower, slot.Range.Upper)
        : double.IsFinite(slot.Range.Lower) ? Interval.Above(slot.DefinedAbove ?? slot.Range.Lower)
        : Interval.Any;
}
