namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Reads a table as people save it: any delimiter, encoding and order of columns, below a title, long or wide.</summary>
internal static class TableReader
{
    public const int MaxTitleLines = 100;

    public static InputTable Read(string path, TableSchema schema) =>
        Read(InputFile.Read(path), schema, Path.GetFileNameWithoutExtension(path));

    /// <summary>Reads text, or from a workbook the sheet of this name or else the one that has the columns.</summary>
    public static InputTable Read(InputFile file, TableSchema schema, string name)
    {
        if (file.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException(
                file.Name,
                null,
                "this is an old .xls workbook, or has a password. Save it as .xlsx or CSV."
            );
        if (file.Bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
            return Read(DelimitedText.Read(file, schema), schema);

        var all = Workbook.Read(file);
        var sheets = all.Where(sheet => TableSchema.Plain(sheet.Name) == TableSchema.Plain(name)).ToList();
        if (sheets.Count == 0)
            sheets =
            [
                .. all.Where(sheet =>
                    all.Count == 1 || sheet.Rows.Take(MaxTitleLines).Any(row => schema.Score(row.Cells) >= 2)
                ),
            ];
        if (sheets is not [var only])
            throw new InputException(
                file.Name,
                null,
                $"cannot tell which sheet holds the table. Name it {name}."
            );
        var table = Read(only, schema);
        foreach (var other in all.Where(sheet => sheet != only && sheet.Rows.Count > 0))
            table.Warn(
                null,
                $"sheet {Spelling.Quote(other.Name)} is not read, since the workbook is named for one table."
            );
        return table;
    }

    public static InputTable Read(Sheet sheet, TableSchema schema)
    {
        if (sheet.Rows.Count == 0)
            throw new InputException(
                sheet.Source,
                null,
                $"it is empty. The columns are {string.Join(", ", schema.Columns)}."
            );
        var start = sheet.Delimiter is null
            ? sheet.Rows.Take(MaxTitleLines).Index().MaxBy(row => schema.Score(row.Item.Cells)).Index
            : 0;
        List<string> warnings = [];
        var header = sheet.Rows[start];
        if (sheet.Delimiter == ' ' && header.Cells is ["#", _, ..])
            header = header with { Cells = header.Cells[1..] };
        var body = Body(sheet, start, schema, warnings);

        if (HasRowNames(sheet, header, body))
            header = header with { Cells = ["", .. header.Cells] };
        var layout = new TableLayout(sheet.Source, header, schema, warnings);
        CheckWidths(sheet, body, layout);

        var rows = layout.Arrange(body);
        var style = new NumberStyle(body.SelectMany(layout.NumberCells), sheet.Delimiter);
        var table = new InputTable(sheet.Source, layout.Columns, rows, style, warnings)
        {
            EndsAbruptly = sheet.EndsAbruptly,
        };
        if (sheet.EndsAbruptly && body.Count > 0)
            table.Warn(
                body[^1].Line,
                "the last line has no line ending. Check that the file was not cut short."
            );
        return table;
    }

    // R's write.table gives its row names no header.
    private static bool HasRowNames(Sheet sheet, SheetRow header, List<SheetRow> body) =>
        sheet.Delimiter is not null
        && body.Count > 0
        && body.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1)
        && body.Exists(row => row.Cells[^1].Length > 0)
        && body.DistinctBy(row => row.Cells[0]).Count() == body.Count
        && (sheet.Delimiter == ' ' || body.TrueForAll(row => row.Cells[0].All(char.IsAsciiDigit)));

    // The rows below the header, less comments, repeats of the header where files were joined, and notes at the foot.
    private static List<SheetRow> Body(Sheet sheet, int start, TableSchema schema, List<string> warnings)
    {
        var header = sheet.Rows[start].Cells;
        var startsWithName = schema.ColumnOf(header[0]) is { } first && schema.Text.Contains(first);
        bool IsComment(SheetRow row) =>
            row.Cells[0].StartsWith('#')
            && (row.Cells.Length < header.Length || !(startsWithName || IsFault(row.Cells[0])));
        var body = sheet
            .Rows.Skip(start + 1)
            .Where(row => !IsComment(row) && !row.Cells.AsSpan().SequenceEqual(header))
            .ToList();

        while (
            body is [_, .., var last]
            && last.Cells.Where(cell => cell.Length > 0).ToList() is [var note]
            && char.IsLetter(note[0])
            && note.Contains(' ')
        )
        {
            warnings.Add(
                new InputException(
                    sheet.Source,
                    last.Line,
                    $"{Spelling.Quote(note)} is taken as a note, and not read."
                ).Message
            );
            body.RemoveAt(body.Count - 1);
        }
        return body;
    }

    // A spreadsheet writes #N/A, #DIV/0! or #### where it has no value to show.
    private static bool IsFault(string cell) =>
        InputTable.IsMissing(cell)
        || cell[^1] is '!' or '?'
        || cell.StartsWith("###", StringComparison.Ordinal);

    private static void CheckWidths(Sheet sheet, List<SheetRow> body, TableLayout layout)
    {
        // Some programs leave off every empty cell at the end of a line. Where others are written, a short line is damaged.
        var trimsLines = sheet.Delimiter != ' ' && !body.Exists(row => row.Cells[^1].Length == 0);
        foreach (var row in body)
        {
            var count = row.Cells.Length;
            if (
                row.Cells.Length > layout.Width
                && row.Cells.Skip(layout.Width).Any(cell => cell.Length > 0)
                && sheet.Delimiter is not null
            )
            {
                var hint = sheet.Delimiter == ',' ? " A number with a comma in it must be in quotes." : "";
                throw new InputException(
                    sheet.Source,
                    row.Line,
                    $"there are {count} cells, but the header has {layout.Width}.{hint}"
                );
            }

            var isCut = sheet.EndsAbruptly && row.Line == body[^1].Line;
            if (
                sheet.Delimiter is not null
                && row.Cells.Length < layout.Width
                && (isCut || !trimsLines || row.Cells.Length < layout.RequiredWidth)
            )
            {
                var hint = row.Line == body[^1].Line ? " The file may have been cut short." : "";
                throw new InputException(
                    sheet.Source,
                    row.Line,
                    $"the line has only {count} of the header's {layout.Width} cells.{hint}"
                );
            }
        }
    }
}
