using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Where a header puts each column of a schema. It turns a table with one column for each class into a long one.</summary>
internal sealed class TableLayout
{
    private readonly OrderedDictionary<string, int> places = [];
    private readonly List<(string Class, int Place)> classes = [];
    private readonly int[] numberPlaces;
    private readonly string source;

    public TableLayout(string source, SheetRow header, TableSchema schema, List<string> warnings)
    {
        this.source = source;
        InputException Error(string cause) => new(source, header.Line, cause);
        var isWide =
            schema.Spread is var (name, value)
            && !header.Cells.Any(cell =>
                schema.ColumnOf(cell) is { } column && (column == name || column == value)
            );
        List<string> others = [];
        foreach (var (place, cell) in header.Cells.Index())
        {
            if (
                schema.ColumnOf(cell) is { } column
                || (schema.KeepOthers && !HoldsRemarks(cell) && (column = cell).Length > 0)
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
            else if (
                cell.Length > 0
                && !schema.IgnoreOthers
                && !(place == 0 && cell is "X" or "Unnamed: 0" or "...1")
            )
            {
                others.Add(cell);
            }
        }

        Columns =
            classes.Count > 0
                ? [.. places.Keys, schema.Spread!.Value.Class, schema.Spread.Value.Value]
                : [.. places.Keys];
        foreach (var column in schema.Columns.Except(Columns))
        {
            var stem = TableSchema.Plain(column.Split('_')[0]);
            var slip = Spelling.Nearest(column, others.Where(other => !HoldsRemarks(other)))
                ?? others.Find(other =>
                    TableSchema
                        .Plain(other)
                        .StartsWith(stem[..Math.Min(stem.Length, 6)], StringComparison.Ordinal)
                );
            if (slip is not null)
                throw Error(
                    $"there is no column {column}. If {Spelling.Quote(slip)} holds it, in the same units, rename it."
                );
            if (schema.Required.Contains(column))
                throw Error(
                    $"there is no column {column}. The header must name {string.Join(", ", schema.Required)}."
                );
        }
        if (classes.Count > 0 && others.Find(other => other.Any(char.IsAsciiDigit)) is { } odd)
            throw Error(
                $"cannot tell which {schema.Spread!.Value.Class} the column {Spelling.Quote(odd)} holds. "
                    + "Head it with that number alone."
            );
        if (others.Count > 0)
            warnings.Add(
                Error(
                    $"columns not read: {string.Join(", ", others.Take(10).Select(Spelling.Quote))}."
                ).Message
            );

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

    /// <summary>The number of cells up to the last that has a header.</summary>
    public int Width { get; }

    /// <summary>The number of cells up to the last required column.</summary>
    public int RequiredWidth { get; }

    public IEnumerable<string> NumberCells(SheetRow row)
    {
        foreach (var place in numberPlaces)
            yield return Cell(row, place).TrimEnd('%').TrimEnd();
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
            var cells = Array.ConvertAll(order, place => Cell(row, place));
            if (classes.Count == 0)
                rows.Add(new(row.Line, cells));
            foreach (var (name, place) in classes)
                rows.Add(new(row.Line, [.. cells, name, Cell(row, place)]));
        }
        return rows;
    }

    // Such a column is never data, nor a slip for a column of data, as "remarks" would be for "marks".
    private static bool HoldsRemarks(string header) =>
        TableSchema.Plain(header).TrimEnd('s') is "remark" or "comment" or "note";

    private static string Cell(SheetRow row, int place) => place < row.Cells.Length ? row.Cells[place] : "";
}
