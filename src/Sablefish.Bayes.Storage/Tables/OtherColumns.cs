using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Judges the columns that a schema does not name. Remarks, row numbers and totals are read past; data are refused.</summary>
internal sealed class OtherColumns(
    SheetRow header,
    List<SheetRow> body,
    TableSchema schema,
    TableFindings findings
)
{
    private static readonly string[] RemarkWords = ["remark", "comment", "note", "footnote"];
    private static readonly string[] Citations = ["source", "reference", "citation"];

    // Such words pick out rows, or say which fish they are of, so the column changes what the numbers mean.
    private static readonly string[] Switches = ["true", "false", "yes", "no", "y", "n"];
    private static readonly string[] Sexes = ["m", "f", "male", "female", "males", "females"];

    /// <summary>Such a column is never data, nor a slip for a column of data, as "remarks" would be for "marks".</summary>
    public static bool HoldsRemarks(string header) =>
        Citations.Contains(TableSchema.Plain(header).TrimEnd('s'))
        || RemarkWords.Contains(TableSchema.Plain(header.Split(' ', '_', '-')[^1]).TrimEnd('s'));

    /// <summary>Where any header may name a series, one number makes a column one, and so does being alone beside the year.</summary>
    public bool MayBeASeries(int place) =>
        !HoldsRemarks(header.Cell(place))
        && !NumbersTheRows(place, Filled(place))
        && (header.Cells.Length == 2 || Filled(place).Any(NumberStyle.IsNumber));

    public bool HoldsData(int place)
    {
        string[] cells = Filled(place);
        if (cells.Length == 0 || HoldsRemarks(header.Cell(place)) || NumbersTheRows(place, cells))
            return false;
        bool AreAll(string[] words) =>
            cells.All(cell => words.Contains(cell, StringComparer.OrdinalIgnoreCase));
        return 2 * cells.Count(NumberStyle.IsNumber) >= cells.Length
            || AreAll(Sexes)
            || (AreAll(Switches) && cells.Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1);
    }

    /// <param name="places">The columns that are not read.</param>
    /// <param name="columns">Those that are.</param>
    /// <param name="classes">The places of a wide table's classes.</param>
    public void Check(IEnumerable<int> places, IReadOnlyList<string> columns, int[] classes)
    {
        foreach (int place in places)
        {
            string name = header.NameOf(place);
            if (TableSchema.Plain(name) is "unit" or "units")
                CheckUnits(place, columns);
            if (!HoldsData(place) || AddsUp(place, classes))
                continue;
            string which =
                header.Cell(place).Length > 0
                    ? $"the column {Spelling.Quote(name)}"
                    : $"column {name}, which has no header,";
            findings.RefuseDropped(
                header.Line,
                $"{which} would not be read. The columns are {string.Join(", ", schema.Columns)}.",
                new() { Column = name }
            );
        }
    }

    private string[] Filled(int place) =>
        [.. body.Select(row => row.Cell(place)).Where(cell => !InputTable.IsMissing(cell))];

    private bool NumbersTheRows(int place, string[] cells)
    {
        bool isOfRowNames =
            header.Cells.Take(place).All(name => name.Length == 0)
            && header.Cell(place) is "" or "X" or "Unnamed: 0" or "...1";
        if (isOfRowNames || TableSchema.Plain(header.Cell(place)) is "id" or "row" or "rowid")
            return true;
        bool CountsFrom(int first) =>
            cells.SequenceEqual(
                Enumerable.Range(first, body.Count).Select(i => i.ToString(CultureInfo.InvariantCulture))
            );
        return place == 0 && cells.Length > 2 && (CountsFrom(0) || CountsFrom(1));
    }

    // A column beside the classes that holds each row's sum says nothing more than they do.
    private bool AddsUp(int place, int[] classes)
    {
        NumberStyle style = new(body.SelectMany(row => classes.Select(row.Cell)), ',');
        double Value(string cell) =>
            NumberStyle.IsNumber(cell) ? style.Read(cell.TrimEnd('%', ' '), out _) ?? 0 : 0;
        bool IsSum(SheetRow row) =>
            InputTable.IsMissing(row.Cell(place))
            || Math.Abs(Value(row.Cell(place)) - classes.Sum(each => Value(row.Cell(each))))
                <= 0.03 * Value(row.Cell(place));
        return classes.Length > 0 && body.TrueForAll(IsSum);
    }

    private void CheckUnits(int place, IReadOnlyList<string> columns)
    {
        SheetRow[] stating = [.. body.Where(row => !InputTable.IsMissing(row.Cell(place)))];
        foreach (SheetRow row in stating.DistinctBy(row => row.Cell(place)))
        {
            IEnumerable<string> measures = columns.Except(["cv", "sd_log"]);
            if (
                measures
                    .Select(column => Units.Conflict(column, row.Cell(place)))
                    .FirstOrDefault(cause => cause is not null) is
                { } conflict
            )
                findings.Refuse(row.Line, conflict);
        }

        // An index may be in any unit, so long as it keeps to it.
        int fleetPlace = schema.PlaceOf("fleet", header);
        if (fleetPlace < 0 || !columns.Contains("value"))
            return;
        foreach (IGrouping<string, SheetRow> fleet in stating.GroupBy(row => row.Cell(fleetPlace)))
        {
            if (
                fleet.DistinctBy(row => TableSchema.Plain(row.Cell(place))).ToArray()
                is [var first, var second, ..]
            )
                findings.Refuse(
                    second.Line,
                    $"the unit is {Spelling.Quote(second.Cell(place))}, but on line {first.Line} it is {Spelling.Quote(first.Cell(place))}. A series must keep to one."
                );
        }
    }
}
