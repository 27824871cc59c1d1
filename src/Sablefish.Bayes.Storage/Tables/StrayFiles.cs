using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Tells the files and sheets that may hold data from the notes, scripts, figures and old copies that lie beside them.</summary>
internal static partial class StrayFiles
{
    private static readonly string[] TextEndings = [".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ""];
    private static readonly string[] WorkbookEndings =
    [
        ".xlsx",
        ".xlsm",
        ".xlsb",
        ".xls",
        ".ods",
        ".numbers",
    ];
    private static readonly string[] OtherDataEndings =
    [
        ".parquet",
        ".feather",
        ".json",
        ".xml",
        ".rds",
        ".rda",
        ".rdata",
        ".dbf",
        ".sav",
        ".dta",
        ".gz",
        ".zip",
        ".gsheet",
    ];

    /// <summary>A name that starts with ~$ is the lock file of an open workbook.</summary>
    public static bool IsHidden(string path) => Path.GetFileName(path) is ['.', ..] or ['~', '$', ..];

    public static bool MayHoldData(string path, IReadOnlyList<string> tableNames)
    {
        string stem = Path.GetFileName(path).Split('.')[0];
        string ending = Path.GetExtension(path).ToLowerInvariant();
        if (IsHidden(path) || AboutTheData().IsMatch(stem))
            return false;
        if (TextEndings.Contains(ending))
            return HoldsNumbers(path);
        return WorkbookEndings.Contains(ending)
            || (OtherDataEndings.Contains(ending) && Spelling.Nearest(stem, tableNames) is not null);
    }

    public static bool MayHoldData(Sheet sheet) =>
        !AboutTheData().IsMatch(sheet.Name) && HoldsNumbers(sheet.Rows.Select(row => row.Cells));

    public static bool IsForOldCopies(string folder) =>
        IsHidden(folder) || OldCopies().IsMatch(Path.GetFileName(folder));

    /// <summary>Whether numbers make up a third of a row or more, as they do not in prose.</summary>
    public static bool IsRowOfNumbers(IEnumerable<string> cells)
    {
        string[] filled = [.. cells.Where(cell => cell.Length > 0)];
        return filled.Length > 0 && 3 * filled.Count(NumberStyle.IsNumber) >= filled.Length;
    }

    public static string[] Words(string line) => line.Split([',', ';', '\t', '|', ' ', '"']);

    private static bool HoldsNumbers(IEnumerable<string[]> rows) =>
        rows.Where(IsRowOfNumbers).SelectMany(cells => cells).Where(NumberStyle.IsNumber).Skip(1).Any();

    private static bool HoldsNumbers(string path)
    {
        try
        {
            return HoldsNumbers(InputFile.Read(path).Text().Split('\n').Select(Words));
        }
        catch (InputException)
        {
            // It cannot be shown to be harmless, unless nothing in its name says that it is a table.
            return Path.HasExtension(path);
        }
    }

    [GeneratedRegex(
        @"read[ _-]?me|lisez[ _-]?moi|^[\W_\d]*(notes?|remarks|comments|about|info|licen[cs]e|copying|citation|change[ _-]?log|changes|todo|sources|references|metadata|contents|codebook|(data[ _-]?)?dictionary)([\W_]|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AboutTheData();

    [GeneratedRegex(
        @"old|back[ _-]?up|bak|archiv|cop(y|ies)|orig|prev|raw|extra|unused|supersed|last|macosx|\d",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OldCopies();
}
