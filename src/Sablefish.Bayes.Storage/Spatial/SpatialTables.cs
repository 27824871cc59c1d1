using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads and checks a data folder of the <c>spatial</c> family.</summary>
internal static class SpatialTables
{
    private static readonly TableSchema AssumptionSchema = new("input", "assumed")
    {
        Text = ["input", "assumed"],
    };

    public static StockData<SpatialData> Read(DataFolder folder, DataUse use)
    {
        List<InputTable> tables = [];
        InputTable Kept(InputTable table)
        {
            tables.Add(table);
            return table;
        }

        InputTable Required(string name, TableSchema schema) => Kept(folder.Require(name, schema));
        T? Optional<T>(string name, TableSchema schema, Func<InputTable, T> read)
            where T : class => folder.Read(name, schema) is InputTable table ? read(Kept(table)) : null;

        SpatialStructure structure = new(
            Required("stocks", SpatialStructure.StockSchema),
            Required("areas", SpatialStructure.AreaSchema)
        );
        SpatialCurve[] curves = SpatialFleetTables.ReadCurves(
            Required("selectivity", SpatialFleetTables.CurveSchema)
        );
        SpatialFleet[] fleets = SpatialFleetTables.ReadFleets(
            Required("fleets", SpatialFleetTables.FleetSchema),
            structure,
            curves
        );
        SpatialObservations observed = new(fleets, Required("catch", SpatialObservations.CatchSchema), use);
        SpatialData data = new()
        {
            Areas = structure.Areas,
            Stocks = structure.Stocks,
            Regions = structure.Regions,
            Growth = structure.ReadGrowth(
                Required("growth", SpatialStructure.GrowthSchema),
                observed.Years.First
            ),
            Movement = SpatialStructure.ReadMovement(
                Required("movement", SpatialStructure.MovementSchema),
                structure.AreaNames,
                "area"
            ),
            RegionMovement = Optional("movement_regions", SpatialStructure.MovementSchema, table =>
                SpatialStructure.ReadMovement(table, structure.Regions, "region")
            ),
            Fleets = fleets,
            Curves = curves,
            FirstYear = observed.Years.First,
            Catches = observed.Catches,
            Indices = Optional("indices", SpatialObservations.IndexSchema, observed.ReadIndices) ?? [],
            Ages = Optional("ages", SpatialObservations.AgeSchema, observed.ReadAges) ?? [],
            AgeingError = Optional("ageing_error", SpatialObservations.AgeingErrorSchema, table =>
                SpatialObservations.ReadAgeingError(table, structure.Regions)
            ) ?? [],
            RecruitmentCorrelation = Optional(
                "recruitment_correlation",
                SpatialStructure.CorrelationSchema,
                structure.ReadCorrelation
            ),
            Assumptions =
            [
                .. observed.AssumedCatches,
                .. Optional("assumptions", AssumptionSchema, ReadAssumptions) ?? [],
            ],
        };
        if (
            data
                .Ages.Select(sample => fleets[sample.Fleet])
                .FirstOrDefault(fleet => !data.AgeingError.ContainsKey(fleet.Region)) is
            { } aged
        )
        {
            throw new InputException(
                folder.Location,
                null,
                $"fleet {Quote(aged.Name)} has ages, but there is no ageing_error for its region, {Quote(data.Regions[aged.Region])}."
            );
        }

        observed.CheckCatch(structure.Areas.Sum(area => area.UnfishedGuess));
        List<string> warnings = folder.Settle(tables);
        if (data.Indices.Count + data.Ages.Count == 0)
            warnings.Add(
                $"{folder.Location}: there are no indices or ages, so the priors alone will set the size of the stocks."
            );
        return new(data, Hash(data), [.. Coverage(data)], warnings);
    }

    private static Assumption[] ReadAssumptions(InputTable table) =>
        [.. table.Rows.Select(row => new Assumption(row.NewName("input"), row.Text("assumed")))];

    private static string Hash(SpatialData data)
    {
        DataHash hash = new();
        void Add(string table, int year, string name, params IEnumerable<double> values)
        {
            hash.Record(table, year, name);
            foreach (double value in values)
                hash.Add(value);
        }

        foreach (Area a in data.Areas)
            Add("area", a.Stock, $"{a.Name}\t{data.Regions[a.Region]}", a.RecruitShare, a.UnfishedGuess);
        foreach (SpatialStock s in data.Stocks)
            Add(
                "stock",
                0,
                s.Name,
                s.M,
                s.Steepness,
                s.WeightAlpha,
                s.WeightBeta,
                s.MaturityAge50,
                s.MaturityAge95
            );
        foreach (GrowthCurve g in data.Growth)
            Add("growth", g.FirstYear, "", g.Stock, (int)g.Sex, g.Linf, g.Kappa, g.Sd, g.LengthAtAge1);
        Add("movement", 0, "", data.Movement.Cast<double>());
        Add("movement of regions", 0, "", data.RegionMovement?.Cast<double>() ?? []);
        Add("correlation", 0, "", data.RecruitmentCorrelation?.Cast<double>() ?? []);
        foreach (SpatialFleet f in data.Fleets)
            Add("fleet", (int)f.Kind, f.Name, [f.Region, f.Curve, .. f.Areas]);
        foreach (SpatialCurve c in data.Curves)
        {
            int own = CurveForm.Own.ToList().IndexOf(c.Form);
            Add(own < 0 ? c.Form.Name : "selectivity", own, c.Name, [.. c.Values, .. c.PriorSds]);
        }
        Add("catch", data.FirstYear, "", data.Catches.SelectMany(year => year));
        foreach (SpatialIndex i in data.Indices)
            Add("index", i.Year, "", i.Fleet, i.Value, i.SdLog);
        foreach (SpatialAgeSample sample in data.Ages)
        {
            Add("ages", sample.Year, "", sample.Fleet, sample.FirstAge, sample.SampleSize);
            foreach (double share in sample.Proportions)
                hash.AddShare(share);
        }

        foreach ((int region, AgeReading error) in data.AgeingError.OrderBy(each => each.Key))
            Add("ageing error", region, "", error.Intercept, error.Slope);
        return hash.Finish();
    }

    private static IEnumerable<DataCoverage> Coverage(SpatialData data)
    {
        string Where(int fleet) =>
            $"in {string.Join(' ', data.Fleets[fleet].Areas.Select(area => data.Areas[area].Name))}";
        DataCoverage Of(string source, int fleet, int[] years, string detail) =>
            new(
                source,
                data.Fleets[fleet].Name,
                years.Min(),
                years.Max(),
                years.Length,
                $"{detail}; {Where(fleet)}"
            );

        foreach ((int i, Area area) in data.Areas.Index())
        {
            yield return new(
                "area",
                area.Name,
                null,
                null,
                1,
                $"stock {data.Stocks[area.Stock].Name}, region {data.Regions[area.Region]}; {Number(data.Movement[i, i])} stay each year"
            );
        }

        for (int f = 0; f < data.Fisheries; f++)
        {
            if (
                Enumerable
                    .Range(data.FirstYear, data.Catches.Count)
                    .Where(year => data.Catches[year - data.FirstYear][f] > 0)
                    .ToArray()
                is [_, ..] years
            )
                yield return Of(
                    "dead catch",
                    f,
                    years,
                    $"{Number(data.Catches.Sum(year => year[f]))} t in all"
                );
        }

        foreach (IGrouping<int, SpatialIndex> own in data.Indices.GroupBy(index => index.Fleet))
            yield return Of(
                "indices",
                own.Key,
                [.. own.Select(i => i.Year)],
                $"{Number(own.Min(i => i.Value))} to {Number(own.Max(i => i.Value))}"
            );
        foreach (IGrouping<int, SpatialAgeSample> own in data.Ages.GroupBy(sample => sample.Fleet))
        {
            yield return Of(
                "ages",
                own.Key,
                [.. own.Select(sample => sample.Year)],
                $"ages {own.Min(sample => sample.FirstAge)} to {own.Max(sample => sample.FirstAge + sample.Proportions.Count - 1)}"
            );
        }
    }
}
