namespace Sablefish.Bayes.Storage.Tables;

/// <summary>A table whose columns have been matched to a schema.</summary>
internal sealed class InputTable(
    IReadOnlyList<string> columns,
    IReadOnlyList<SheetRow> rows,
    NumberStyle numbers,
    TableFindings findings
)
{
    private static readonly HashSet<string> MissingMarks = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "."],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<string, int> places = columns
        .Select((column, place) => (column, place))
        .ToDictionary();
    private readonly HashSet<string> doubted = [];
    private bool warnedOfNumbers;

    public string Source => findings.Source;

    public TableFindings Findings => findings;

    public IReadOnlyList<string> Columns => columns;

    public IEnumerable<Row> Rows => rows.Select(row => new Row(this, row));

    /// <summary>Whether the text stops without a line ending, as it would if cut short.</summary>
    public bool EndsAbruptly { get; init; }

    /// <summary>See <see cref="TableLayout.ValueHeader"/>.</summary>
    public string ValueHeader { get; init; } = "";

    /// <summary>Grows as cells are read.</summary>
    public IReadOnlyList<string> Warnings => findings.Warnings;

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public void Warn(int? line, string cause) => findings.Warn(line, cause);

    private string Cell(SheetRow row, string column)
    {
        string cell = places.TryGetValue(column, out var place) ? row.Cells[place] : "";
        return Workbook.IsUncomputed(cell)
            ? throw new InputException(
                Source,
                row.Line,
                $"{column} is an {cell[1..]}. Open the workbook in a spreadsheet, compute every formula, and save it."
            )
            : cell;
    }

    // Rows of a fleet that the config lacks may be totals, or of a fleet that is not to be fitted.
    private string HowToLeaveOut(string column, string cell)
    {
        if (column != "fleet" || findings.Choices is not { } choices)
            return "";
        string totals = TableBody.IsTotal(cell) ? " This seems to be a row of totals." : "";
        return $"{totals}\n{choices.HowToLeaveOut(new DataPart { Table = findings.Table, Fleet = cell })}";
    }

    private double? Number(SheetRow row, string column, bool mayBePercent)
    {
        var cell = Cell(row, column);
        if (IsMissing(cell))
            return null;
        string About(string? remark) => $"{column} {Spelling.Quote(cell)} {remark}.";
        if (TableBody.IsError(cell))
            throw new InputException(Source, row.Line, About("is not a number, but a spreadsheet's error"));
        var percent = mayBePercent && cell.EndsWith('%');
        var value = numbers.Read(percent ? cell[..^1].TrimEnd() : cell, out var doubt)
            ?? throw new InputException(Source, row.Line, About(doubt));
        if (Math.Abs(value) > Limits.Value)
            throw new InputException(
                Source,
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

        public double Positive(string column, bool mayBePercent = false) =>
            Required(column, mayBePercent) is > 0 and var value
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

            return names.FirstOrDefault(name => Spelling.Same(name, cell))
                ?? throw Error(
                    IsMissing(cell)
                        ? $"{column} is missing."
                        : $"unknown {column} {Spelling.Quote(cell)}. {Spelling.Suggest(cell, names)}{table.HowToLeaveOut(column, cell)}"
                );
        }

        /// <summary>Objects to a cell that is implausible, unless the config confirms it.</summary>
        public void Doubt(string column, string why)
        {
            string? fleet = Text("fleet") is { Length: > 0 } name ? name : null;
            int? year = Text("year").Length > 0 ? Year() : null;
            if (table.Findings.Choices?.Confirms(table.Findings.Table, column, fleet, year) == true)
                return;

            // The other cells of the column are likely to be the same, and one message will do.
            if (table.doubted.Add(column))
                table.Findings.Doubt(
                    Line,
                    $"{column} {Spelling.Quote(Text(column))} {why}",
                    column,
                    fleet,
                    year is int only ? [only] : []
                );
        }

        public InputException Error(string cause) => new(table.Source, Line, cause);

        private double Required(string column, bool mayBePercent = false) =>
            Number(column, mayBePercent) ?? throw Error($"{column} is missing.");
    }
}
