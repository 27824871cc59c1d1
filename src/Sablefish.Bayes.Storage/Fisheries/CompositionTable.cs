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
        Dictionary<(int Year, string Fleet, Sex Sex, SampleOrigin Origin), SampleRows> samples = [];
        List<((int, string, Sex, SampleOrigin) Key, double Class)> blanks = [];
        SampleRows? last = null;
        foreach (InputTable.Row row in table.Rows)
        {
            int year = row.Year();
            string fleet = row.Name("fleet", shape.Fleets);
            var key = (
                Year: year,
                Fleet: fleet,
                Sex: hasSex ? SexOf(row) : Sex.Both,
                Origin: shape.Origins?.Read(row, fleet, isOfAges: column == "age") ?? SampleOrigin.Usual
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
                samples[key] = last = new(key.Year, key.Fleet, key.Sex, row.Line, shape.StatesPrecision)
                {
                    Origin = key.Origin,
                };
            last.ReadSize(row);
            last.Add(row, column, classOf(row), value);
        }
        foreach (var blank in blanks)
            samples.GetValueOrDefault(blank.Key)?.Blanks.Add(blank.Class);

        List<SampleRows> sorted =
        [
            .. samples
                .Values.OrderBy(sample => sample.Fleet, StringComparer.Ordinal)
                .ThenBy(sample => (sample.Year, sample.Sex))
                .ThenBy(sample => (sample.Origin.FromCm, sample.Origin.ToCm))
                .ThenBy(sample => sample.Origin.Label, StringComparer.Ordinal),
        ];
        foreach (
            SampleRows males in sorted.Where(sample => sample is { Sex: Sex.Male, Origin.Name: not null })
        )
        {
            if (samples.GetValueOrDefault((males.Year, males.Fleet, Sex.Female, males.Origin)) is { } females)
                Join(males, females, table, shape);
        }
        if (sorted.Find(sample => sample.Sum + (sample.Partner?.Sum ?? 0) == 0) is { } empty)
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

    /// <summary>Ages that are conditional on length have all the classes that their fleet's list, since few hold a fish in any one.</summary>
    public static List<CompositionSample> Normalised(List<SampleRows> samples)
    {
        Dictionary<string, (int, int)> spans = samples
            .GroupBy(sample => sample.Fleet)
            .ToDictionary(
                fleet => fleet.Key,
                fleet =>
                    (
                        fleet.Min(sample => sample.Classes.Keys.Min()),
                        fleet.Max(sample => sample.Classes.Keys.Max())
                    )
            );
        return
        [
            .. samples
                .Where(sample => sample is not { Sex: Sex.Female, Partner: not null })
                .Select(sample => sample.Normalised(sample.Origin.IsByLength ? spans[sample.Fleet] : null)),
        ];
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
        double highest =
            column == "age" ? shape.AgeBins?[^1] ?? shape.Use.PlusGroup ?? shape.LastAge : shape.Lengths[^1];

        // Names and lengths say that samples are meant to stand side by side, on scales of their own.
        foreach (
            IGrouping<SampleOrigin?, SampleRows> alike in fitted
                .Where(sample => !sample.Origin.IsByLength)
                .GroupBy(sample =>
                    sample.Origin.Name is null ? sample.Origin with { AgeingKey = null } : null
                )
        )
        {
            SampleChecks checks = new(table, column, [.. alike]);
            if (alike.Key is not null)
            {
                checks.CheckSums(last);
                checks.CheckSexes();
            }

            checks.CheckGaps();
            if (shape.HasPlusGroups)
                checks.CheckPlusGroups(highest);
            else
                checks.CheckEarlyPiles(highest);
        }
    }

    private static void Join(SampleRows males, SampleRows females, InputTable table, FisheryShape shape)
    {
        string? fault =
            !shape.Use.OwnPrecision.Contains((table.Findings.Table, males.Fleet))
                ? "which needs a likelihood of counts"
            : males.Size is not null && females.Size is not null && males.Size != females.Size
                ? "so they must have the same sample_size: that of both together"
            : males.Classes.Keys.Max() != females.Classes.Keys.Max() && !males.Origin.IsByLength
                ? "so they must end at the same class"
            : null;
        if (fault is not null)
            throw new InputException(
                table.Source,
                females.Line,
                $"{females} and the males of line {males.Line} have one name and are one sample, {fault}."
            );
        males.Partner = females;
        females.Partner = males;
    }
}
