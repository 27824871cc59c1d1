using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;
using static System.FormattableString;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads what the fleets caught and saw. The catch comes first, since it sets the years.</summary>
internal sealed class SpatialObservations
{
    private readonly SpatialFleet[] fleets;
    private readonly string[] names;
    private readonly string[] fisheries;
    private readonly DataUse use;
    private readonly TableFindings catchTable;
    private readonly DroppedData dropped;
    private readonly List<Observation> sampled = [];
    private int? lastIndexYear;

    public SpatialObservations(SpatialFleet[] fleets, InputTable table, DataUse use)
    {
        this.fleets = fleets;
        this.use = use;
        names = [.. fleets.Select(fleet => fleet.Name)];
        catchTable = table.Findings;
        Dictionary<(int, string), int> lines = [];
        List<(CatchRecord Record, bool Assumed)> rows = [];
        foreach (InputTable.Row row in table.Rows)
        {
            (int year, int fleet) = YearAndFleet(row, SpatialFleetKind.Fishery, lines);
            if (row.NonNegative("dead_catch_t") is double tonnes)
                rows.Add(
                    (
                        new(year, names[fleet], tonnes, null),
                        row.Text("basis").Equals("assumed", StringComparison.OrdinalIgnoreCase)
                    )
                );
        }

        List<CatchRecord> records = [.. rows.Select(row => row.Record).OrderBy(record => record.Year)];
        if (records.Count == 0)
            throw new InputException(table.Source, null, "there are no catches.");
        Years = (records[0].Year, records[^1].Year);
        if (Years.Last - Years.First >= Limits.Years)
        {
            throw new InputException(
                table.Source,
                lines[(Years.Last, records[^1].Fleet)],
                $"the years run from {Years.First} to {Years.Last}, more than the limit of {Limits.Years}."
            );
        }

        fisheries =
        [
            .. fleets.Where(fleet => fleet.Kind == SpatialFleetKind.Fishery).Select(fleet => fleet.Name),
        ];
        Catches =
        [
            .. Enumerable
                .Range(Years.First, Years.Last - Years.First + 1)
                .Select(_ => new double[fisheries.Length]),
        ];
        foreach (CatchRecord record in records)
            Catches[record.Year - Years.First][Array.IndexOf(names, record.Fleet)] = record
                .LandedTonnes!
                .Value;
        dropped = new(catchTable, records, lines, use);
        LikelySlips.InCatch(
            catchTable,
            "dead_catch_t",
            records.FindAll(record => !(record.Year > use.LastYear)),
            lines
        );
        AssumedCatches =
        [
            .. rows.Where(row => row.Assumed)
                .GroupBy(row => row.Record.Fleet, row => row.Record.Year)
                .GroupBy(
                    years => Invariant($"{years.Count()} years from {years.Min()} to {years.Max()}"),
                    years => years.Key
                )
                .Select(alike => new Assumption(
                    $"Catch of {string.Join(", ", alike.Order(StringComparer.Ordinal))}",
                    $"marked as assumed in {alike.Key}"
                )),
        ];
    }

    public static TableSchema CatchSchema { get; } =
        new("year", "fleet", "dead_catch_t") { Optional = ["basis"], Text = ["fleet", "basis"] };

    public static TableSchema IndexSchema { get; } =
        new("year", "fleet", "value", "sd_log") { Text = ["fleet"] };

    public static TableSchema AgeSchema { get; } =
        CompositionTable.AgeSchema with
        {
            Required = [.. CompositionTable.AgeSchema.Required, "sample_size"],
        };

    public static TableSchema AgeingErrorSchema { get; } =
        new("region", "sd_intercept", "sd_slope") { Text = ["region"] };

    public (int First, int Last) Years { get; }

    public double[][] Catches { get; }

    public Assumption[] AssumedCatches { get; }

    public static Dictionary<int, AgeReading> ReadAgeingError(InputTable table, string[] regions) =>
        table
            .ByName("region", SpatialStructure.MostAreas)
            .ToDictionary(
                region => region.Row.Place("region", regions),
                region => new AgeReading(
                    region.Row.Positive("sd_intercept"),
                    region.Row.Within("sd_slope", Interval.NonNegative)
                )
            );

    public SpatialIndex[] ReadIndices(InputTable table)
    {
        Dictionary<(int, string), int> lines = [];
        List<SpatialIndex> read = [];
        foreach (InputTable.Row row in table.Rows)
        {
            (int year, int fleet) = YearAndFleet(row, SpatialFleetKind.Index, lines);
            if (FisheryTables.IndexValue(row) is double value)
                read.Add(new(year, fleet, value, LikelySlips.Cv(row, "sd_log")));
        }

        SpatialIndex[] indices = [.. read.OrderBy(index => (index.Fleet, index.Year))];
        int Line(SpatialIndex index) => lines[(index.Year, names[index.Fleet])];
        foreach (
            IGrouping<int, SpatialIndex> series in indices
                .Where(index => !(index.Year > use.LastYear))
                .GroupBy(index => index.Fleet)
        )
            LikelySlips.InIndex(
                table.Findings,
                names[series.Key],
                [.. series.Select(index => new YearValue(index.Year, index.Value, Line(index)))]
            );
        dropped.OutsideYears(
            table.Findings,
            indices.Select(index => new Observation(names[index.Fleet], index.Year, Line(index)))
        );
        lastIndexYear = indices.Max(index => (int?)index.Year);
        return indices;
    }

    public SpatialAgeSample[] ReadAges(InputTable table)
    {
        FisheryShape shape = new(names, [], 0, Limits.Ages, [])
        {
            StatesPrecision = true,
            Use = use,
            Refuse = (_, _, sex) =>
                sex == Sex.Both
                    ? null
                    : "the model fits the ages of both sexes together. Add males and females.",
        };
        List<SampleRows> samples = CompositionTable.Read(table, shape, "age", row =>
            FisheryTables.WholeAge(row, "age", Limits.Ages)
        );
        sampled.AddRange(CompositionTable.Observations(samples));
        dropped.OutsideYears(table.Findings, sampled);
        if (
            use.LastYear is null
            && sampled.FindAll(sample => sample.Year > lastIndexYear && sample.Year <= Years.Last)
                is [var late, ..]
        )
            table.Findings.Refuse(late.Line, AfterTheIndices($"the ages of {late.Fleet} in {late.Year}"));
        return
        [
            .. samples
                .Select(sample => sample.Normalised())
                .Select(sample => new SpatialAgeSample(
                    sample.Year,
                    Array.IndexOf(names, sample.Fleet),
                    sample.FirstClass,
                    [.. sample.Proportions.Select(share => share / sample.Proportions.Sum())],
                    sample.SampleSize!.Value
                ))
                .OrderBy(sample => (sample.Fleet, sample.Year)),
        ];
    }

    /// <summary>To be called once the indices and ages are read.</summary>
    /// <param name="unfishedGuess">The spawning biomass of all areas, in tonnes.</param>
    public void CheckCatch(double unfishedGuess)
    {
        dropped.InLandings(fisheries, sampled);

        // The closed loop takes the catch of the year after the last that is fitted.
        if (use.LastYear is null && Years.Last > lastIndexYear + 1)
            catchTable.Refuse(null, AfterTheIndices($"the catch after {lastIndexYear + 1}"));

        double largest = Catches.Max(year => year.Sum());
        if (largest > 10 * unfishedGuess || largest < 1e-3 * unfishedGuess)
            catchTable.Doubt(
                null,
                $"the largest yearly catch is {Number(largest)} t, and the areas' s0_guess_t sum to {Number(unfishedGuess)}. Are both in tonnes?",
                "dead_catch_t"
            );
    }

    private string AfterTheIndices(string what) =>
        $"{what} would not be used, since the model ends with the last index, in {lastIndexYear}. Set last_year under [model] to the year that you mean.";

    private (int Year, int Fleet) YearAndFleet(
        InputTable.Row row,
        SpatialFleetKind kind,
        Dictionary<(int, string), int> lines
    )
    {
        (int year, int fleet) = (row.Year(), row.Place("fleet", names));
        if (fleets[fleet].Kind != kind)
        {
            throw row.Error(
                $"the kind of fleet {Quote(names[fleet])} is {SpatialFleetTables.Name(fleets[fleet].Kind)}, "
                    + $"and this table is for those whose kind is {SpatialFleetTables.Name(kind)}."
            );
        }

        row.Once(lines, (year, names[fleet]), Invariant($"{names[fleet]} in {year}"));
        return (year, fleet);
    }
}
