namespace Sablefish.Bayes.Storage.Tables;

/// <summary>The trimmed cells of one line of a file, or one row of a worksheet.</summary>
internal readonly record struct SheetRow(int Line, string[] Cells)
{
    /// <summary>Empty beyond either end of the row.</summary>
    public string Cell(int place) => place >= 0 && place < Cells.Length ? Cells[place] : "";

    /// <summary>What a header calls a column, or else its letter.</summary>
    public string NameOf(int place) => Cell(place) is { Length: > 0 } name ? name : Letter(place);

    /// <summary>A spreadsheet's name for a column, counted from 0.</summary>
    public static string Letter(int place) =>
        (place < 26 ? "" : Letter(place / 26 - 1)) + (char)('A' + place % 26);

    /// <summary>The column of an address such as C227, counted from 0.</summary>
    public static int PlaceOf(string address) =>
        address
            .TakeWhile(char.IsAsciiLetterUpper)
            .Aggregate(0, (place, letter) => checked(26 * place + letter - 'A' + 1)) - 1;
}

/// <summary>The rows of a text file or worksheet that are not blank, before any meaning is given to them.</summary>
/// <param name="Source">Names it in messages.</param>
/// <param name="Name">The worksheet's name.</param>
/// <param name="Rows">In the order written.</param>
internal sealed record Sheet(string Source, string Name, IReadOnlyList<SheetRow> Rows)
{
    /// <summary>Null for a worksheet, whose rows cannot be cut short.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The lines of a text file above its header, which are not among its rows.</summary>
    public IReadOnlyList<SheetRow> Titles { get; init; } = [];

    /// <summary>Whether the text stops without a line ending.</summary>
    public bool EndsAbruptly { get; init; }
}
