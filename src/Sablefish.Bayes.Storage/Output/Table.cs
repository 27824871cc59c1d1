using System.Globalization;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Rows for a CSV file, the terminal or a report. A cell is text, a number, a flag, or null for "does not apply".</summary>
internal sealed class Table(string title, params IReadOnlyList<string> columns)
{
    private readonly List<object?[]> rows = [];

    public string Title => title;

    public IReadOnlyList<string> Columns => columns;

    public IReadOnlyList<object?[]> Rows => rows;

    /// <summary>Sentences that a person must see with the table, such as that its draws did not converge.</summary>
    public List<string> Notes { get; } = [];

    public void Add(params object?[] cells)
    {
        if (cells.Length != columns.Count)
            throw new ArgumentException($"A row of '{title}' needs {columns.Count} cells.", nameof(cells));
        rows.Add(cells);
    }

    /// <summary>An object for each row. JSON has no NaN or infinity: they become null and "Inf".</summary>
    public JsonArray ToJson() =>
        [
            .. rows.Select(row => new JsonObject(
                columns.Zip(row, (name, cell) => KeyValuePair.Create(name, Node(cell)))
            )),
        ];

    /// <summary>A cell for programs: every digit, with R's words for what is missing or infinite.</summary>
    public static string Exact(object? cell) =>
        cell switch
        {
            double.NaN => "NA",
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A cell for people. Digits before the decimal point are all kept.</summary>
    public static string Rounded(object? cell, int significantDigits = 4)
    {
        if (cell is bool flag)
            return flag ? "yes" : "no";
        if (cell is not double value || !double.IsFinite(value))
            return Exact(cell);
        if (value == 0)
            return "0";
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        string format = magnitude is < -6 or > 11
            ? "0.##e+0"
            : $"F{Math.Max(significantDigits - 1 - magnitude, 0)}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static JsonNode? Node(object? cell) =>
        cell switch
        {
            null or double.NaN => null,
            double value when double.IsFinite(value) => value,
            int value => value,
            long value => value,
            bool flag => flag,
            _ => Exact(cell),
        };
}
