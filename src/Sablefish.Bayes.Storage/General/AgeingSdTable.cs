using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The table <c>ageing_sd</c>: for each true age, the mean and sd of its readings.</summary>
internal static class AgeingSdTable
{
    public const string Name = "ageing_sd";

    private static readonly TableSchema Schema = new("true_age", "sd")
    {
        Optional = ["key", "mean"],
        Text = ["key"],
    };

    public static InputTable? Open(DataFolder folder) => folder.Read(Name, Schema);

    /// <summary>In order of key and true age.</summary>
    public static AgeingSdRecord[] Read(InputTable table, FisheryShape shape)
    {
        Dictionary<(string? Key, int Age), (AgeingSdRecord Record, int Line)> rows = [];
        foreach (InputTable.Row row in table.Rows)
        {
            string? key =
                !table.Columns.Contains("key") ? null
                : InputTable.IsMissing(row.Text("key")) ? throw row.Error("key is missing.")
                : row.Text("key");
            int age = shape.Age(row, "true_age");
            if (
                !rows.TryAdd(
                    (key, age),
                    (new(key, age, row.Number("mean") ?? age + 0.5, row.Positive("sd")), row.Line)
                )
            )
                throw row.Error($"duplicate row: true age {age} is also on line {rows[(key, age)].Line}.");
        }

        foreach (string? key in rows.Keys.Select(row => row.Key).Distinct().DefaultIfEmpty())
        {
            int[] missing =
            [
                .. Enumerable
                    .Range(shape.FirstAge, shape.LastAge - shape.FirstAge + 1)
                    .Where(age => !rows.ContainsKey((key, age))),
            ];
            if (missing.Length > 0)
                throw new InputException(
                    table.Source,
                    null,
                    $"there are no rows for true age {Spelling.Years(missing)}{(key is null ? "" : $" of key {Spelling.Quote(key)}")}."
                );
        }

        AgeingSdRecord[] records =
        [
            .. rows
                .Values.Select(row => row.Record)
                .OrderBy(record => record.Key, StringComparer.Ordinal)
                .ThenBy(record => record.TrueAge),
        ];
        if (records.All(record => record.Mean == record.TrueAge))
            table.Findings.Doubt(
                null,
                "every mean is the true age, so half of all fish would be read too young. Age 3 runs from 3 to 4, and is read without bias at 3.5.",
                "mean"
            );
        return records;
    }
}
