using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>Reads a data folder of the <c>age_structured</c> family.</summary>
/// <param name="folder">The data.</param>
/// <param name="settings">Of the model that is to use them.</param>
/// <param name="models">Those of the whole config. What any of them uses is not called dropped.</param>
internal sealed class GeneralTables(
    DataFolder folder,
    GeneralSettings settings,
    IReadOnlyList<GeneralSettings> models
)
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "catch",
        "indices",
        "ages",
        "lengths",
        "ageing_error",
        AgeingSdTable.Name,
        .. AgeTable.Names,
        ValuesAtAge.AgeLengthKey,
        .. MeasuredTables.Names,
        .. YearTables.Names,
    ];

    public StockData<GeneralData> Read()
    {
        FisheryShape shape = Shape();
        string key = string.Join(
            '\n',
            [
                .. shape.Fleets,
                "",
                .. shape.Fisheries,
                $"{shape.FirstAge} {shape.LastAge} {shape.OneSex} {settings.Recruitment.Lag}",
                .. Replaced(settings).Keys,
                shape.Use.Key,
                string.Join(' ', settings.AgeClasses),
                string.Join(' ', shape.Lengths),
                string.Join(' ', settings.Biology.Lengths?.Steps.Lower ?? []),
                $"{settings.Biology.Growth.Count}",
                .. settings.Fleets.Select(fleet =>
                    $"{fleet.Index.Errors.OfLogarithms} {fleet.Releases} {fleet.Measured}"
                ),
            ]
        );
        return folder.Once(key, () => Read(shape));
    }

    /// <summary>The tables that a model's keys take the place of, each with those keys.</summary>
    private static Dictionary<string, string> Replaced(GeneralSettings model)
    {
        BiologySettings biology = model.Biology;
        string maturity = biology.Maturity.Count > 0 ? "a50 and a95" : "maturity at length";
        (string Table, string Keys, bool IsReplaced)[] all =
        [
            (ValuesAtAge.Mortality, "priors.M", biology.Mortality.Count > 0),
            (ValuesAtAge.Weights, "growth", biology.WeighsByGrowth),
            (ValuesAtAge.Maturity, maturity, biology.HasMaturity),
            (ValuesAtAge.Fecundity, maturity, biology.HasMaturity),
        ];
        return all.Where(each => each.IsReplaced).ToDictionary(each => each.Table, each => each.Keys);
    }

    private static IEnumerable<(string Table, string Fleet)> PrecisionUsed(GeneralSettings model) =>
        [
            .. model
                .Fleets.Where(fleet => fleet.Ages.Tails is not null)
                .Select(fleet => ("ages", fleet.Name)),
            .. model
                .Fleets.Where(fleet => fleet.Lengths?.Tails is not null)
                .Select(fleet => ("lengths", fleet.Name)),
        ];

    private static bool UsesKeyTable(GeneralSettings model) => model.Biology.Lengths is { Curve: null };

    private static DataCoverage CoverageOf(ValuesAtAge series) =>
        series.Periods is [(0, _)]
            ? new(series.Table, series.Fleet ?? "", null, null, 1, "at age, in all years")
            : new(
                series.Table,
                series.Fleet ?? "",
                series.Periods[0].From,
                series.Periods[^1].From,
                series.Periods.Count,
                YearTables.Names.Contains(series.Table) ? "by year" : "at age"
            );

    private static string Hash(string ofObservations, GeneralData data)
    {
        DataHash hash = new DataHash().Record("observations", 0, ofObservations);
        foreach (ValuesAtAge series in data.Schedules)
        {
            foreach ((int from, double[] row) in series.Periods)
            {
                hash.Record(series.Table, from, series.Fleet ?? "");
                foreach (double value in row)
                    hash.Add(value);
            }
        }

        foreach (AgeingSdRecord record in data.Observed.AgeingSds)
            hash.Record(AgeingSdTable.Name, record.TrueAge, record.Key ?? "").Add(record.Mean).Add(record.Sd);
        foreach (MeasuredRecord record in data.Measured)
            hash.Record(record.Table, record.Year, $"{record.Fleet} {record.Sex} {record.Label}")
                .Add(record.Value)
                .Add(record.Sd ?? record.SampleSize);
        return hash.Finish();
    }

    private FisheryShape Shape()
    {
        string[] fleets = [.. settings.Fleets.Select(fleet => fleet.Name)];
        string[] fisheries =
        [
            .. settings.Fleets.Where(fleet => fleet.Catch is not null).Select(fleet => fleet.Name),
        ];
        return new(
            fleets,
            fisheries,
            settings.Cohorts.FirstAge,
            settings.LastAge,
            settings.Biology.Lengths?.Bins.Midpoints ?? []
        )
        {
            LengthsFrom = "model.lengths",
            AgeBins = settings.AgeBins,
            NormalIndices =
            [
                .. settings
                    .Fleets.Where(fleet => !fleet.Index.Errors.OfLogarithms)
                    .Select(fleet => fleet.Name),
            ],
            OneSex = settings.Cohorts.Sexes == 1,
            FitsReleases = false,
            HasAgeingPeriods = true,
            PreciseFleets = new Dictionary<string, string[]>
            {
                ["indices"] = fleets,
                ["ages"] = [],
                ["lengths"] = [],
                ["catch"] = [.. YearTables.WithCvs(models)],
            },
            Use = new(settings.LastYear)
            {
                OwnPrecision = [.. PrecisionUsed(settings)],
                Precision = [.. models.SelectMany(PrecisionUsed).Distinct()],
            },
        };
    }

    private StockData<GeneralData> Read(FisheryShape shape)
    {
        AgeTable[] tables =
        [
            .. AgeTable.Names.Select(name => AgeTable.Read(folder, name, shape)).OfType<AgeTable>(),
        ];
        AgeTable.DoubtUnits(tables);
        foreach (AgeTable table in tables)
            CheckUse(table, tables);

        YearTables yearly = new(folder, models);
        InputTable? sdTable = AgeingSdTable.Open(folder);
        AgeingSdRecord[] sds = sdTable is null ? [] : AgeingSdTable.Read(sdTable, shape);
        shape = shape with
        {
            Origins = new OriginColumns(
                settings,
                [.. sds.Select(record => record.Key).OfType<string>().Distinct()]
            ),
        };
        MeasuredTables measured = new(folder, settings, shape);
        InputTable? keyTable = KeyTable.Open(folder);
        if (keyTable is not null && !models.Any(UsesKeyTable))
            keyTable.Findings.RefuseDropped(
                null,
                "it would not be used. It needs [model.lengths], and no growth.",
                new()
            );

        StockData<FisheryData> observed = new FisheryTables(folder, shape)
        {
            CheckOthers = measured.Check,
        }.Read([
            .. tables.Select(table => table.Table),
            .. yearly.Tables,
            .. measured.Tables,
            .. new[] { sdTable, keyTable }.OfType<InputTable>(),
        ]);
        if (sdTable is not null && observed.Values.AgeingError.Count > 0)
            throw new InputException(sdTable.Source, null, "there is a table of ageing_error too. Keep one.");

        GeneralData data = new(
            observed.Values with
            {
                AgeingSds = sds,
            },
            [.. tables.SelectMany(table => table.Series), .. yearly.Series]
        )
        {
            Measured = measured.Records,
        };
        if (UsesKeyTable(settings))
            data = data with
            {
                Schedules =
                [
                    .. data.Schedules,
                    KeyTable.Read(keyTable!, shape, settings.Biology.Lengths!.Steps, data.FirstYear),
                ],
            };
        int last = Math.Clamp(settings.LastYear ?? data.LastYear, data.FirstYear, data.LastYear);
        yearly.Cover(data.FirstYear, last);
        return new(
            data,
            Hash(observed.Hash, data),
            [.. observed.Coverage, .. measured.Coverage, .. data.Schedules.Select(CoverageOf)],
            [.. observed.Warnings, .. tables.SelectMany(table => table.Cover(data.FirstYear, last))]
        );
    }

    private void CheckUse(AgeTable table, AgeTable[] all)
    {
        TableFindings findings = table.Table.Findings;
        bool isReplaced = Replaced(settings).TryGetValue(table.Name, out string? keys);
        if (table.Series[0].Fleet is not null)
        {
            if (!isReplaced)
                findings.Refuse(
                    null,
                    "there are no weights of the stock itself. Give them in rows whose fleet is empty."
                );
        }
        else if (models.All(model => Replaced(model).ContainsKey(table.Name)))
            findings.RefuseDropped(
                null,
                $"the stock's {table.Name} would not be used, since the config gives {keys}. Keep one or the other.",
                new()
            );
        else if (table.Name == ValuesAtAge.Maturity && all.Any(other => other.Name == ValuesAtAge.Fecundity))
            findings.RefuseDropped(
                null,
                "it would not be used, since the fecundity table includes maturity.",
                new()
            );

        bool recruitsSpawn =
            table.Name is ValuesAtAge.Maturity or ValuesAtAge.Fecundity
            && table.Series[0].Periods.Any(period => period.Row[0] > 0);
        if (recruitsSpawn && !isReplaced && settings.Recruitment.Lag == 0)
            findings.Refuse(
                null,
                $"age {settings.Cohorts.FirstAge} must have 0, since those fish are the young of the same year's spawners."
            );
    }
}
