using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Puts an import in the keys and tables that the parts read today.</summary>
internal static class PresentKeys
{
    public static string Config(string text) =>
        Regex.Replace(text, @"^age_bins = .*\n", "", RegexOptions.Multiline);

    public static IEnumerable<Table> Tables(Ss3Import import)
    {
        List<Table> all = import.Tables;
        Table Take(string name)
        {
            Table table = all.Find(each => each.Title == $"{name}.csv")
                ?? new("", "sd", "sample", "ageing_error");
            all.Remove(table);
            return table;
        }
        Table indices = Take("indices");
        import.AddTable(
            "indices",
            [.. indices.Columns.SkipLast(1), "cv"],
            indices.Rows.Select(row =>
                (object?[])[.. row[..^1], Math.Sqrt(Math.Exp(Math.Pow((double)row[^1]!, 2)) - 1)]
            )
        );
        Table ages = Take("ages");
        import.AddTable(
            "ages",
            ages.Columns,
            ages.Rows.Select(row =>
                row.Select((cell, i) => ages.Columns[i] is "sample" or "ageing_error" ? null : cell).ToArray()
            )
        );
        Take("ageing_sd");
        double[] bins = import.Data.Observations.AgeBins;
        import.AddTable(
            "ageing_error",
            [
                "from_year",
                "fleet",
                "true_age",
                .. bins.Select(bin => bin.ToString(CultureInfo.InvariantCulture)),
            ],
            from fleet in import.Data.Fleets
            from sample in fleet.Ages
            let reading = import.Data.Observations.Readings[sample.Reading - 1]
            from age in Enumerable.Range(0, import.Data.LastAge + 1)
            let below = bins.Skip(1)
                .Select(edge => Cdf((edge - reading.Means[age]) / reading.Sds[age]))
                .Prepend(0)
                .Append(1)
                .ToArray()
            select (object?[])
                [sample.Time.Year, fleet.Name, age, .. below.Zip(below.Skip(1), (a, b) => (object)(b - a))]
        );
        return all;
    }

    private static double Cdf(double z)
    {
        double t = 1 / (1 + 0.2316419 * Math.Abs(z));
        double series =
            t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
        double tail = 0.3989422804 * Math.Exp(-z * z / 2) * series;
        return z >= 0 ? 1 - tail : tail;
    }
}
