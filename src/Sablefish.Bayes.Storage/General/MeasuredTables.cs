using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Reads the tables of single values: releases, mean sizes and sizes at age.</summary>
internal sealed class MeasuredTables
{
    private static readonly string[] Measures = ["length", "weight"];

    private readonly GeneralSettings settings;
    private readonly FisheryShape shape;
    private readonly List<(MeasuredRecord Record, InputTable Table, int Line)> rows = [];

    public MeasuredTables(DataFolder folder, GeneralSettings settings, FisheryShape shape)
    {
        this.settings = settings;
        this.shape = shape;
        Tables = [.. Names.Select(name => folder.Read(name, SchemaOf(name))).OfType<InputTable>()];
        foreach (InputTable table in Tables)
        {
            Dictionary<(int, string, Sex, string?), int> lines = [];
            foreach (
                InputTable.Row row in table.Rows.Where(row =>
                    row.NonNegative("value", mayBePercent: true) is not null
                )
            )
            {
                MeasuredRecord record = Read(row, table);
                (int, string, Sex, string?) key = (record.Year, record.Fleet, record.Sex, record.Label);
                if (!lines.TryAdd(key, row.Line))
                    throw row.Error(
                        $"duplicate row: this value of {record.Fleet} in {record.Year} is also on line {lines[key]}."
                    );
                rows.Add((record, table, row.Line));
            }
        }
    }

    public static IReadOnlyList<string> Names { get; } =
    [MeasuredRecord.Releases, MeasuredRecord.MeanSizes, MeasuredRecord.SizesAtAge];

    public InputTable[] Tables { get; }

    /// <summary>In an order that does not depend on the files'.</summary>
    public MeasuredRecord[] Records =>
        [
            .. rows.Select(row => row.Record)
                .OrderBy(record => record.Table, StringComparer.Ordinal)
                .ThenBy(record => record.Fleet, StringComparer.Ordinal)
                .ThenBy(record => (record.Year, record.Sex, record.Age))
                .ThenBy(record => record.Label, StringComparer.Ordinal),
        ];

    public IEnumerable<DataCoverage> Coverage =>
        Records.GroupBy(
            record => (record.Table, record.Fleet),
            (series, records) =>
                new DataCoverage(
                    series.Table,
                    series.Fleet,
                    records.Min(record => record.Year),
                    records.Max(record => record.Year),
                    records.Count(),
                    $"{Spelling.Number(records.Min(record => record.Value))} to {Spelling.Number(records.Max(record => record.Value))}"
                )
        );

    /// <summary>Objects to values that the model could not predict.</summary>
    public void Check(DroppedData dropped, IReadOnlyList<CatchRecord> catches)
    {
        foreach (
            IGrouping<InputTable, (MeasuredRecord Record, InputTable Table, int Line)> own in rows.GroupBy(
                row => row.Table
            )
        )
            dropped.OutsideYears(
                own.Key.Findings,
                own.Select(row => new Fisheries.Observation(row.Record.Fleet, row.Record.Year, row.Line))
            );

        HashSet<(string, int)> fished =
        [
            .. catches.Where(record => record.LandedTonnes > 0).Select(record => (record.Fleet, record.Year)),
        ];
        (int first, int last) = (catches.Min(record => record.Year), catches.Max(record => record.Year));
        foreach (
            (MeasuredRecord record, InputTable table, int line) in rows.Where(row =>
                row.Record.Table == MeasuredRecord.Releases
            )
        )
        {
            if (record.Year >= first && record.Year <= last && !fished.Contains((record.Fleet, record.Year)))
                table.Findings.RefuseDropped(
                    line,
                    $"{record.Fleet} has no landings in {record.Year}, and the model fishes only where there are landings.",
                    new() { Fleet = record.Fleet, Years = [record.Year] }
                );
        }
    }

    private TableSchema SchemaOf(string name)
    {
        if (name == MeasuredRecord.Releases)
            return new("year", "fleet", "value") { Optional = ["cv", "sd"], Text = ["fleet"] };
        TableSchema sizes =
            name == MeasuredRecord.MeanSizes
                ? new("year", "fleet", "measure", "value") { Optional = ["sex", "cv", "sd"] }
                : new("year", "fleet", "age", "measure", "value", "sample_size") { Optional = ["sex"] };
        return shape.Origins!.AddTo(sizes with { Text = ["fleet", "measure", "sex"] }, name);
    }

    private MeasuredRecord Read(InputTable.Row row, InputTable table)
    {
        string name = row.Name("fleet", shape.Fleets);
        GeneralFleet fleet = settings.Fleets.First(each => each.Name == name);
        MeasuredRecord record = new(
            table.Findings.Table,
            row.Year(),
            name,
            row.Number("value", mayBePercent: true)!.Value
        );
        if (record.Table == MeasuredRecord.Releases)
            return Release(row, record, fleet);

        if (settings.Biology.Lengths is not { Steps: var steps })
            throw row.Error(BiologyKeys.NeedsLengths);
        bool isAtAge = record.Table == MeasuredRecord.SizesAtAge;
        record = record with
        {
            Value = row.Positive("value"),
            IsWeight = row.Name("measure", Measures) == "weight",
            Sex = shape.SexOf(row, table),
            Origin = shape.Origins!.Read(row, name, isAtAge),
        };
        if (record.IsWeight && settings.Biology.Growth.Count == 0)
            throw row.Error("a mean weight needs the weight of each length, which only model.growth gives.");
        if (record.Value > (record.IsWeight ? AgeTable.HeaviestKg : 1.5 * steps.Lower[^1]))
            row.Doubt(
                "value",
                record.IsWeight
                    ? "is too heavy for kg. Is it in grams?"
                    : "is far beyond the model's lengths. Is it in mm?"
            );
        return isAtAge
            ? record with
            {
                Age = (int)settings.AgeClasses[shape.AgeClass(row)],
                SampleSize = row.Positive("sample_size"),
            }
            : record with
            {
                Sd = StatedErrors.Sd(row, record.Value, ofLogarithm: false),
            };
    }

    private static MeasuredRecord Release(InputTable.Row row, MeasuredRecord record, GeneralFleet fleet)
    {
        if (!fleet.Releases)
            throw row.Error($"{fleet.Name} releases no fish, since it has no retention.");
        bool ofLogarithm = fleet.Measured.ReleaseErrors.OfLogarithms;
        if (ofLogarithm && record.Value == 0)
            throw row.Error(
                "a value of 0 has no logarithm. Leave it empty, or give the fleet release_errors = \"normal\"."
            );
        if (fleet.Measured.ReleasesIn == ReleaseUnit.Share)
            row.Share("value");
        return record with { Sd = StatedErrors.Sd(row, record.Value, ofLogarithm) };
    }
}
