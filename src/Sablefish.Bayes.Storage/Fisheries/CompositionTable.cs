using System.Globalization;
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

    public static List<CompositionSample> Read(
        InputTable table,
        FisheryShape shape,
        (int First, int Last) years,
        string column,
        Func<InputTable.Row, int> classOf
    )
    {
        var (hasSex, name) = (table.Columns.Contains("sex"), column == "age" ? "ages" : "lengths");
        var samples = new Dictionary<(int Year, string Fleet, Sex Sex), Sample>();
        Sample? last = null;
        foreach (var row in table.Rows)
        {
            var key = (
                Year: row.Year(),
                Fleet: row.Name("fleet", shape.Fleets),
                Sex: hasSex ? SexOf(row) : Sex.Both
            );
            if (row.NonNegative("proportion", mayBePercent: true) is not { } value)
                continue;
            if (key.Sex != Sex.Both && shape.OneSex)
                throw row.Error(
                    "the model has one sex, so every sample must be of both. Add males and females together."
                );
            if (shape.Refuse(name, key.Fleet, key.Sex) is { } reason)
                throw row.Error(reason);
            if (!samples.TryGetValue(key, out last))
                samples[key] = last = new(key.Year, key.Fleet, key.Sex, row.Line, shape.StatesPrecision);
            last.ReadSize(row);
            var place = classOf(row);
            if (!last.Classes.TryAdd(place, new(value, row.Line)))
                throw row.Error(
                    $"duplicate row: {column} {row.Text(column)} of {last} is also on line {last.Classes[place].Line}."
                );
        }

        List<Sample> sorted =
        [
            .. samples
                .Values.OrderBy(sample => sample.Fleet, StringComparer.Ordinal)
                .ThenBy(sample => 3 * sample.Year + (int)sample.Sex),
        ];
        if (sorted.Find(sample => sample.Sum == 0) is { } empty)
            throw new InputException(
                table.Source,
                empty.Line,
                $"every value of {empty} is 0. If there was no sample, remove it or leave its cells empty."
            );
        if (
            sorted.Find(sample => sample.Size is null && shape.NeedsPrecision(name, sample.Fleet)) is
            { } unsized
        )
            throw new InputException(
                table.Source,
                unsized.Line,
                $"{unsized} has no sample_size, the number of fish, which sets its weight."
            );
        CheckSums(table, sorted, last);
        if (
            sorted.Find(sample =>
                sample.Sex != Sex.Both && samples.ContainsKey((sample.Year, sample.Fleet, Sex.Both))
            ) is
            { } twice
        )
            table.Warn(
                twice.Line,
                $"{twice} stands beside a sample of both sexes. If they are the same fish, they count twice."
            );
        LikelySlips.OutsideYears(table, sorted.Select(sample => (sample.Year, sample.Line)), years);
        return sorted.ConvertAll(sample => sample.Normalised());
    }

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

    // Counts may sum to anything, but among proportions or percentages a sample that does not add up has lost or gained a value.
    private static void CheckSums(InputTable table, List<Sample> samples, Sample? last)
    {
        static bool IsOff(Sample sample) =>
            sample.IsUsedAsRead && Math.Abs((double)sample.Sum - 1) > FisheryTables.ProbabilityTolerance;
        if (samples.FindAll(IsOff) is [var off, .. var more])
        {
            var cause = $"{off} sums to {Spelling.Number((double)off.Sum)}, not 1.";
            if (table.EndsAbruptly && off == last && more.Count == 0 && off.Sum < 1)
                throw new InputException(
                    table.Source,
                    off.Line,
                    $"{cause} The file may have been cut short."
                );
            table.Warn(
                off.Line,
                $"{cause} It is used as it is; check for lost rows.{(more.Count > 0 ? $" {more.Count} more are like it." : "")}"
            );
        }
        foreach (var whole in new[] { 1m, 100m })
        {
            var odd = samples.FindAll(sample =>
                !sample.IsUsedAsRead && Math.Abs(sample.Sum / whole - 1) > 0.05m
            );
            if (odd.Count == 0 || 2 * odd.Count >= samples.Count)
                continue;
            var cut = table.EndsAbruptly && last!.Sum < whole && odd is [var only] && only == last;
            var cause =
                $"{odd[0]} sums to {Spelling.Number((double)odd[0].Sum)}, while most samples sum to {Spelling.Number((double)whole)}.";
            if (cut)
                throw new InputException(
                    table.Source,
                    odd[0].Line,
                    $"{cause} The file may have been cut short."
                );
            table.Warn(
                odd[0].Line,
                $"{cause} It is rescaled; check for lost rows.{(odd.Count > 1 ? $" {odd.Count - 1} more are like it." : "")}"
            );
        }
    }

    // Decimal arithmetic on the 15 digits that a spreadsheet keeps gives counts, percentages and proportions the same bits.
    private sealed class Cell(double value, int line)
    {
        public decimal Value { get; } =
            decimal.Parse(
                value.ToString("G15", CultureInfo.InvariantCulture),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            );

        public int Line => line;
    }

    private sealed class Sample(int year, string fleet, Sex sex, int line, bool keepsProportions)
    {
        public int Year => year;

        public string Fleet => fleet;

        public Sex Sex => sex;

        public int Line => line;

        public Dictionary<int, Cell> Classes { get; } = [];

        public decimal Sum => Classes.Values.Sum(cell => cell.Value);

        public double? Size { get; private set; }

        public bool IsUsedAsRead =>
            keepsProportions && Size is not null && (double)Sum <= LargestSumOfProportions;

        // It may stand on one row of the sample, or on all.
        public void ReadSize(InputTable.Row row)
        {
            if (row.Number("sample_size") is null)
                return;
            var size = row.Positive("sample_size");
            Size =
                Size is { } earlier && earlier != size
                    ? throw row.Error(
                        $"sample_size is {Spelling.Number(size)}, but an earlier row of {this} has {Spelling.Number(earlier)}."
                    )
                    : size;
        }

        public CompositionSample Normalised()
        {
            var (first, sum) = (Classes.Keys.Min(), IsUsedAsRead ? 1 : Sum);
            var proportions = new double[Classes.Keys.Max() - first + 1];
            foreach (var (place, cell) in Classes)
                proportions[place - first] = double.Parse(
                    (cell.Value / sum).ToString(CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                );
            return new(year, fleet, sex, first, proportions) { SampleSize = Size };
        }

        public override string ToString() => $"the {year} {fleet} sample ({SexNames[(int)sex]})";
    }
}
