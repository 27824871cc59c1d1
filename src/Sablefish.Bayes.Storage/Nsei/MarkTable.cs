using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>Reads counts of marks: a row for each period of each year, or one row of totals for each year.</summary>
internal static class MarkTable
{
    private static readonly string[] ByPeriod = ["period", "days", "checked", "marks", "other_tags", "catch"];
    private static readonly string[] Totals =
    [
        "survey_checked",
        "survey_marks",
        "survey_other_tags",
        "fishery_checked",
        "fishery_marks",
        "fishery_other_tags",
    ];

    private static readonly TableSchema Schema = new("year", "tagged_available", "lost_before")
    {
        Optional = [.. ByPeriod, .. Totals, "prior_mean", "tagged"],
    };

    public static (IReadOnlyList<MarkRecapture> Years, IReadOnlyList<string> Warnings) Read(string path)
    {
        InputTable table = TableReader.Read(path, Schema);
        bool byPeriod = table.Columns.Contains("period");
        if ((byPeriod ? ByPeriod : Totals).Except(table.Columns).FirstOrDefault() is { } absent)
        {
            throw new InputException(
                table.Source,
                null,
                $"there is no column {absent}. Periods need {string.Join(", ", ByPeriod)}; totals need {string.Join(", ", Totals)}."
            );
        }

        MarkRecapture OfRows(InputTable.Row[] rows) =>
            Checked(byPeriod ? Periods(rows) : Total(rows), rows[0]);
        MarkRecapture[] years =
        [
            .. table
                .Rows.GroupBy(row => row.Year())
                .OrderBy(rows => rows.Key)
                .Select(rows => OfRows([.. rows])),
        ];
        return years.Length > 0
            ? (years, table.Warnings)
            : throw new InputException(table.Source, null, "there are no rows below the header.");
    }

    private static MarkRecapture Total(InputTable.Row[] rows)
    {
        if (rows is [var first, var second, ..])
            throw second.Error($"duplicate year: it is also on line {first.Line}.");
        InputTable.Row row = rows[0];
        return MarkRecapture.FromTotals(
            row.Year(),
            Tags(rows),
            Counts(row, "survey_"),
            Counts(row, "fishery_")
        ) with
        {
            PriorMean = OfYear(rows, "prior_mean"),
        };
    }

    private static MarkRecapture Periods(InputTable.Row[] rows)
    {
        static int Place(InputTable.Row row) => row.Integer("period", 1, 366);
        MarkPeriod Read(InputTable.Row row, int before)
        {
            if (Place(row) != before + 1)
                throw row.Error(
                    $"this should be period {before + 1}: a year's periods count up from 1, each once."
                );
            (double n, double k, double other) = Counts(row, "");
            return Count(row, "catch") < n
                ? throw row.Error("more fish are checked than caught.")
                : new(row.Integer("days", 0, 366), n, k, other, Count(row, "catch"));
        }

        return new(rows[0].Year(), Tags(rows), [.. rows.OrderBy(Place).Select(Read)])
        {
            PriorMean = OfYear(rows, "prior_mean"),
        };
    }

    private static MarkRecapture Checked(MarkRecapture year, InputTable.Row row)
    {
        if (year.Periods.Sum(period => period.Checked) == 0)
            throw row.Error($"no fish were checked in {year.Year}. Leave the year out.");
        if (year.Periods.Sum(period => period.Marks + period.OtherTags) >= year.Tags)
            throw row.Error($"as many tags are taken in {year.Year} as were released, or more.");
        if (year.Periods.Sum(period => period.Marks) == 0)
            throw row.Error(
                $"no marks were found in {year.Year}, so nothing bounds its abundance. Leave the year out."
            );
        if (year.PriorMean < year.Tags)
            throw row.Error("prior_mean is less than the number of tags. It must be in fish.");
        return year;
    }

    private static (double Checked, double Marks, double OtherTags) Counts(InputTable.Row row, string prefix)
    {
        (double fish, double marks) = (Count(row, $"{prefix}checked"), Count(row, $"{prefix}marks"));
        if (marks > fish)
            throw row.Error($"{prefix}marks is more than {prefix}checked.");
        return (fish, marks, Count(row, $"{prefix}other_tags"));
    }

    private static double Count(InputTable.Row row, string column) =>
        row.NonNegative(column) ?? throw row.Error($"{column} is missing. Write 0 for none.");

    private static double Tags(InputTable.Row[] rows)
    {
        double Required(string column) => OfYear(rows, column) ?? Count(rows[0], column);
        return Required("tagged_available") - Required("lost_before");
    }

    // It may stand on one of the year's rows, or on all.
    private static double? OfYear(InputTable.Row[] rows, string column) =>
        rows.Where(row => row.NonNegative(column) is not null)
            .DistinctBy(row => row.Number(column))
            .ToArray() switch
        {
            [] => null,
            [var only] => only.Number(column),
            [var first, var second, ..] => throw second.Error(
                $"{column} differs from that of the same year on line {first.Line}."
            ),
        };
}
