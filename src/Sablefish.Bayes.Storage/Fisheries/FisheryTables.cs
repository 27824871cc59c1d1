using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Reads and checks the tables that the model families share.</summary>
internal sealed class FisheryTables(DataFolder folder, FisheryShape shape)
{
    public const double ProbabilityTolerance = 0.01;
    private static readonly TableSchema CatchSchema = new("year", "fleet", "landed_t")
    {
        Optional = ["released_t"],
        Text = ["fleet"],
    };
    private static readonly TableSchema IndexSchema = new("year", "fleet", "value") { Text = ["fleet"] };
    private static readonly TableSchema ErrorSchema = new("true_age", "read_age", "probability")
    {
        Spread = ("read_age", "probability"),
    };
    private static readonly Dictionary<string, string> Options = new()
    {
        ["indices"] = "index_cv = true",
        ["ages"] = "age_likelihood = \"dirichlet_multinomial\"",
        ["lengths"] = "length_likelihood = \"dirichlet_multinomial\"",
    };

    public StockData Read()
    {
        var catchTable = Read("catch", CatchSchema, "cv")!;
        var catches = ReadCatch(catchTable);
        var years = (catches.Min(row => row.Year), catches.Max(row => row.Year));
        var indexTable = Read("indices", IndexSchema, "cv");
        var indices = indexTable is null ? [] : ReadIndices(indexTable, years);
        var ageTable = Read("ages", CompositionTable.AgeSchema, "sample_size");
        var ages = ageTable is null
            ? []
            : CompositionTable.Read(ageTable, shape, years, "age", row => Age(row, "age") - shape.FirstAge);
        var lengthTable = Read("lengths", CompositionTable.LengthSchema, "sample_size");
        var lengths = lengthTable is null
            ? []
            : CompositionTable.Read(lengthTable, shape, years, "length_cm", LengthBin);
        var errorTable = folder.Read("ageing_error", ErrorSchema);
        var data = new FisheryData(
            catches,
            indices,
            ages,
            lengths,
            errorTable is null ? [] : ReadAgeingError(errorTable)
        );

        InputTable[] tables =
        [
            .. new[] { catchTable, indexTable, ageTable, lengthTable, errorTable }.OfType<InputTable>(),
        ];
        foreach (var table in tables.Where(table => !table.Rows.Any()))
            table.Warn(null, "there are no rows below the header.");
        List<string> warnings = [.. folder.Warnings, .. tables.SelectMany(table => table.Warnings)];
        if (indices.Count + ages.Count + lengths.Count == 0)
            warnings.Add(
                $"{folder.Location}: there are no indices, ages or lengths, so the priors alone will set the size of the stock."
            );
        return new(
            data,
            FisherySummary.Hash(data, shape.StatesPrecision),
            FisherySummary.Coverage(data, shape),
            warnings
        );
    }

    /// <summary>An age, which may be written as a plus group, such as 35+.</summary>
    public static int WholeAge(InputTable.Row row, string column, int max) =>
        row.Text(column) is [.. var digits, '+']
        && int.TryParse(digits, out var plusGroup)
        && plusGroup >= 0
        && plusGroup <= max
            ? plusGroup
            : row.Integer(column, 0, max);

    /// <summary>Null where it is missing.</summary>
    public static double? IndexValue(InputTable.Row row) =>
        row.Number("value") is var value and not <= 0
            ? value
            : throw row.Error(
                $"the index is {row.Text("value")}, but must be above 0, since its logarithm is fitted. If it is missing, leave the cell empty."
            );

    private InputTable? Read(string name, TableSchema schema, string precision)
    {
        if (shape.Fleets.Any(fleet => shape.NeedsPrecision(name, fleet)))
            return folder.Read(name, schema with { Required = [.. schema.Required, precision] });
        if (!shape.PreciseFleets.ContainsKey(name))
            return folder.Read(name, schema);

        // It is read all the same, so that models with and without the option have the same data. As an alias it is never missed.
        var table = folder.Read(name, schema with { Aliases = [.. schema.Aliases, (precision, precision)] });
        if (table is not null && table.Columns.Contains(precision))
            table.Warn(
                null,
                $"the column {precision} has no effect in a model where no fleet has {Options[name]}."
            );
        return table;
    }

    private double? Cv(InputTable.Row row, string table, string fleet) =>
        shape.NeedsPrecision(table, fleet) || row.Number("cv") is not null ? row.Positive("cv") : null;

    private List<CatchRecord> ReadCatch(InputTable table)
    {
        var lines = new Dictionary<(int, string), int>();
        List<CatchRecord> catches = [];
        foreach (var row in table.Rows)
        {
            var (year, fleet) = YearAndFleet(row, lines);
            var record = new CatchRecord(
                year,
                fleet,
                row.NonNegative("landed_t"),
                row.NonNegative("released_t")
            );
            if (record.LandedTonnes is null && record.ReleasedTonnes is null)
                continue;
            catches.Add(
                shape.Refuse("catch", fleet, Sex.Both) is { } reason
                    ? throw row.Error(reason)
                    : record with
                    {
                        Cv = Cv(row, "catch", fleet),
                    }
            );
        }
        catches.Sort(
            (a, b) => a.Fleet == b.Fleet ? a.Year - b.Year : string.CompareOrdinal(a.Fleet, b.Fleet)
        );

        string[] fisheries = [.. shape.Fisheries];
        if (!catches.Exists(record => record.LandedTonnes > 0 && fisheries.Contains(record.Fleet)))
            throw new InputException(
                table.Source,
                null,
                $"no fishery ({string.Join(", ", fisheries)}) has any landings."
            );
        var (first, last) = (catches.MinBy(record => record.Year)!, catches.MaxBy(record => record.Year)!);
        if (last.Year - first.Year >= Limits.Years)
        {
            throw new InputException(
                table.Source,
                lines[(last.Year, last.Fleet)],
                $"the years run from {first.Year} (line {lines[(first.Year, first.Fleet)]}) to {last.Year}, "
                    + $"more than the limit of {Limits.Years}."
            );
        }
        var unfinished = catches.Find(record =>
            record.Year == last.Year - 1
            && record.LandedTonnes > 0
            && fisheries.Contains(record.Fleet)
            && !lines.ContainsKey((last.Year, record.Fleet))
        );
        if (table.EndsAbruptly && unfinished is not null)
        {
            throw new InputException(
                table.Source,
                lines.Values.Max(),
                $"the file stops in mid-line, with no row for {unfinished.Fleet} in {last.Year}. "
                    + "It may have been cut short. If it is whole, end its last line."
            );
        }
        var landed = catches.Where(record => record.LandedTonnes is not null).Select(record => record.Year);
        if (
            shape.NeedsEveryCatch
            && Enumerable.Range(first.Year, last.Year - first.Year + 1).Except(landed).ToList()
                is [var gap, ..]
        )
            throw new InputException(
                table.Source,
                null,
                $"there are no landings for {gap}. Every year from {first.Year} to {last.Year} needs them."
            );
        LikelySlips.InCatch(table, catches, fisheries, lines);
        return catches;
    }

    private List<IndexRecord> ReadIndices(InputTable table, (int First, int Last) years)
    {
        var lines = new Dictionary<(int, string), int>();
        List<IndexRecord> indices = [];
        foreach (var row in table.Rows)
        {
            var (year, fleet) = YearAndFleet(row, lines);
            if (IndexValue(row) is { } value)
                indices.Add(new(year, fleet, value) { Cv = Cv(row, "indices", fleet) });
        }
        indices.Sort(
            (a, b) => a.Fleet == b.Fleet ? a.Year - b.Year : string.CompareOrdinal(a.Fleet, b.Fleet)
        );

        foreach (var series in indices.GroupBy(record => record.Fleet))
            LikelySlips.InUnits(
                table,
                $"{series.Key} index",
                [.. series.Select(record => (record.Year, record.Value, lines[(record.Year, record.Fleet)]))]
            );
        LikelySlips.OutsideYears(
            table,
            indices.Select(record => (record.Year, lines[(record.Year, record.Fleet)])),
            years
        );
        return indices;
    }

    private List<AgeingErrorRecord> ReadAgeingError(InputTable table)
    {
        var cells = new Dictionary<(int True, int Read), (double Probability, int Line)>();
        foreach (var row in table.Rows)
        {
            var ages = (True: Age(row, "true_age"), Read: Age(row, "read_age"));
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
            var sum = age.Sum(cell => cell.Probability);
            if (Math.Abs(sum - 1) <= ProbabilityTolerance)
                continue;
            var cause =
                $"the probabilities of true age {age.Key} sum to {Spelling.Number(sum)}, not 1. "
                + "Check for missing rows, percentages, or true and read ages that are swapped.";
            if (!shape.StatesPrecision || sum > CompositionTable.LargestSumOfProportions)
                throw new InputException(table.Source, age.First().Line, cause);
            table.Warn(age.First().Line, cause);
        }
        var unlisted = Enumerable
            .Range(shape.FirstAge, shape.LastAge - shape.FirstAge + 1)
            .Except(cells.Keys.Select(ages => ages.True));
        if (shape.StatesPrecision && cells.Count > 0 && unlisted.ToList() is [var lost, ..])
            throw new InputException(table.Source, null, $"there are no rows for true age {lost}.");
        return
        [
            .. cells
                .OrderBy(cell => cell.Key)
                .Select(cell => new AgeingErrorRecord(cell.Key.True, cell.Key.Read, cell.Value.Probability)),
        ];
    }

    private (int Year, string Fleet) YearAndFleet(InputTable.Row row, Dictionary<(int, string), int> lines)
    {
        var key = (Year: row.Year(), Fleet: row.Name("fleet", shape.Fleets));
        return lines.TryAdd(key, row.Line)
            ? key
            : throw row.Error($"duplicate year: {key.Fleet} in {key.Year} is also on line {lines[key]}.");
    }

    private int Age(InputTable.Row row, string column)
    {
        var age = WholeAge(row, column, 10 * Limits.Ages);
        return age < shape.FirstAge
                ? throw row.Error($"{column} is {age}, but the model's ages start at {shape.FirstAge}.")
            : age > shape.LastAge
                ? throw row.Error(
                    $"{column} {age} is beyond the plus group, {shape.LastAge}. Add older fish to it, or raise {shape.AgesFrom}."
                )
            : age;
    }

    private int LengthBin(InputTable.Row row)
    {
        var length = row.Number("length_cm") ?? throw row.Error("length_cm is missing.");
        for (var bin = 0; bin < shape.Lengths.Count; bin++)
        {
            if (Math.Abs(length - shape.Lengths[bin]) < 1e-6 * (shape.Lengths[1] - shape.Lengths[0]))
                return bin;
        }
        string[] midpoints = [.. shape.Lengths.Select(Spelling.Number)];
        throw row.Error(
            $"length_cm {row.Text("length_cm")} is not the midpoint of a bin. "
                + $"{shape.LengthsFrom} gives {midpoints[0]}, {midpoints[1]}, ... {midpoints[^1]}."
        );
    }
}
