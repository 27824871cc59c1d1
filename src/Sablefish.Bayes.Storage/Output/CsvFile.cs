using System.Globalization;
using CsvHelper;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>The one way in which tables become CSV.</summary>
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

    /// <summary>A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.</summary>
    private static string Field(object? cell) =>
        cell is string text && text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            ? "'" + text
            : Table.Exact(cell);
}
