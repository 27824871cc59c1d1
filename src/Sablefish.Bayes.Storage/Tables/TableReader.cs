namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Reads a table as people save it: any delimiter, encoding and order of columns, below a title, long or wide.</summary>
internal static class TableReader
{
    public const int MaxTitleLines = 100;

    public static InputTable Read(string path, TableSchema schema) =>
        Read(InputFile.Read(path), schema, Path.GetFileNameWithoutExtension(path));

    /// <summary>Reads a file that stands alone, and refuses at once whatever in it would be dropped.</summary>
    public static InputTable Read(InputFile file, TableSchema schema, string name)
    {
        InputTable table = Read(file, schema, name, choices: null, asFitted: false);
        return table.Findings.Objections is [_, ..] objections
            ? throw Objection.Refusal(objections, null)
            : table;
    }

    /// <summary>Reads text, or from a workbook the sheet of this name or else the one that has the columns.</summary>
    public static InputTable Read(
        InputFile file,
        TableSchema schema,
        string name,
        DataChoices? choices,
        bool asFitted
    )
    {
        if (file.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw new InputException(
                file.Name,
                null,
                "this is an old .xls workbook, or has a password. Save it as .xlsx or CSV."
            );
        if (file.Bytes is not [(byte)'P', (byte)'K', 3, 4, ..])
            return Read(DelimitedText.Read(file, schema), schema, name, choices);

        List<Sheet> all =
        [
            .. Workbook.Read(file, asFitted).Where(sheet => choices?.LeavesOut(sheet) != true),
        ];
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
        var table = Read(only, schema, name, choices);
        foreach (
            var other in all.Where(sheet =>
                sheet != only && !schema.IgnoreOthers && StrayFiles.MayHoldData(sheet)
            )
        )
            table.Findings.Objections.Add(
                new(other.Source, null, "it would not be read, since the workbook is named for one table.")
                {
                    Unused = new() { Sheet = other.Name },
                }
            );
        return table;
    }

    public static InputTable Read(Sheet sheet, TableSchema schema, string name, DataChoices? choices)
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
        TableFindings findings = new(sheet.Source, name, choices);
        var header = sheet.Rows[start];
        if (sheet.Delimiter == ' ' && header.Cells is ["#", _, ..])
            header = header with { Cells = header.Cells[1..] };
        var body = TableBody.Below(sheet, start, schema, findings);

        if (HasRowNames(sheet, header, body))
            header = header with { Cells = ["", .. header.Cells] };
        TableBody.CheckTitles(sheet.Titles.Concat(sheet.Rows.Take(start)), header, schema, findings);
        TableBody.RemoveUnitsAndTotals(header, body, schema, findings);
        header = UnusedParts.Remove(header, body, schema, findings);
        var layout = new TableLayout(header, body, schema, findings);
        CheckWidths(sheet, body, layout);

        var rows = layout.Arrange(body);
        var style = new NumberStyle(body.SelectMany(layout.NumberCells), sheet.Delimiter);
        var table = new InputTable(layout.Columns, rows, style, findings)
        {
            EndsAbruptly = sheet.EndsAbruptly,
            ValueHeader = layout.ValueHeader,
        };
        // Nobody who parts cells with commas marks thousands with points.
        if (sheet.Delimiter is not (',' or ';'))
            CheckPoints(layout.Columns, rows, schema, style, findings);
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

    // Which is meant matters for tonnes, and beside whole numbers. An index that is all like 6.474 fits alike either way.
    private static void CheckPoints(
        IReadOnlyList<string> columns,
        List<SheetRow> rows,
        TableSchema schema,
        NumberStyle style,
        TableFindings findings
    )
    {
        foreach (
            (int place, string column) in columns.Index().Where(each => !schema.Text.Contains(each.Item))
        )
        {
            string[] whole =
            [
                .. rows.Select(row => row.Cells[place])
                    .Where(cell => cell is not ("" or "0") && cell.All(char.IsAsciiDigit)),
            ];
            bool matters =
                column.EndsWith("_t", StringComparison.Ordinal)
                || (whole.Length > 0 && !column.EndsWith("_kg", StringComparison.Ordinal));
            bool groupsNoThousands = whole.Any(cell => cell.Length > 3);
            if (!matters || groupsNoThousands)
                continue;
            foreach (SheetRow row in rows.Where(row => style.LeavesPointInDoubt(row.Cells[place])).Take(1))
            {
                string cell = row.Cells[place];
                findings.Refuse(
                    row.Line,
                    $"{column} {Spelling.Quote(cell)} could have decimals or thousands. Write {cell.Replace(".", "")} or {cell}0."
                );
            }
        }
    }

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
