using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads the tables that introduce names, such as those of areas, and the cells that refer to them.</summary>
internal static class NamedRows
{
    /// <summary>One row for each name, sorted by it.</summary>
    public static (string Name, InputTable.Row Row)[] ByName(this InputTable table, string column, int most)
    {
        Dictionary<string, InputTable.Row> rows = new(StringComparer.OrdinalIgnoreCase);
        foreach (InputTable.Row row in table.Rows)
        {
            string name = row.NewName(column);
            if (!rows.TryAdd(name, row))
                throw row.Error(
                    $"duplicate row: {column} {Spelling.Quote(name)} is also on line {rows[name].Line}."
                );
            if (rows.Count > most)
                throw row.Error($"there are more than the limit of {most} {column}s.");
        }

        return rows.Count == 0
            ? throw new InputException(table.Source, null, "there are no rows below the header.")
            : [.. rows.OrderBy(row => row.Key, StringComparer.Ordinal).Select(row => (row.Key, row.Value))];
    }

    public static string NewName(this InputTable.Row row, string column) =>
        row.Text(column) switch
        {
            "" => throw row.Error($"{column} is missing."),
            var name when name.Length > Limits.NameLength || name.Any(char.IsControl) => throw row.Error(
                $"{column} {Spelling.Quote(name)} must have at most {Limits.NameLength} printable characters."
            ),
            var name => name,
        };

    /// <summary>The place among some names of the one that the cell holds.</summary>
    public static int Place(this InputTable.Row row, string column, string[] names) =>
        Array.IndexOf(names, row.Name(column, names));

    public static int Find(string name, string[] names) =>
        Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static double Within(this InputTable.Row row, string column, Interval range)
    {
        double value = row.Number(column) ?? throw row.Error($"{column} is missing.");
        return range.Contains(value)
            ? value
            : throw row.Error(
                $"{column} {Spelling.Quote(row.Text(column))} must be {range.Describe(value)}."
            );
    }

    /// <summary>Notes the line of a key, which no other line may have.</summary>
    public static void Once<TKey>(this InputTable.Row row, Dictionary<TKey, int> lines, TKey key, string what)
        where TKey : notnull
    {
        if (!lines.TryAdd(key, row.Line))
            throw row.Error($"duplicate row: {what} is also on line {lines[key]}.");
    }
}
