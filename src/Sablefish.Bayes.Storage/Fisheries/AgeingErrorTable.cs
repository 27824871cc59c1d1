using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Reads the chance that a fish of each age is read as each other.</summary>
internal static class AgeingErrorTable
{
    public static TableSchema Schema { get; } =
        new("true_age", "read_age", "probability") { Spread = ("read_age", "probability") };

    public static TableSchema SchemaFor(FisheryShape shape) =>
        shape.HasAgeingPeriods ? Schema with { Optional = ["from_year", "fleet"], Text = ["fleet"] } : Schema;

    /// <param name="table">The ageing error.</param>
    /// <param name="shape">What the model expects.</param>
    /// <param name="youngestSampled">The lowest age of any sample.</param>
    public static List<AgeingErrorRecord> Read(InputTable table, FisheryShape shape, int youngestSampled)
    {
        (string? Fleet, int? From) PeriodOf(InputTable.Row row) =>
            (
                InputTable.IsMissing(row.Text("fleet")) ? null : row.Name("fleet", shape.Fleets),
                table.Columns.Contains("from_year") ? row.Year("from_year") : null
            );
        return
        [
            .. table
                .Rows.GroupBy(PeriodOf)
                .OrderBy(period => period.Key.Fleet, StringComparer.Ordinal)
                .ThenBy(period => period.Key.From)
                .SelectMany(period =>
                    ReadPeriod(table, period, shape, youngestSampled)
                        .Select(record =>
                            record with
                            {
                                Fleet = period.Key.Fleet,
                                FromYear = period.Key.From,
                            }
                        )
                ),
        ];
    }

    /// <summary>Objects to samples that no period covers, which would be taken as read without error.</summary>
    public static void CheckPeriods(InputTable table, FisheryData data)
    {
        foreach (IGrouping<string, CompositionSample> fleet in data.Ages.GroupBy(sample => sample.Fleet))
        {
            AgeingErrorRecord[] own = [.. AgeingErrorRecord.Of(fleet.Key, data.AgeingError)];
            if (own.Length == 0 && data.AgeingError.Count > 0)
                table.Findings.Refuse(
                    null,
                    $"there are no rows for {fleet.Key}, which has ages. Give it its own, or give rows whose fleet is empty."
                );

            int? first = own.Min(record => record.FromYear);
            if (
                fleet.Select(sample => sample.Year).Where(year => year < first).Distinct().ToArray()
                is [_, ..] early
            )
                table.Findings.Refuse(
                    null,
                    $"it starts in {first}, after the ages of {fleet.Key} in {Spelling.Years(early)}. Give their ageing error too."
                );
        }
    }

    private static List<AgeingErrorRecord> ReadPeriod(
        InputTable table,
        IEnumerable<InputTable.Row> rows,
        FisheryShape shape,
        int youngestSampled
    )
    {
        Dictionary<(int True, int Read), (double Probability, int Line)> cells = [];
        foreach (InputTable.Row row in rows)
        {
            (int True, int Read) ages = (shape.Age(row, "true_age"), shape.Age(row, "read_age"));
            if (
                row.NonNegative("probability", mayBePercent: true) is { } probability
                && !cells.TryAdd(ages, (probability, row.Line))
            )
                throw row.Error(
                    $"true age {ages.True} read as {ages.Read} is also on line {cells[ages].Line}."
                );
        }
        foreach (var age in cells.GroupBy(cell => cell.Key.True, cell => cell.Value))
        {
            double sum = age.Sum(cell => cell.Probability);
            if (Math.Abs(sum - 1) <= FisheryTables.ProbabilityTolerance)
                continue;
            string cause =
                $"the probabilities of true age {age.Key} sum to {Spelling.Number(sum)}, not 1. "
                + "Check for missing rows, percentages, or true and read ages that are swapped.";
            if (!shape.StatesPrecision || sum > CompositionTable.LargestSumOfProportions)
                throw new InputException(table.Source, age.First().Line, cause);
            FisheryTables.JudgeSumUsedAsRead(table, age.First().Line, sum, cause);
        }
        if (cells.Count > 0)
            CheckAges(table, shape, [.. cells.Keys.Select(ages => ages.True)], youngestSampled);
        return
        [
            .. cells
                .OrderBy(cell => cell.Key)
                .Select(cell => new AgeingErrorRecord(cell.Key.True, cell.Key.Read, cell.Value.Probability)),
        ];
    }

    // An age with no row would be read without error. That is harmless only for fish too young for any sample.
    private static void CheckAges(InputTable table, FisheryShape shape, int[] listed, int youngestSampled)
    {
        int plusGroup = shape.Use.PlusGroup ?? shape.LastAge;
        int first = shape.StatesPrecision ? shape.FirstAge : Math.Min(listed.Min(), youngestSampled);
        int last = shape.Use.ExtendsAgeingError ? Math.Min(listed.Max(), plusGroup) : plusGroup;
        if (
            Enumerable.Range(first, Math.Max(0, last - first + 1)).Except(listed).ToArray()
            is not [int lost, ..] unlisted
        )
            return;
        if (shape.StatesPrecision)
            throw new InputException(table.Source, null, $"there are no rows for true age {lost}.");
        table.Findings.Refuse(
            null,
            $"there are no rows for true age {Spelling.Years(unlisted)}. For an age that is read without error, write {lost},{lost},1."
                + (
                    unlisted[^1] > listed.Max()
                        ? " To treat older fish as the oldest that is listed, set model.extend_ageing_error."
                        : ""
                )
        );
    }
}
