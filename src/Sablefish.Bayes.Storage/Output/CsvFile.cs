using System.Globalization;
using CsvHelper;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>The one way in which tables become CSV, and are read back.</summary>
internal static class CsvFile
{
    public static void Save(Table table, string path) => AtomicFile.WriteText(path, Text(table));

    public static string Text(Table table)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        using (
            var csv = CsvWriter.Create(
                text,
                new CsvWriterOptions { NewLine = "\n", Quoting = CsvQuoting.WhenNeededOrWhitespace }
            )
        )
        {
            csv.WriteRecord(table.Columns.Select(Field).ToArray());
            foreach (object?[] row in table.Rows)
                csv.WriteRecord(Array.ConvertAll(row, Field));
        }
        return text.ToString();
    }

    /// <summary>The rows of a table that this class wrote, the header first.</summary>
    public static List<string[]> Cells(string text)
    {
        using var csv = CsvReader.FromText(text, new CsvReaderOptions { Separator = ',', HasHeader = false });
        List<string[]> rows = [];
        while (csv.Read())
            rows.Add([.. Enumerable.Range(0, csv.FieldCount).Select(i => csv.GetString(i))]);
        return rows;
    }

    /// <summary>Null for text, <c>NA</c> and an empty cell.</summary>
    public static double? Number(string cell) =>
        cell switch
        {
            "Inf" => double.PositiveInfinity,
            "-Inf" => double.NegativeInfinity,
            _ => double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : null,
        };

    /// <summary>A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.</summary>
    private static string Field(object? cell) =>
        cell is string text && text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            ? "'" + text
            : Table.Exact(cell);
}
