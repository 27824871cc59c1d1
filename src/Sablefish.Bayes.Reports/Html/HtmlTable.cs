using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>A table whose numbers each keep to one line, and which fits a printed page. Widths are counted in characters.</summary>
internal static class HtmlTable
{
    private const int PhoneWidth = 44;
    private const int PageWidth = 105;
    private const int SmallTypeWidth = 140;

    // A longer cell is prose, which may wrap.
    private const int LongestLine = 36;

    private const int MostKeyColumns = 3;

    /// <summary>A table that is too wide even in small type is continued below, with the columns that name its rows.</summary>
    public static Markup Of(Table table)
    {
        string[][] rows = [.. table.Rows.Select(row => Array.ConvertAll(row, cell => Table.Rounded(cell)))];
        int[] widths =
        [
            .. table.Columns.Select((name, column) => WidthOf(name, rows.Select(row => row[column]))),
        ];
        int keys = 1;
        while (keys < Math.Min(MostKeyColumns, widths.Length) && !NameEachRow(rows, keys))
            keys++;

        int[] keyColumns = [.. Enumerable.Range(0, Math.Min(keys, widths.Length))];
        List<List<int>> pieces =
        [
            [.. keyColumns],
        ];
        for (int column = keys; column < widths.Length; column++)
        {
            if (
                pieces[^1].Count > keys
                && pieces[^1].Sum(each => widths[each]) + widths[column] > SmallTypeWidth
            )
                pieces.Add([.. keyColumns]);
            pieces[^1].Add(column);
        }
        return Markup.Of(
            $"{pieces.Select(columns => Piece(table, rows, columns, columns.Sum(each => widths[each])))}"
        );
    }

    private static bool NameEachRow(string[][] rows, int columns) =>
        rows.DistinctBy(row => string.Join('\n', row[..columns])).Count() == rows.Length;

    // A heading wraps between its words, and its bold letters are an eighth wider.
    private static int WidthOf(string heading, IEnumerable<string> cells)
    {
        int word = heading.Split(' ').Max(each => each.Length) * 9 / 8;
        return 2 + Math.Min(LongestLine, cells.Select(cell => cell.Length).Append(word).Max());
    }

    private static Markup Piece(Table table, string[][] rows, List<int> columns, int width)
    {
        bool[] isProse =
        [
            .. table.Columns.Select((_, column) => rows.Any(row => row[column].Length > LongestLine)),
        ];
        Markup Kind(int column) => new(isProse[column] ? " class=\"prose\"" : "");
        Markup Cell(string[] row, int column) =>
            column == 0
                ? Markup.Of($"<th scope=\"row\"{Kind(column)}>{row[column]}</th>")
                : Markup.Of($"<td{Kind(column)}>{row[column]}</td>");

        string size =
            width > PageWidth ? " past-phone past-page"
            : width > PhoneWidth ? " past-phone"
            : "";
        IEnumerable<Markup> headings = columns.Select(column =>
            Markup.Of($"<th scope=\"col\"{Kind(column)}>{table.Columns[column]}</th>")
        );
        IEnumerable<Markup> body = rows.Select(row =>
            Markup.Of($"<tr>{columns.Select(column => Cell(row, column))}</tr>")
        );

        // A keyboard can scroll only what takes the focus.
        return Markup.Of(
            $"""
            <div class="scroll{size}" tabindex="0"><table aria-label="{table.Title}">
            <thead><tr>{headings}</tr></thead>
            <tbody>{body}</tbody>
            </table></div>
            """
        );
    }
}
