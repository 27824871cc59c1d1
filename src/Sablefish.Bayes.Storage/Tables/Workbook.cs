using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using Excel = DocumentFormat.OpenXml.Spreadsheet;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>
/// Reads .xlsx workbooks. Only this class names the library, so it is loaded only when there is one. Readers of values alone will not
/// do, since they show an error as an empty cell, and a formula that was never computed as 0.
/// </summary>
internal sealed partial class Workbook
{
    private const string Uncomputed = "uncomputed formula in ";
    private readonly string[] texts;
    private readonly bool[] isDateStyle;
    private readonly bool hasStaleValues;

    private Workbook(WorkbookPart book, bool asFitted)
    {
        texts =
        [
            .. book.SharedStringTablePart?.SharedStringTable?.Elements<Excel.SharedStringItem>().Select(Words)
                ?? [],
        ];
        Excel.Stylesheet? styles = book.WorkbookStylesPart?.Stylesheet;
        ILookup<uint?, string?> codes = (
            styles?.NumberingFormats?.Elements<Excel.NumberingFormat>() ?? []
        ).ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value);
        isDateStyle =
        [
            .. (styles?.CellFormats?.Elements<Excel.CellFormat>() ?? [])
                .Select(style => style.NumberFormatId?.Value)
                .Select(id => IsDate(id, codes[id].FirstOrDefault())),
        ];

        // A program that cannot compute formulas saves 0 for each, and asks the spreadsheet to compute them all on opening.
        Excel.CalculationProperties? computing = book.Workbook!.CalculationProperties;
        hasStaleValues =
            !asFitted
            && (
                computing?.FullCalculationOnLoad?.Value == true
                || computing?.CalculationCompleted?.Value == false
                || (
                    computing?.CalculationMode?.Value == Excel.CalculateModeValues.Manual
                    && computing.CalculationOnSave?.Value == false
                )
            );
    }

    /// <summary>Whether a cell's text stands for a formula that has no value, and says where it is.</summary>
    public static bool IsUncomputed(string cell) =>
        cell.StartsWith($"={Uncomputed}", StringComparison.Ordinal);

    public static IReadOnlyList<Sheet> Read(InputFile file, bool asFitted = false)
    {
        try
        {
            using MemoryStream bytes = CellsAlone(file);
            using var document = SpreadsheetDocument.Open(bytes, isEditable: false);
            WorkbookPart book = document.WorkbookPart!;
            Workbook reader = new(book, asFitted);
            List<Sheet> sheets = [];
            foreach (Excel.Sheet sheet in book.Workbook!.Sheets!.Elements<Excel.Sheet>())
            {
                string name = sheet.Name!.Value!;
                string source = $"{file.Name}, sheet {Spelling.Quote(name)}";
                if (book.GetPartById(sheet.Id!.Value!) is WorksheetPart cells)
                    sheets.Add(new(source, name, reader.Rows(cells, source)));
            }
            return sheets;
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

    // The sheets' links to drawings and the like are cut. None is needed, and R's openxlsx links to some that it does not write.
    private static MemoryStream CellsAlone(InputFile file)
    {
        MemoryStream copy = new();
        copy.Write(file.Bytes);
        using ZipArchive archive = new(copy, ZipArchiveMode.Update, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
            throw new InputException(
                file.Name,
                null,
                $"unpacked, the workbook is larger than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB."
            );
        foreach (
            ZipArchiveEntry links in archive
                .Entries.Where(entry =>
                    entry.FullName.Contains("sheets/_rels/", StringComparison.OrdinalIgnoreCase)
                )
                .ToList()
        )
            links.Delete();
        return copy;
    }

    // A row or cell that does not state its place follows the one before.
    private List<SheetRow> Rows(WorksheetPart sheet, string source)
    {
        List<SheetRow> rows = [];
        int line = 0;
        foreach (
            Excel.Row row in sheet
                .Worksheet!.Elements<Excel.SheetData>()
                .SelectMany(data => data.Elements<Excel.Row>())
        )
        {
            line = (int?)row.RowIndex?.Value ?? line + 1;
            Dictionary<int, string> filled = [];
            int place = -1;
            foreach (Excel.Cell cell in row.Elements<Excel.Cell>())
            {
                place = cell.CellReference?.Value is { } address ? SheetRow.PlaceOf(address) : place + 1;
                if (Text(cell, place, line) is { Length: > 0 } text)
                    filled.Add(place, text);
            }
            if (filled.Count == 0)
                continue;
            int width = filled.Keys.Max() + 1;
            if (width > Limits.Columns)
                throw new InputException(source, line, $"a table may have at most {Limits.Columns} columns.");
            rows.Add(
                new(line, [.. Enumerable.Range(0, width).Select(each => filled.GetValueOrDefault(each, ""))])
            );
        }
        return [.. rows.OrderBy(row => row.Line)];
    }

    // A formula is never computed: its value is the one that the spreadsheet saved.
    private string Text(Excel.Cell cell, int place, int line)
    {
        string? saved = cell.CellValue?.Text;
        string type = cell.DataType?.InnerText ?? "n";
        bool hasValue = saved is { Length: > 0 } || (saved is not null && type == "str");
        if (cell.CellFormula is not null && (hasStaleValues || !hasValue))
            return $"={Uncomputed}{SheetRow.Letter(place)}{line}";
        if (cell.InlineString is { } inline)
            return Words(inline);
        return saved is null or ""
            ? ""
            : type switch
            {
                "s" => texts[int.Parse(saved, CultureInfo.InvariantCulture)],
                "b" => saved is "1" or "true" ? "TRUE" : "FALSE",
                "n" => Number(saved, isDateStyle.ElementAtOrDefault((int)(cell.StyleIndex?.Value ?? 0))),
                _ => DelimitedText.Clean(saved),
            };
    }

    private static string Number(string saved, bool isDate)
    {
        double number = double.Parse(saved, NumberStyles.Float, CultureInfo.InvariantCulture);

        // A spreadsheet may turn a typed 3.5 into the third of May, which it holds as a number near 45,000.
        if (isDate && number is >= 0 and < 2_900_000)
            return DateTime.FromOADate(number).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

        // A final 0 keeps 17.661 from looking like thousands, should cells of text in the sheet have decimal commas.
        string text = number.ToString("R", CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;
    }

    private static string Words(Excel.RstType text) =>
        DelimitedText.Clean(
            text.Text?.Text + string.Concat(text.Elements<Excel.Run>().Select(run => run.Text?.Text))
        );

    // The formats numbered here are built in. Any other is a date only if it has no letters but a date's, which "Standard" has.
    private static bool IsDate(uint? id, string? code) =>
        code is null
            ? id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58)
            : DateCode().IsMatch(Literals().Replace(code, "").Split(';')[0]);

    [GeneratedRegex(
        @"""[^""]*""|\[[^\]]*\]|[\\_*].|AM/PM",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Literals();

    [GeneratedRegex(@"^[^\w#]*[ymdhs][ymdhs\W]*0*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DateCode();
}
