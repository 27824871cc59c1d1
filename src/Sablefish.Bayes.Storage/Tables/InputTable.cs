namespace Sablefish.Bayes.Storage.Tables;

/// <summary>A table whose columns have been matched to a schema.</summary>
internal sealed class InputTable(
    string source,
    IReadOnlyList<string> columns,
    IReadOnlyList<SheetRow> rows,
    NumberStyle numbers,
    List<string> warnings
)
{
    private static readonly HashSet<string> MissingMarks = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "."],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<string, int> places = columns
        .Select((column, place) => (column, place))
        .ToDictionary();
    private bool warnedOfNumbers;

    public string Source => source;

    public IReadOnlyList<string> Columns => columns;

    public IEnumerable<Row> Rows => rows.Select(row => new Row(this, row));

    /// <summary>Whether the text stops without a line ending, as it would if cut short.</summary>
    public bool EndsAbruptly { get; init; }

    /// <summary>Grows as cells are read.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public void Warn(int? line, string cause) =>
        warnings.Add(new InputException(source, line, cause).Message);

    private string Cell(SheetRow row, string column) =>
        places.TryGetValue(column, out var place) ? row.Cells[place] : "";

    private double? Number(SheetRow row, string column, bool mayBePercent)
    {
        var cell = Cell(row, column);
        if (IsMissing(cell))
            return null;
        string About(string? remark) => $"{column} {Spelling.Quote(cell)} {remark}.";
        var percent = mayBePercent && cell.EndsWith('%');
        var value = numbers.Read(percent ? cell[..^1].TrimEnd() : cell, out var doubt)
            ?? throw new InputException(source, row.Line, About(doubt));
        if (Math.Abs(value) > Limits.Value)
            throw new InputException(
                source,
                row.Line,
                About($"is beyond the limit of {Spelling.Number(Limits.Value)}")
            );
        if (doubt is not null && !warnedOfNumbers)
        {
            Warn(row.Line, About(doubt));
            warnedOfNumbers = true;
        }
        return percent ? value / 100 : value;
    }

    /// <summary>One row. Its methods fail with the file, line and cause.</summary>
    internal readonly struct Row(InputTable table, SheetRow row)
    {
        public int Line => row.Line;

        /// <summary>The trimmed cell; empty if the column is optional and absent.</summary>
        public string Text(string column) => table.Cell(row, column);

        /// <summary>Null where the cell is missing.</summary>
        public double? Number(string column, bool mayBePercent = false) =>
            table.Number(row, column, mayBePercent);

        public double? NonNegative(string column, bool mayBePercent = false) =>
            Number(column, mayBePercent) switch
            {
                < 0 => throw Error(
                    $"{column} {Spelling.Quote(Text(column))} is negative. Leave the cell empty if the value is missing."
                ),
                var value => value,
            };

        public double Positive(string column) =>
            Required(column) is > 0 and var value
                ? value
                : throw Error($"{column} {Spelling.Quote(Text(column))} must be above 0.");

        public double Share(string column) =>
            Required(column, mayBePercent: true) is >= 0 and <= 1 and var value
                ? value
                : throw Error($"{column} {Spelling.Quote(Text(column))} must be from 0 to 1.");

        public int Integer(string column, int min, int max)
        {
            var value = Required(column);
            return double.IsInteger(value) && value >= min && value <= max
                ? (int)value
                : throw Error(
                    $"{column} {Spelling.Quote(Text(column))} must be a whole number from {min} to {max}."
                );
        }

        public int Year(string column = "year") => Integer(column, Limits.EarliestYear, Limits.LatestYear);

        /// <summary>The one of some names that the cell holds, in any letter case.</summary>
        public string Name(string column, IReadOnlyList<string> names)
        {
            var cell = Text(column);
            for (var place = 0; place < names.Count; place++)
            {
                if (names[place].Equals(cell, StringComparison.OrdinalIgnoreCase))
                    return names[place];
            }

            // The same letters may be composed otherwise, or carry the apostrophe that keeps a spreadsheet from computing them.
            static string Loose(string text) =>
                text.TrimStart('\'').Replace('\u00A0', ' ').Normalize().ToUpperInvariant();
            return (
                cell.Any(c => char.IsSurrogate(c) || c >= '\uFFFE')
                    ? null
                    : names.FirstOrDefault(name => Loose(name) == Loose(cell))
            )
                ?? throw Error(
                    IsMissing(cell)
                        ? $"{column} is missing."
                        : $"unknown {column} {Spelling.Quote(cell)}. {Spelling.Suggest(cell, names)}"
                );
        }

        public InputException Error(string cause) => new(table.Source, Line, cause);

        private double Required(string column, bool mayBePercent = false) =>
            Number(column, mayBePercent) ?? throw Error($"{column} is missing.");
    }
}
