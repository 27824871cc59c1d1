using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The data files of the 2018 ADMB model of BC Sablefish, as tidy tables.</summary>
internal sealed class AdmbData
{
    public const int FleetCount = 5;
    public const int FisheryCount = 3;
    private static readonly string[] AgeColumns = ["year", "fleet", "sex", "age", "proportion"];
    private readonly Dictionary<int, int> firstIndexYears = [];
    private int years;
    private int youngest;

    public AdmbData(Func<string, AdmbNumbers> open)
    {
        ReadCatch(open("opModCatch.dat"));
        ReadIndices(open("opModIndex.dat"));
        ReadAges(open("opModAges.dat"));
        ReadAgeingError(open("ageErrorMatrix.dat"));
    }

    public int FirstYear { get; private set; }

    public int PlusGroup { get; private set; }

    /// <summary>The fleet of each index series, from 0.</summary>
    public int[] IndexFleets { get; private set; } = [];

    public double[] IndexWeights { get; private set; } = [];

    /// <summary>The fleet of each age series, from 0.</summary>
    public int[] AgeFleets { get; private set; } = [];

    /// <summary>The mean of the two sexes' weights.</summary>
    public double[] AgeWeights { get; private set; } = [];

    public Table Catch { get; } = new("catch.csv", "year", "fleet", "landed_t", "released_t");

    public Table Indices { get; } = new("indices.csv", "year", "fleet", "value");

    public Table Ages { get; } = new("ages.csv", AgeColumns);

    public Table AgeingError { get; } = new("ageing_error.csv", "true_age", "read_age", "probability");

    /// <summary>A survey's ages from before its index began.</summary>
    public Table EarlyAges { get; } = new("extra/ages_not_fitted.csv", AgeColumns);

    public Table TrawlAges { get; } = new("extra/ages_trawl_from_length_key.csv", AgeColumns);

    public static string FleetName(int fleet) => FleetSettings.Sablefish[fleet].Name;

    private static int[] Fleets(AdmbNumbers file, string what, int count)
    {
        int[] fleets = [.. file.Integers(what, count, 1, FleetCount).Select(fleet => fleet - 1)];
        return fleets.Distinct().Count() == count ? fleets : throw file.Error($"{what} names a fleet twice.");
    }

    private void ReadCatch(AdmbNumbers file)
    {
        years = file.Integer("nT", 2, Limits.Years);
        file.Integer("nFisheries", FleetCount, FleetCount);
        file.Skip("firstYearCatch", FisheryCount);
        var (landed, released) = (Matrix("a landing"), Matrix("a release"));
        file.End();
        for (var step = 0; step < years; step++)
        {
            for (var fleet = 0; fleet < FleetCount; fleet++)
                Catch.Add(FirstYear + step, FleetName(fleet), landed[step, fleet], released[step, fleet]);
        }

        double?[,] Matrix(string what)
        {
            var tonnes = new double?[years, FleetCount];
            for (var step = 0; step < years; step++)
            {
                if (FirstYear == 0)
                    FirstYear = file.Integer(
                        "the first year",
                        Limits.EarliestYear,
                        Limits.LatestYear - years
                    );
                else
                    file.Integer("the year", FirstYear + step, FirstYear + step);
                file.Integer("the time step", step + 1, step + 1);
                for (var fleet = 0; fleet < FleetCount; fleet++)
                    tonnes[step, fleet] = file.Observation(what);
            }
            return tonnes;
        }
    }

    private void ReadIndices(AdmbNumbers file)
    {
        var count = file.Integer("nIndexSeries", 1, FleetCount);
        IndexFleets = Fleets(file, "idxIndex", count);
        IndexWeights = file.Numbers("idxLikeWeight", count);

        // The stated last years are stale: the 2018 fit used values past them.
        file.Skip("the years and timing of the indices", 3 * count);
        foreach (var fleet in IndexFleets)
        {
            for (var year = FirstYear; year < FirstYear + years; year++)
            {
                if (file.Observation("an index") is not (> 0 and var value))
                    continue;
                Indices.Add(year, FleetName(fleet), value);
                firstIndexYears.TryAdd(fleet, year);
            }
        }
        file.End();
    }

    private void ReadAges(AdmbNumbers file)
    {
        var count = file.Integer("nAgeSeries", 1, FleetCount);
        PlusGroup = file.Integer("plusGroupAge", 3, Limits.Ages);
        youngest = file.Integer("minAge", 1, PlusGroup - 1);
        file.Integers("minAge", count - 1, youngest, youngest);
        file.Integers("maxAge", count, PlusGroup, PlusGroup);
        AgeFleets = Fleets(file, "fisheryAgeID", count);
        var (maleWeights, femaleWeights) = (
            file.Numbers("ageLikeWeight_m", count),
            file.Numbers("ageLikeWeight_f", count)
        );
        AgeWeights = [.. maleWeights.Zip(femaleWeights, (male, female) => (male + female) / 2)];
        file.Skip("the timing and switches of the ages", 3 * count);
        file.Skip("firstAge, lastAge and nObsAge", 3 * 2 * count * years);
        foreach (var sex in new[] { "male", "female" })
        {
            foreach (var fleet in AgeFleets)
            {
                for (var year = FirstYear; year < FirstYear + years; year++)
                    ReadSample(file, year, fleet, sex);
            }
        }
        file.End(marker: 123);
    }

    private void ReadSample(AdmbNumbers file, int year, int fleet, string sex)
    {
        double?[] sample =
        [
            .. Enumerable
                .Range(youngest, PlusGroup - youngest + 1)
                .Select(_ => file.Observation("a proportion at age")),
        ];
        if (!sample.Any(proportion => proportion > 0))
            return;
        var isEarly = fleet >= FisheryCount && year < firstIndexYears.GetValueOrDefault(fleet);
        var table =
            FleetName(fleet) == "trawl" ? TrawlAges
            : isEarly ? EarlyAges
            : Ages;
        foreach (var (place, proportion) in sample.Index())
            table.Add(year, FleetName(fleet), sex, youngest + place, proportion);
    }

    // The file has a row for each age read, and a column for each true age.
    private void ReadAgeingError(AdmbNumbers file)
    {
        var size = PlusGroup - youngest + 1;
        var matrix = file.Numbers("a probability", size * size);
        file.End();
        for (var trueAge = 0; trueAge < size; trueAge++)
        {
            for (var readAge = 0; readAge < size; readAge++)
                AgeingError.Add(youngest + trueAge, youngest + readAge, matrix[readAge * size + trueAge]);
        }
    }
}
