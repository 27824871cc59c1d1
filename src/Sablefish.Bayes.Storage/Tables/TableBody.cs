using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Finds the rows of data among the titles, comments, units, totals and notes of a table.</summary>
internal static partial class TableBody
{
    /// <summary>The rows below the header, less comments, repeats of the header where files were joined, and notes at the foot.</summary>
    public static List<SheetRow> Below(Sheet sheet, int start, TableSchema schema, TableFindings findings)
    {
        string[] header = sheet.Rows[start].Cells;
        bool startsWithName = schema.ColumnOf(header[0]) is { } first && schema.Text.Contains(first);
        bool IsComment(SheetRow row) =>
            row.Cells[0].StartsWith('#')
            && (row.Cells.Length < header.Length || !(startsWithName || IsFault(row.Cells[0])));

        List<SheetRow> body = [];
        foreach (
            SheetRow row in sheet.Rows.Skip(start + 1).Where(row => !row.Cells.AsSpan().SequenceEqual(header))
        )
        {
            if (!IsComment(row))
                body.Add(row);
            else if (IsError(row.Cells[0]))
                findings.Refuse(
                    row.Line,
                    $"{Spelling.Quote(row.Cells[0])} is a spreadsheet's error, in place of data."
                );
        }

        while (body is [_, .., var last] && NoteIn(last) is { } note)
        {
            if (
                StrayFiles.Words(note).Count(NumberStyle.IsNumber) >= 2
                && StrayFiles.Words(note).Length == header.Length
            )
                findings.Refuse(
                    last.Line,
                    $"{Spelling.Quote(note)} is all in one cell. If it is a note, start it with #."
                );
            else
                findings.Warn(last.Line, $"{Spelling.Quote(note)} is taken as a note, and not read.");
            body.RemoveAt(body.Count - 1);
        }
        return body;
    }

    /// <summary>Sorting a whole sheet moves its header down, and the rows above it would pass for a title.</summary>
    public static void CheckTitles(
        IEnumerable<SheetRow> above,
        SheetRow header,
        TableSchema schema,
        TableFindings findings
    )
    {
        int[] numbers = NumberPlaces(header, schema);
        bool IsData(SheetRow row) =>
            !row.Cells[0].StartsWith('#')
            && numbers.Length > 0
            && NumberStyle.IsNumber(row.Cell(numbers[0]))
            && numbers.Count(place => NumberStyle.IsNumber(row.Cell(place))) >= 2
            && schema
                .Text.Intersect(schema.Required)
                .All(column => row.Cell(schema.PlaceOf(column, header)).Length > 0);
        foreach (SheetRow row in above.Where(IsData).Take(1))
            findings.Refuse(
                row.Line,
                $"this row of data is above the header, which is on line {header.Line}."
            );
    }

    public static void RemoveUnitsAndTotals(
        SheetRow header,
        List<SheetRow> body,
        TableSchema schema,
        TableFindings findings
    )
    {
        if (body is [var top, _, ..] && StatesUnits(top, header, schema))
        {
            foreach ((int place, string name) in header.Cells.Index())
            {
                if (
                    schema.ColumnOf(name) is { } column
                    && Units.Conflict(column, top.Cell(place)) is { } conflict
                )
                    findings.Refuse(top.Line, conflict);
            }
            findings.Warn(top.Line, "this is taken as a row of units, and not read.");
            body.RemoveAt(0);
        }

        // A total has its label in place of a year or class, or beside an empty one.
        int[] keys =
        [
            .. new[] { "year", "age", "true_age", schema.Spread?.Class ?? "" }
                .Select(column => schema.PlaceOf(column, header))
                .Where(place => place >= 0),
        ];
        body.RemoveAll(row =>
            keys.Any(place => Total().IsMatch(row.Cell(place)))
            || (keys.Any(place => InputTable.IsMissing(row.Cell(place))) && row.Cells.Any(Total().IsMatch))
        );
    }

    /// <summary>Whether a cell is like #DIV/0! or #SPILL!, in any language. #N/A is a missing value.</summary>
    public static bool IsError(string cell) => ErrorCode().IsMatch(cell);

    public static bool IsTotal(string cell) => Total().IsMatch(cell);

    private static bool StatesUnits(SheetRow row, SheetRow header, TableSchema schema)
    {
        string[] cells = [.. NumberPlaces(header, schema).Select(row.Cell)];
        bool hasNames = schema.Text.Any(column => row.Cell(schema.PlaceOf(column, header)).Length > 0);
        return cells.Any(cell => !InputTable.IsMissing(cell))
            && !cells.Any(cell => NumberStyle.IsNumber(cell) || IsError(cell) || Workbook.IsUncomputed(cell))
            && (cells.Length > 1 || !hasNames);
    }

    private static int[] NumberPlaces(SheetRow header, TableSchema schema) =>
        [
            .. Enumerable
                .Range(0, header.Cells.Length)
                .Where(place =>
                    schema.ColumnOf(header.Cells[place]) is { } column
                        ? !schema.Text.Contains(column)
                        : schema.ClassOf(header.Cells[place]) is not null
                            || (schema.KeepOthers && header.Cells[place].Length > 0)
                ),
        ];

    private static string? NoteIn(SheetRow row) =>
        row.Cells.Where(cell => cell.Length > 0).ToArray() is [string note]
        && (char.IsLetter(note[0]) || note[0] is '*' or '†' or '(' or '¹')
        && note.Contains(' ')
            ? note
            : null;

    // A spreadsheet writes #N/A, #DIV/0! or #### where it has no value to show.
    private static bool IsFault(string cell) =>
        InputTable.IsMissing(cell)
        || cell[^1] is '!' or '?'
        || cell.StartsWith("###", StringComparison.Ordinal)
        || IsError(cell);

    [GeneratedRegex(@"^#([\p{Lu}\d/_.¡¿]+[!?]|GETTING_DATA)$")]
    private static partial Regex ErrorCode();

    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|sum|mean|average)\b[^\d]*(\d{4}\D+\d{2,4}\)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total();
}
