using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Takes out of a table the columns, rows and cells that the config names as unused.</summary>
internal static class UnusedParts
{
    /// <summary>Returns the header that is left, and changes the body in place.</summary>
    public static SheetRow Remove(
        SheetRow header,
        List<SheetRow> body,
        TableSchema schema,
        TableFindings findings
    )
    {
        int fleetPlace = schema.PlaceOf("fleet", header);
        int yearPlace = schema.PlaceOf("year", header);
        bool Holds(DataPart part, SheetRow row) =>
            part.HasRow(
                row.Cell(fleetPlace),
                double.TryParse(row.Cell(yearPlace), CultureInfo.InvariantCulture, out double year)
                    ? (int)year
                    : null
            );

        foreach (DataPart part in findings.Choices?.Unused.Where(part => part.Table == findings.Table) ?? [])
        {
            int[] rows = [.. Enumerable.Range(0, body.Count).Where(i => Holds(part, body[i]))];
            int[] places = part.Column is null ? [] : Places(part.Column, header, body, schema);
            if ((rows.Length == 0 && !part.HasEveryRow) || (part.Column is not null && places.Length == 0))
                continue;
            findings.Choices!.Found(part);

            // What the model could have fitted is never left out in silence, since the entry may be years old.
            bool couldBeFitted =
                part.Column is null
                || places.Any(place =>
                    schema.ColumnOf(header.Cell(place)) is not null
                    || schema.ClassOf(header.Cell(place)) is not null
                );
            if (couldBeFitted && rows.Length > 0)
                findings.Warn(
                    body[rows[0]].Line,
                    $"left out of {rows.Length} of its rows, as the config says: {part}."
                );

            if (part.Column is null)
            {
                body.RemoveAll(row => Holds(part, row));
                continue;
            }
            foreach (int i in rows)
                body[i] = Emptied(body[i], places);
            if (part.HasEveryRow)
                header = Emptied(header, places);
        }
        return header;
    }

    private static int[] Places(string column, SheetRow header, List<SheetRow> body, TableSchema schema) =>
        [
            .. Enumerable
                .Range(0, body.Append(header).Max(row => row.Cells.Length))
                .Where(place =>
                    Spelling.Same(header.NameOf(place), column)
                    || schema.ColumnOf(header.Cell(place)) == column
                ),
        ];

    private static SheetRow Emptied(SheetRow row, int[] places) =>
        row with
        {
            Cells = [.. row.Cells.Select((cell, place) => places.Contains(place) ? "" : cell)],
        };
}
