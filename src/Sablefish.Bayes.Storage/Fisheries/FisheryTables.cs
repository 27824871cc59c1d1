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
    private static readonly Dictionary<string, string> Options = new()
    {
        ["catch"] = "tau_catch = \"cv\"",
        ["indices"] = "index_cv = true",
        ["ages"] = "age_likelihood = \"dirichlet_multinomial\"",
        ["lengths"] = "length_likelihood = \"dirichlet_multinomial\"",
    };
    private readonly List<Observation> observed = [];

    /// <summary>Objects to the family's other tables, once the catch is known.</summary>
    public Action<DroppedData, IReadOnlyList<CatchRecord>>? CheckOthers { get; init; }

    /// <param name="others">The family's other tables, whose objections are refused together with these.</param>
    public StockData<FisheryData> Read(params IReadOnlyList<InputTable> others)
    {
        InputTable catchTable = Read("catch", CatchSchema, "cv")!;
        Dictionary<(int Year, string Fleet), int> catchLines = [];
        List<CatchRecord> catches = ReadCatch(catchTable, catchLines);
        RefuseIdlePrecision(
            catchTable,
            "cv",
            from record in catches
            where record.Cv is not null
            select new Observation(record.Fleet, record.Year, catchLines[(record.Year, record.Fleet)])
        );
        DroppedData dropped = new(catchTable.Findings, catches, catchLines, shape.Use);

        InputTable? indexTable = Read("indices", IndexSchema, "cv");
        List<IndexRecord> indices = indexTable is null ? [] : ReadIndices(indexTable, dropped);
        InputTable? ageTable = Read("ages", CompositionTable.AgeSchema, "sample_size");
        List<CompositionSample> ages = ReadSamples(ageTable, dropped, "age", shape.AgeClass);
        InputTable? lengthTable = Read("lengths", CompositionTable.LengthSchema, "sample_size");
        List<CompositionSample> lengths = ReadSamples(lengthTable, dropped, "length_cm", shape.LengthBin);
        InputTable? errorTable = folder.Read("ageing_error", AgeingErrorTable.SchemaFor(shape));
        int youngest = ages.Select(sample => shape.AgeOfClass(sample.FirstClass))
            .DefaultIfEmpty(shape.LastAge)
            .Min();
        FisheryData data = new(
            catches,
            indices,
            ages,
            lengths,
            errorTable is null ? [] : AgeingErrorTable.Read(errorTable, shape, youngest)
        );

        if (errorTable is not null)
            AgeingErrorTable.CheckPeriods(errorTable, data);

        // Where every fleet counts as a fishery, one that is sampled may be a survey that caught next to nothing.
        dropped.InLandings(shape.Fisheries, shape.NeedsEveryCatch ? [] : observed);
        CheckOthers?.Invoke(dropped, catches);
        dropped.InSurveyCatch(shape.Fisheries);
        dropped.InReleases(shape.Fisheries, shape.FitsReleases);
        LikelySlips.InCatch(
            catchTable.Findings,
            "landed_t",
            catches.FindAll(record =>
                shape.Fisheries.Contains(record.Fleet) && !(record.Year > shape.Use.LastYear)
            ),
            catchLines
        );

        InputTable[] tables =
        [
            .. new[] { catchTable, indexTable, ageTable, lengthTable, errorTable }.OfType<InputTable>(),
        ];
        foreach (var table in tables.Where(table => !table.Rows.Any()))
            table.Warn(null, "there are no rows below the header.");
        List<string> warnings = folder.Settle([.. tables, .. others]);
        if (indices.Count + ages.Count + lengths.Count == 0)
            warnings.Add(
                $"{folder.Location}: there are no indices, ages or lengths, so the priors alone will set the size of the stock."
            );
        return new(
            data,
            FisherySummary.Hash(data, shape.StatesPrecision, (table, fleet) =>
                shape.Use.OwnPrecision.Contains((table, fleet))
            ),
            FisherySummary.Coverage(data, shape),
            warnings
        );
    }

    /// <summary>Probabilities that are used as they are read may miss 1 by their rounding, but not by a lost row.</summary>
    public static void JudgeSumUsedAsRead(InputTable table, int line, double sum, string cause)
    {
        if (Math.Abs(sum - 1) > 0.05)
            table.Findings.Doubt(line, cause, "probability");
        else
            table.Warn(line, cause);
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
        if (shape.Origins is { } origins && name != "catch")
            schema = origins.AddTo(schema, name);
        if (
            shape.Origins is not null
            && name == "indices"
            && folder.Read(name, schema with { Optional = [.. schema.Optional, "cv", "sd"] }) is { } stated
            && stated.Columns.Contains("sd")
        )
            return stated;
        if (
            shape.StatesPrecision
            || (precision == "cv" && shape.Fleets.Any(fleet => shape.NeedsPrecision(name, fleet)))
        )
            return folder.Read(name, schema with { Required = [.. schema.Required, precision] });
        if (!shape.PreciseFleets.ContainsKey(name))
            return folder.Read(name, schema);

        // It is read all the same, so that models with and without the option have the same data. As an alias it is never missed.
        return folder.Read(name, schema with { Aliases = [.. schema.Aliases, (precision, precision)] });
    }

    private void RefuseIdlePrecision(InputTable table, string column, IEnumerable<Observation> stating)
    {
        string name = table.Findings.Table;
        foreach (Observation idle in stating.DistinctBy(each => each.Fleet))
        {
            if (!shape.NeedsPrecision(name, idle.Fleet) && !shape.Use.Precision.Contains((name, idle.Fleet)))
                table.Findings.RefuseDropped(
                    idle.Line,
                    $"the {column} of {idle.Fleet} would not be used. To use it, give that fleet {Options[name]}.",
                    new() { Column = column, Fleet = idle.Fleet }
                );
        }
    }

    private List<CompositionSample> ReadSamples(
        InputTable? table,
        DroppedData dropped,
        string column,
        Func<InputTable.Row, int> classOf
    )
    {
        if (table is null)
            return [];
        List<SampleRows> samples = CompositionTable.Read(table, shape, column, classOf);
        observed.AddRange(CompositionTable.Observations(samples));
        dropped.OutsideYears(table.Findings, CompositionTable.Observations(samples));
        RefuseIdlePrecision(
            table,
            "sample_size",
            CompositionTable.Observations(samples.Where(sample => sample.Size is not null))
        );
        return CompositionTable.Normalised(samples);
    }

    private double? Cv(InputTable.Row row, string table, string fleet) =>
        shape.NeedsPrecision(table, fleet) || row.Number("cv", mayBePercent: true) is not null
            ? LikelySlips.Cv(row, "cv")
            : null;

    private List<CatchRecord> ReadCatch(InputTable table, Dictionary<(int, string), int> lines)
    {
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
                        // A year with no landings has nothing to be precise about.
                        Cv =
                            record.LandedTonnes == 0 && !shape.StatesPrecision
                                ? null
                                : Cv(row, "catch", fleet),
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
        return catches;
    }

    private List<IndexRecord> ReadIndices(InputTable table, DroppedData dropped)
    {
        var lines = new Dictionary<(int, string), int>();
        List<IndexRecord> indices = [];
        foreach (var row in table.Rows)
        {
            var (year, fleet) = YearAndFleet(row, lines);
            bool isNormal = shape.NormalIndices.Contains(fleet);
            if ((isNormal ? row.Number("value") : IndexValue(row)) is not { } value)
                continue;
            IndexRecord record = new(year, fleet, value) { Timing = shape.Origins?.Timing(row) };
            indices.Add(
                isNormal ? record with { Sd = StatedErrors.Sd(row, value, ofLogarithm: false) }
                : shape.Origins is not null ? record with { Cv = StatedErrors.Cv(row) }
                : record with { Cv = Cv(row, "indices", fleet) }
            );
        }
        indices.Sort(
            (a, b) => a.Fleet == b.Fleet ? a.Year - b.Year : string.CompareOrdinal(a.Fleet, b.Fleet)
        );

        Observation Where(IndexRecord record) =>
            new(record.Fleet, record.Year, lines[(record.Year, record.Fleet)]);
        foreach (
            var series in indices
                .Where(record => !shape.Use.LeavesOut("indices", record.Fleet, record.Year))
                .Where(record => !shape.NormalIndices.Contains(record.Fleet))
                .GroupBy(record => record.Fleet)
        )
            LikelySlips.InIndex(
                table.Findings,
                series.Key,
                [.. series.Select(record => new YearValue(record.Year, record.Value, Where(record).Line))]
            );
        if (
            shape.Abundance is { } fleetInMillions
            && indices.Find(record => record.Fleet == fleetInMillions && record.Value > 1000) is { } huge
        )
            table.Findings.Doubt(
                Where(huge).Line,
                $"{huge.Fleet} is {Spelling.Number(huge.Value)} in {huge.Year}, but must be in millions of fish.",
                "value",
                huge.Fleet
            );
        observed.AddRange(indices.Select(Where));
        dropped.OutsideYears(table.Findings, indices.Select(Where));
        RefuseIdlePrecision(table, "cv", indices.Where(record => record.Cv is not null).Select(Where));
        return indices;
    }

    private (int Year, string Fleet) YearAndFleet(InputTable.Row row, Dictionary<(int, string), int> lines)
    {
        var key = (Year: row.Year(), Fleet: row.Name("fleet", shape.Fleets));
        return lines.TryAdd(key, row.Line)
            ? key
            : throw row.Error($"duplicate year: {key.Fleet} in {key.Year} is also on line {lines[key]}.");
    }
}
