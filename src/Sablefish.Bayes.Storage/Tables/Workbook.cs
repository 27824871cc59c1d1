using System.Globalization;
using System.IO.Compression;
using ClosedXML.Excel;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Reads .xlsx workbooks. Only this class names the library, so it is loaded only when there is one.</summary>
internal static class Workbook
{
    public static IReadOnlyList<Sheet> Read(InputFile file)
    {
        try
        {
            CheckUnpackedSize(file);
            using var workbook = new XLWorkbook(new MemoryStream(file.Bytes));
            return
            [
                .. workbook.Worksheets.Select(sheet =>
                    Read(sheet, $"{file.Name}, sheet {Spelling.Quote(sheet.Name)}")
                ),
            ];
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The zip, XML and spreadsheet layers each fail in their own way on a damaged file.
            throw new InputException(
                file.Name,
                null,
                "the workbook is damaged, has a password, or is not .xlsx. Save it again, or as CSV files."
            );
        }
    }

    private static void CheckUnpackedSize(InputFile file)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
            throw new InputException(
                file.Name,
                null,
                $"unpacked, the workbook is larger than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB."
            );
    }

    private static Sheet Read(IXLWorksheet sheet, string source)
    {
        List<SheetRow> rows = [];
        foreach (
            var row in sheet.CellsUsed(XLCellsUsedOptions.Contents).GroupBy(cell => cell.Address.RowNumber)
        )
        {
            var width = row.Max(cell => cell.Address.ColumnNumber);
            if (width > Limits.Columns)
                throw new InputException(
                    source,
                    row.Key,
                    $"a table may have at most {Limits.Columns} columns."
                );
            var cells = Enumerable.Repeat("", width).ToArray();
            foreach (var cell in row)
                cells[cell.Address.ColumnNumber - 1] = Text(cell);
            if (Array.Exists(cells, cell => cell.Length > 0))
                rows.Add(new(row.Key, cells));
        }
        return new(source, sheet.Name, [.. rows.OrderBy(row => row.Line)]);
    }

    // A formula is never computed: its value is the one that the spreadsheet saved.
    private static string Text(IXLCell cell) =>
        cell.CachedValue switch
        {
            { IsNumber: true } value => Unmistakable(value.GetNumber()),
            { IsBlank: true } => cell.HasFormula ? "=" + cell.FormulaA1 : "",
            var value => DelimitedText.Clean(value.ToString(CultureInfo.InvariantCulture)),
        };

    // A final 0 keeps 17.661 from looking like thousands, should cells of text in the sheet have decimal commas.
    private static string Unmistakable(double number)
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;
    }
}
