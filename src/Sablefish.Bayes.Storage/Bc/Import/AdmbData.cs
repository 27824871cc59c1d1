using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>One sample of ages as it was filed, whatever its sum.</summary>
/// <param name="Year">Of sampling.</param>
/// <param name="Fleet">Its name.</param>
/// <param name="Sex">Male or female.</param>
/// <param name="FirstAge">That of the first proportion.</param>
/// <param name="Proportions">Up to the plus group.</param>
/// <param name="Fitted">The ages that the 2018 model fitted, or null if it left the sample out.</param>
internal sealed record AdmbSample(
    int Year,
    string Fleet,
    Sex Sex,
    int FirstAge,
    IReadOnlyList<double> Proportions,
    (int First, int Last)? Fitted
);

/// <summary>The data files of the 2018 ADMB model of BC Sablefish, as tidy tables.</summary>
internal sealed class AdmbData
{
    public const int FleetCount = 5;
    public const int FisheryCount = 3;
    private static readonly string[] AgeColumns = ["year", "fleet", "sex", "age", "proportion"];
    private readonly Dictionary<string, int> firstIndexYears = [];
    private readonly List<AdmbSample> samples = [];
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

    public IReadOnlyList<AdmbSample> Samples => samples;

    /// <summary>Those in <see cref="Ages"/>.</summary>
    public IEnumerable<AdmbSample> KeptSamples => samples.Where(sample => TableOf(sample) == Ages);

    public Table Catch { get; } = new("catch.csv", "year", "fleet", "landed_t", "released_t");

    public Table Indices { get; } = new("indices.csv", "year", "fleet", "value");

    public Table Ages { get; } = new("ages.csv", AgeColumns);

    public Table AgeingError { get; } = new("ageing_error.csv", "true_age", "read_age", "probability");

    /// <summary>A survey's ages from before its index began.</summary>
    public Table EarlyAges { get; } = new("extra/ages_not_fitted.csv", AgeColumns);

    public Table TrawlAges { get; } = new("extra/ages_trawl_from_length_key.csv", AgeColumns);

    public static string FleetName(int fleet) => FleetSettings.Sablefish[fleet].Name;

    public static string SexName(Sex sex) => sex.ToString().ToLowerInvariant();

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
                firstIndexYears.TryAdd(FleetName(fleet), year);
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
        int[] firstAges = file.Integers("firstAge", 2 * count * years, -1, PlusGroup);
        int[] lastAges = file.Integers("lastAge", 2 * count * years, -1, PlusGroup);
        file.Skip("nObsAge", 2 * count * years);
        int place = 0;
        foreach (Sex sex in new[] { Sex.Male, Sex.Female })
        {
            foreach (int fleet in AgeFleets)
            {
                for (int year = FirstYear; year < FirstYear + years; year++, place++)
                    ReadSample(
                        file,
                        year,
                        fleet,
                        sex,
                        firstAges[place] > 0 ? (firstAges[place], lastAges[place]) : null
                    );
            }
        }
        file.End(marker: 123);
    }

    private void ReadSample(AdmbNumbers file, int year, int fleet, Sex sex, (int, int)? fitted)
    {
        double?[] sample =
        [
            .. Enumerable
                .Range(youngest, PlusGroup - youngest + 1)
                .Select(_ => file.Observation("a proportion at age")),
        ];
        if (!sample.Any(proportion => proportion > 0))
            return;
        AdmbSample filed = new(
            year,
            FleetName(fleet),
            sex,
            youngest,
            [.. sample.Select(each => each ?? 0)],
            fitted
        );
        samples.Add(filed);
        foreach (var (place, proportion) in sample.Index())
            TableOf(filed).Add(year, filed.Fleet, SexName(sex), youngest + place, proportion);
    }

    private Table TableOf(AdmbSample sample) =>
        sample.Fleet switch
        {
            "trawl" => TrawlAges,
            "std" or "strs" when sample.Year < firstIndexYears.GetValueOrDefault(sample.Fleet) => EarlyAges,
            _ => Ages,
        };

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
