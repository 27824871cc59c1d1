using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Reads ages or lengths, given as proportions, percentages or counts.</summary>
internal static class CompositionTable
{
    /// <summary>Values that add up to more than this are counts or percentages.</summary>
    public const double LargestSumOfProportions = 2;

    private static readonly string[] SexNames =
    [
        "male",
        "female",
        "both",
        "m",
        "f",
        "combined",
        "males",
        "females",
        "pooled",
    ];

    public static TableSchema AgeSchema { get; } = Schema("age");

    public static TableSchema LengthSchema { get; } = Schema("length_cm");

    /// <summary>The samples in order of fleet, year and sex.</summary>
    public static List<SampleRows> Read(
        InputTable table,
        FisheryShape shape,
        string column,
        Func<InputTable.Row, int> classOf
    )
    {
        string name = table.Findings.Table;
        bool hasSex = table.Columns.Contains("sex");
        Dictionary<(int Year, string Fleet, Sex Sex), SampleRows> samples = [];
        List<((int, string, Sex) Key, double Class)> blanks = [];
        SampleRows? last = null;
        foreach (InputTable.Row row in table.Rows)
        {
            var key = (
                Year: row.Year(),
                Fleet: row.Name("fleet", shape.Fleets),
                Sex: hasSex ? SexOf(row) : Sex.Both
            );
            if (row.NonNegative("proportion", mayBePercent: true) is not { } value)
            {
                blanks.Add((key, SampleRows.Measure(row.Text(column))));
                continue;
            }
            if (key.Sex != Sex.Both && shape.OneSex)
                throw row.Error(
                    "the model has one sex, so every sample must be of both. Add males and females together."
                );
            if (shape.Refuse(name, key.Fleet, key.Sex) is { } reason)
                throw row.Error(reason);
            if (!samples.TryGetValue(key, out last))
                samples[key] = last = new(key.Year, key.Fleet, key.Sex, row.Line, shape.StatesPrecision);
            last.ReadSize(row);
            last.Add(row, column, classOf(row), value);
        }
        foreach (var blank in blanks)
            samples.GetValueOrDefault(blank.Key)?.Blanks.Add(blank.Class);

        List<SampleRows> sorted =
        [
            .. samples
                .Values.OrderBy(sample => sample.Fleet, StringComparer.Ordinal)
                .ThenBy(sample => (sample.Year, sample.Sex)),
        ];
        if (sorted.Find(sample => sample.Sum == 0) is { } empty)
            throw new InputException(
                table.Source,
                empty.Line,
                $"every value of {empty} is 0. If there was no sample, remove it or leave its cells empty."
            );
        if (shape.StatesPrecision && sorted.Find(sample => sample.Size is null) is { } unsized)
            throw new InputException(
                table.Source,
                unsized.Line,
                $"{unsized} has no sample_size, the number of fish, which sets its weight."
            );
        foreach (IGrouping<string, SampleRows> fleet in sorted.GroupBy(sample => sample.Fleet))
        {
            bool areCounts = FishCounts.ArePlain(
                table.ValueHeader,
                [.. fleet.Select(sample => sample.Classes.Values.Select(cell => cell.Value).ToArray())]
            );
            foreach (SampleRows sample in fleet)
                sample.IsCounted = areCounts;
            Check(
                table,
                shape,
                column,
                [.. fleet.Where(sample => !shape.Use.LeavesOut(name, sample.Fleet, sample.Year))],
                last
            );
        }
        return sorted;
    }

    public static Observation[] Observations(IEnumerable<SampleRows> samples) =>
        [.. samples.Select(sample => new Observation(sample.Fleet, sample.Year, sample.Line))];

    public static Sex SexOf(InputTable.Row row, string column = "sex") =>
        row.Name(column, SexNames) switch
        {
            "male" or "m" or "males" => Sex.Male,
            "female" or "f" or "females" => Sex.Female,
            _ => Sex.Both,
        };

    private static TableSchema Schema(string column) =>
        new("year", "fleet", column, "proportion")
        {
            Optional = ["sex"],
            Text = ["fleet", "sex"],
            Spread = (column, "proportion"),
            Aliases =
            [
                .. "proportions prop percent percentage pct count counts frequency"
                    .Split(' ')
                    .Select(alias => (alias, "proportion")),
            ],
        };

    private static void Check(
        InputTable table,
        FisheryShape shape,
        string column,
        SampleRows[] fitted,
        SampleRows? last
    )
    {
        if (fitted.Length == 0)
            return;
        SampleChecks checks = new(table, column, fitted);
        checks.CheckSums(last);
        checks.CheckSexes();
        checks.CheckGaps();
        double highest = column == "age" ? shape.Use.PlusGroup ?? shape.LastAge : shape.Lengths[^1];
        if (shape.HasPlusGroups)
            checks.CheckPlusGroups(highest);
        else
            checks.CheckEarlyPiles(highest);
    }
}
