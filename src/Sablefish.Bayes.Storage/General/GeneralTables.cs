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
    ["catch", "indices", "ages", "ageing_error", .. AgeTable.Names, .. YearTables.Names];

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
            ]
        );
        return folder.Once(key, () => Read(shape));
    }

    /// <summary>The tables that a model's keys take the place of, each with those keys.</summary>
    private static Dictionary<string, string> Replaced(GeneralSettings model)
    {
        (string Table, string Keys, int Count)[] all =
        [
            (ValuesAtAge.Mortality, "priors.M", model.Biology.Mortality.Count),
            (ValuesAtAge.Weights, "growth", model.Biology.Growth.Count),
            (ValuesAtAge.Maturity, "a50 and a95", model.Biology.Maturity.Count),
            (ValuesAtAge.Fecundity, "a50 and a95", model.Biology.Maturity.Count),
        ];
        return all.Where(each => each.Count > 0).ToDictionary(each => each.Table, each => each.Keys);
    }

    private static IEnumerable<(string Table, string Fleet)> PrecisionUsed(GeneralSettings model) =>
        model.Fleets.Where(fleet => fleet.Ages.Tails is not null).Select(fleet => ("ages", fleet.Name));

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

    private static string Hash(string ofObservations, IEnumerable<ValuesAtAge> schedules)
    {
        DataHash hash = new DataHash().Record("observations", 0, ofObservations);
        foreach (ValuesAtAge series in schedules)
        {
            foreach ((int from, double[] row) in series.Periods)
            {
                hash.Record(series.Table, from, series.Fleet ?? "");
                foreach (double value in row)
                    hash.Add(value);
            }
        }
        return hash.Finish();
    }

    private FisheryShape Shape()
    {
        string[] fleets = [.. settings.Fleets.Select(fleet => fleet.Name)];
        string[] fisheries =
        [
            .. settings.Fleets.Where(fleet => fleet.Catch is not null).Select(fleet => fleet.Name),
        ];
        return new(fleets, fisheries, settings.Cohorts.FirstAge, settings.LastAge, Lengths: [])
        {
            OneSex = settings.Cohorts.Sexes == 1,
            FitsReleases = false,
            HasAgeingPeriods = true,
            PreciseFleets = new Dictionary<string, string[]>
            {
                ["indices"] = fleets,
                ["ages"] = [],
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
        StockData<FisheryData> observed = new FisheryTables(folder, shape).Read([
            .. tables.Select(table => table.Table),
            .. yearly.Tables,
        ]);
        GeneralData data = new(
            observed.Values,
            [.. tables.SelectMany(table => table.Series), .. yearly.Series]
        );
        int last = Math.Clamp(settings.LastYear ?? data.LastYear, data.FirstYear, data.LastYear);
        yearly.Cover(data.FirstYear, last);
        return new(
            data,
            Hash(observed.Hash, data.Schedules),
            [.. observed.Coverage, .. data.Schedules.Select(CoverageOf)],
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
