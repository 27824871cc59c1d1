namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Some areas taken together: a stock, a region, one area or the whole range.</summary>
/// <param name="Kind"><c>stock</c>, <c>region</c> or <c>area</c>; empty for the whole range.</param>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Areas">Their places.</param>
internal sealed record Scope(string Kind, string Name, int[] Areas)
{
    /// <summary>A quantity's name for this scope, such as <c>S0_region_AK</c>.</summary>
    public string Of(string quantity) => Kind.Length == 0 ? quantity : $"{quantity}_{Kind}_{Name}";

    public double Sum(ReadOnlySpan<double> byArea)
    {
        double sum = 0;
        foreach (int area in Areas)
            sum += byArea[area];
        return sum;
    }
}

/// <summary>
/// What the settings and the data fix: the years, the observations that are fitted, the blocks of fisheries and the parameters.
/// </summary>
internal sealed class SpatialLayout
{
    public SpatialLayout(SpatialSettings settings, SpatialData data)
    {
        Settings = settings;
        Data = data;
        LastYear = settings.LastYear
            ?? Math.Min(
                data.LastCatchYear,
                data.Indices.Max(index => (int?)index.Year) ?? data.LastCatchYear
            );
        if (LastYear <= FirstYear || LastYear > data.LastCatchYear)
            throw new InvalidModelException(
                $"The last year, {LastYear}, must be after {FirstYear} and no later than the last catch, in {data.LastCatchYear}."
            );
        if (settings.InitialDeviations >= settings.PlusAge)
            throw new InvalidModelException(
                $"initial_deviations must be below plus_age, {settings.PlusAge}."
            );
        Biology = new(settings, data);
        M = [.. data.Stocks.Select(stock => settings.M ?? stock.M)];
        Indices = [.. data.Indices.Where(index => index.Year >= FirstYear && index.Year <= LastYear)];
        Ages = ChosenAges();
        IndexFleets = [.. Indices.Select(index => index.Fleet).Distinct()];
        AgeFleets = [.. Ages.Select(sample => sample.Fleet).Distinct()];
        Blocks = LinkedFisheries(data);

        int[] AreasWhere(Func<Area, bool> belongs) =>
            [.. Enumerable.Range(0, data.Areas.Count).Where(area => belongs(data.Areas[area]))];
        Range = new("", "Whole range", AreasWhere(_ => true));
        Regions =
        [
            .. data.Regions.Select(
                (name, i) => new Scope("region", name, AreasWhere(area => area.Region == i))
            ),
        ];
        Stocks =
        [
            .. data.Stocks.Select(
                (stock, i) => new Scope("stock", stock.Name, AreasWhere(area => area.Stock == i))
            ),
        ];
        Areas = [.. data.Areas.Select((area, i) => new Scope("area", area.Name, [i]))];

        Declared = new(this);
        Groups = new(this, merged: true);
    }

    public SpatialSettings Settings { get; }

    public SpatialData Data { get; }

    public SpatialBiology Biology { get; }

    public int FirstYear => Data.FirstYear;

    public int LastYear { get; }

    public int Years => LastYear - FirstYear + 1;

    /// <summary>The year of birth of the oldest class that has a deviation.</summary>
    public int FirstYearClass => FirstYear - Settings.InitialDeviations;

    /// <summary>The years of birth that have a deviation.</summary>
    public IEnumerable<int> YearClasses => Enumerable.Range(FirstYearClass, LastYear - FirstYearClass + 1);

    /// <summary>The input natural mortality of each stock.</summary>
    public double[] M { get; }

    /// <summary>Those that are fitted, as the ages are.</summary>
    public SpatialIndex[] Indices { get; }

    public SpatialAgeSample[] Ages { get; }

    public int[] IndexFleets { get; }

    public int[] AgeFleets { get; }

    /// <summary>The fisheries of each set that shared areas link together.</summary>
    public int[][] Blocks { get; }

    public MortalityGroups Groups { get; }

    public Scope Range { get; }

    public Scope[] Regions { get; }

    public Scope[] Stocks { get; }

    public Scope[] Areas { get; }

    public SpatialParameters Declared { get; }

    /// <summary>The vector.</summary>
    public ParameterList Parameters => Declared.Set.Vector;

    /// <summary>The column of a stock's deviation in a year.</summary>
    public string Deviation(int stock, int year) => Declared.Deviations[stock].ColumnOf(year);

    public double[] ByStock(IReadOnlyList<double> byArea) =>
        [.. Stocks.Select(stock => stock.Areas.Sum(area => byArea[area]))];

    public double[] ByRegion(IReadOnlyList<double> byArea) =>
        [.. Regions.Select(region => region.Areas.Sum(area => byArea[area]))];

    private static int[][] LinkedFisheries(SpatialData data)
    {
        List<int[]> blocks = [];
        for (int fishery = 0; fishery < data.Fisheries; fishery++)
        {
            IReadOnlyList<int> areas = data.Fleets[fishery].Areas;
            ILookup<bool, int[]> linked = blocks.ToLookup(block =>
                block.Any(other => data.Fleets[other].Areas.Intersect(areas).Any())
            );
            blocks = [.. linked[false], [.. linked[true].SelectMany(block => block).Append(fishery).Order()]];
        }

        return [.. blocks.OrderBy(block => data.Fleets[block[0]].Areas[0])];
    }

    private SpatialAgeSample[] ChosenAges()
    {
        string[] aged = [.. Data.Ages.Select(sample => Data.Fleets[sample.Fleet].Name).Distinct()];
        if (
            Settings.AgeFleets?.Except(aged, StringComparer.OrdinalIgnoreCase).FirstOrDefault()
            is string unknown
        )
        {
            string known =
                aged.Length == 0 ? "The data have none." : $"Those with ages are {string.Join(", ", aged)}.";
            throw new InvalidModelException($"age_fleets names '{unknown}', which has no ages. {known}");
        }

        return
        [
            .. Data.Ages.Where(sample =>
                sample.Year >= FirstYear
                && sample.Year <= LastYear
                && sample.Proportions.Count > 1
                && Settings.AgeFleets?.Contains(
                    Data.Fleets[sample.Fleet].Name,
                    StringComparer.OrdinalIgnoreCase
                ) != false
            ),
        ];
    }
}
