using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Where a header puts each column of a schema. It turns a table with one column for each class into a long one.</summary>
internal sealed class TableLayout
{
    private readonly OrderedDictionary<string, int> places = [];
    private readonly List<(string Class, int Place)> classes = [];
    private readonly int[] numberPlaces;
    private readonly string source;

    public TableLayout(SheetRow header, List<SheetRow> body, TableSchema schema, TableFindings findings)
    {
        source = findings.Source;
        InputException Error(string cause) => new(source, header.Line, cause);
        var isWide =
            schema.Spread is var (name, value)
            && !header.Cells.Any(cell =>
                schema.ColumnOf(cell) is { } column && (column == name || column == value)
            );
        OtherColumns others = new(header, body, schema, findings);
        List<int> unread = [];
        foreach (var (place, cell) in header.Cells.Index())
        {
            if (
                schema.ColumnOf(cell) is { } column
                || (schema.KeepOthers && others.MayBeASeries(place) && (column = cell).Length > 0)
            )
            {
                if (schema.IgnoreOthers && cell != column && header.Cells.Contains(column))
                    continue;
                if (!places.TryAdd(column, place))
                    throw Error(
                        $"two columns give {column}: {Spelling.Quote(header.Cells[places[column]])} and {Spelling.Quote(cell)}."
                    );
            }
            else if (isWide && schema.ClassOf(cell) is { } number)
            {
                // With four decimals no style of numbers can take the point for a mark of thousands.
                classes.Add(
                    (
                        number.ToString(
                            double.IsInteger(number) ? "0" : "0.0000######",
                            CultureInfo.InvariantCulture
                        ),
                        place
                    )
                );
            }
            else if (!schema.IgnoreOthers)
            {
                unread.Add(place);
            }
        }

        Columns =
            classes.Count > 0
                ? [.. places.Keys, schema.Spread!.Value.Class, schema.Spread.Value.Value]
                : [.. places.Keys];
        List<int> named = unread.FindAll(place =>
            header.Cells[place].Length > 0 && !OtherColumns.HoldsRemarks(header.Cells[place])
        );
        string[] ofData = [.. named.Where(others.HoldsData).Select(header.Cell)];
        foreach (var column in schema.Columns.Except(Columns))
        {
            bool isRequired = schema.Required.Contains(column);
            if (SlipFor(column, isRequired ? [.. named.Select(header.Cell)] : ofData) is { } slip)
            {
                string cause =
                    $"there is no column {column}. If {Spelling.Quote(slip)} holds it, in the same units, rename it.";
                if (isRequired)
                    throw Error(cause);
                findings.RefuseDropped(header.Line, cause, new() { Column = slip });
                unread.Remove(Array.IndexOf(header.Cells, slip));
            }
            else if (isRequired)
            {
                throw Error(
                    $"there is no column {column}. The header must name {string.Join(", ", schema.Required)}."
                );
            }
        }
        if (
            classes.Count > 0
            && named
                .Where(others.HoldsData)
                .Select(header.Cell)
                .FirstOrDefault(name => name.Any(char.IsAsciiDigit))
                is { } odd
        )
            throw Error(
                $"cannot tell which {schema.Spread!.Value.Class} the column {Spelling.Quote(odd)} holds. "
                    + "Head it with that number alone."
            );
        if (!schema.IgnoreOthers)
        {
            int widest = body.Append(header).Max(row => row.Cells.Length);
            unread.AddRange(Enumerable.Range(header.Cells.Length, widest - header.Cells.Length));
            others.Check(unread, Columns, [.. classes.Select(each => each.Place)]);
        }

        ValueHeader = places.TryGetValue(schema.Spread?.Value ?? "", out int at) ? header.Cells[at] : "";
        Width = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        RequiredWidth = places
            .Where(column => schema.Required.Contains(column.Key))
            .Select(column => column.Value + 1)
            .DefaultIfEmpty()
            .Max();
        var plainNumbers = places
            .Where(column => !schema.Text.Contains(column.Key))
            .Select(column => column.Value);
        numberPlaces = [.. plainNumbers, .. classes.Select(each => each.Place)];
    }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>What the file calls the column of values that could have been spread; empty if they are.</summary>
    public string ValueHeader { get; }

    /// <summary>The number of cells up to the last that has a header.</summary>
    public int Width { get; }

    /// <summary>The number of cells up to the last required column.</summary>
    public int RequiredWidth { get; }

    public IEnumerable<string> NumberCells(SheetRow row)
    {
        foreach (var place in numberPlaces)
            yield return row.Cell(place).TrimEnd('%').TrimEnd();
    }

    /// <summary>The rows with their cells in the order of <see cref="Columns"/>.</summary>
    public List<SheetRow> Arrange(List<SheetRow> body)
    {
        if ((long)body.Count * Math.Max(1, classes.Count) > Limits.Rows)
            throw new InputException(
                source,
                null,
                $"a table may have at most {Limits.Rows} rows, or values in columns of classes."
            );
        int[] order = [.. places.Values];
        List<SheetRow> rows = [];
        foreach (var row in body)
        {
            var cells = Array.ConvertAll(order, place => row.Cell(place));
            if (classes.Count == 0)
                rows.Add(new(row.Line, cells));
            foreach (var (name, place) in classes)
                rows.Add(new(row.Line, [.. cells, name, row.Cell(place)]));
        }
        return rows;
    }

    private static string? SlipFor(string column, string[] headers)
    {
        string stem = TableSchema.Plain(column.Split('_')[0]);
        return Spelling.Nearest(column, headers)
            ?? Array.Find(headers, other =>
                TableSchema
                    .Plain(other)
                    .StartsWith(stem[..Math.Min(stem.Length, 6)], StringComparison.Ordinal)
            );
    }
}
