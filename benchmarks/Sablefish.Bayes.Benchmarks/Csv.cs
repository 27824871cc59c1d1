using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Sablefish.Bayes.Benchmarks;

/// <summary>One row of a clean CSV file: a published table, a reference, or our own output.</summary>
internal sealed class Csv(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public static IReadOnlyList<Csv> Read(string path)
    {
        using TextFieldParser parser = new(path) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        List<Csv> rows = [];
        while (parser.ReadFields() is string[] fields)
            rows.Add(new(header.Zip(fields).ToDictionary()));
        return rows;
    }

    /// <summary>NaN where the cell is empty.</summary>
    public double Number(string column) =>
        cells[column] is "" or "NA" ? double.NaN : double.Parse(cells[column], CultureInfo.InvariantCulture);
}
