using ClosedXML.Excel;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>Every table of a page as one workbook: a sheet of contents, and a sheet with the cells of each CSV file.</summary>
internal static class TableWorkbook
{
    // Excel's limits.
    private const int LongestName = 31;
    private const int LongestText = 32_767;
    private const int MostRows = 1_048_575;

    public static void Save(Page page, string path)
    {
        using XLWorkbook workbook = new();
        IXLWorksheet contents = workbook.AddWorksheet("contents");
        Table listed = new("Contents", "sheet", "section", "file", "note");
        foreach (Part part in page.Parts)
        {
            foreach (Exhibit exhibit in part.Body.Exhibits.Where(exhibit => exhibit.Table is not null))
            {
                Table table = exhibit.Table!;
                if (table.Rows.Count > MostRows)
                {
                    listed.Add(null, part.Title, exhibit.File, "Too long for a sheet: see the file.");
                    continue;
                }

                // The number keeps apart the names that are cut short.
                string name = Invariant(
                    $"{listed.Rows.Count + 1} {Path.GetFileNameWithoutExtension(exhibit.File)}"
                );
                name = name[..Math.Min(name.Length, LongestName)];
                Fill(workbook.AddWorksheet(name), table);
                listed.Add(name, part.Title, exhibit.File, string.Join(' ', table.Notes));
            }
        }
        Fill(contents, listed);
        contents.Columns(1, 3).Width = 40;
        workbook.Properties.Title = page.Title;

        using MemoryStream bytes = new();
        workbook.SaveAs(bytes);
        AtomicFile.WriteBytes(path, bytes.ToArray());
    }

    private static void Fill(IXLWorksheet sheet, Table table)
    {
        foreach (
            (int row, IReadOnlyList<object?> cells) in table
                .Rows.Prepend<IReadOnlyList<object?>>(table.Columns)
                .Index()
        )
        foreach ((int column, object? cell) in cells.Index())
            sheet.Cell(row + 1, column + 1).Value = ValueOf(cell);
        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);
        sheet.ColumnWidth = 16;
    }

    /// <summary>Text is stored as text, so a name that starts with = is no formula.</summary>
    private static XLCellValue ValueOf(object? cell) =>
        cell switch
        {
            null or double.NaN => Blank.Value,
            double number when double.IsFinite(number) => number,
            int number => number,
            long number => number,
            bool flag => flag,
            _ => Table.Exact(cell) is { Length: > LongestText } text
                ? text[..LongestText]
                : Table.Exact(cell),
        };
}
