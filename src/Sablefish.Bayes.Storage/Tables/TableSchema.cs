using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>The columns of a table. Headers match whatever their letter case, spacing and punctuation.</summary>
internal sealed record TableSchema(params string[] Required)
{
    public string[] Optional { get; init; } = [];

    /// <summary>Columns of names, whose cells say nothing of how the file writes numbers.</summary>
    public string[] Text { get; init; } = [];

    /// <summary>Other headers that stand for a column, such as <c>count</c> for <c>proportion</c>.</summary>
    public (string Header, string Column)[] Aliases { get; init; } = [];

    /// <summary>Two of the required columns, which may instead be spread as one column for each class: <c>age_2</c>, <c>age_3</c>, ...</summary>
    public (string Class, string Value)? Spread { get; init; }

    /// <summary>Whether columns that the schema does not name are kept under their headers, rather than refused.</summary>
    public bool KeepOthers { get; init; }

    /// <summary>Whether the file is another program's, whose other columns are expected, even ones that differ from ours only in case.</summary>
    public bool IgnoreOthers { get; init; }

    public IEnumerable<string> Columns => Required.Concat(Optional);

    public static string Plain(string header) =>
        string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public string? ColumnOf(string header)
    {
        var plain = Plain(header);
        return Columns.FirstOrDefault(column => Plain(column) == plain)
            ?? Array.Find(Aliases, alias => Plain(alias.Header) == plain).Column;
    }

    /// <summary>Where a header has a column, or -1.</summary>
    public int PlaceOf(string column, SheetRow header) =>
        Array.FindIndex(header.Cells, cell => ColumnOf(cell) == column);

    /// <summary>The class that a header such as 3, X3, age_3, 35+ or 17.5cm stands for, or null.</summary>
    public double? ClassOf(string header)
    {
        var (first, last) = (
            header.AsSpan().IndexOfAnyInRange('0', '9'),
            header.AsSpan().LastIndexOfAnyInRange('0', '9')
        );
        if (Spread is not { Class: var name } || first < 0)
            return null;
        var (before, after) = (Plain(header[..first]), Plain(header[(last + 1)..]));
        var named =
            before is "x" or "p" or "a" or "age" || Plain(name).StartsWith(before, StringComparison.Ordinal);
        if (!named || after is not ("" or "cm" or "plus" or "p" or "yr"))
            return null;
        var digits = header[first..(last + 1)].Replace(',', '.');
        return double.TryParse(
            digits,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var value
        )
            ? value
            : null;
    }

    /// <summary>How many of the cells are headers of columns that the schema names.</summary>
    public int Score(IEnumerable<string> cells) =>
        cells.Take(Limits.Columns).Select(ColumnOf).OfType<string>().Distinct().Count();
}
