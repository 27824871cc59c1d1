using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional;

namespace Sablefish.Bayes.Simulation;

/// <summary>
/// What a procedure may see: the real data, followed by the years simulated so far. Every series has one value for each
/// year from <see cref="FirstYear"/> to <see cref="LastYear"/>.
/// </summary>
public sealed class ProcedureData
{
    private readonly string[] indexNames;
    private readonly double[][] landings;
    private readonly double[][] indices;
    private readonly double[] previousLimits;
    private readonly int realYears;
    private int settledYears;

    internal ProcedureData(
        int firstYear,
        IReadOnlyList<(string Name, double[] Values)> landingsByRegion,
        IReadOnlyList<(string Name, double[] Values)> indices,
        int futureYears = 0
    )
    {
        FirstYear = firstYear;
        Years = realYears = landingsByRegion[0].Values.Length;
        Capacity = realYears + futureYears;
        Regions = [.. landingsByRegion.Select(series => series.Name)];
        indexNames = [.. indices.Select(series => series.Name)];
        IndexNames = indexNames.AsReadOnly();
        landings = [.. landingsByRegion.Select(WithRoom)];
        this.indices = [.. indices.Select(WithRoom)];
        previousLimits = new double[Regions.Count];
        Rewind();

        double[] WithRoom((string Name, double[] Values) series) =>
            [.. series.Values, .. new double[futureYears]];
    }

    /// <summary>The year of the first value of every series.</summary>
    public int FirstYear { get; }

    /// <summary>The year of the last value of every series.</summary>
    public int LastYear => FirstYear + Years - 1;

    /// <summary>The regions that each need a limit. A stock managed as a whole has one.</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>The abundance indices, including those that have ended.</summary>
    public IReadOnlyList<string> IndexNames { get; }

    /// <summary>The limits of <see cref="LastYear"/> by region, in tonnes. In the first year they are NaN, unless the request gives them.</summary>
    public ReadOnlySpan<double> PreviousLimits => previousLimits;

    internal int Years { get; private set; }

    /// <summary>The most years that the series can come to hold.</summary>
    internal int Capacity { get; }

    internal int RealYears => realYears;

    /// <summary>The years whose limits the procedure has set.</summary>
    internal int SimulatedYears => Years - realYears - settledYears;

    /// <summary>Null in a family that simulates no ages.</summary>
    internal FleetRecords? Fleets { get; set; }

    /// <summary>The model whose real data these are. Null in a family that has a loop of its own.</summary>
    internal LoopStock? Stock { get; init; }

    /// <summary>Null in a family that has no areas.</summary>
    internal AreaRecords? Areas { get; init; }

    /// <summary>For each assessment that has searched the real data, the start that led to its best fit.</summary>
    internal Dictionary<AssessmentSettings, int> BestStarts { get; } = [];

    /// <summary>The true stock at the start of <see cref="LastYear"/>, for the perfect-information procedure alone.</summary>
    internal StockEstimate Truth { get; set; } = StockEstimate.None;

    /// <summary>The replicate's true stock, for a procedure that stands for an assessment by reading it. Null outside a simulation.</summary>
    internal IPopulation? Population { get; set; }

    /// <summary>The tonnes landed each year by all fleets of a region, which is given by its place in <see cref="Regions"/>.</summary>
    public ReadOnlySpan<double> Landings(int region) => landings[region].AsSpan(0, Years);

    /// <summary>An abundance index, with NaN in the years that have no value.</summary>
    public ReadOnlySpan<double> Index(string name) => indices[PlaceOfIndex(name)].AsSpan(0, Years);

    /// <summary>One index as a series, with NaN in the years that have no value.</summary>
    internal static double[] ByYear(IEnumerable<IndexRecord> index, int firstYear, int years)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, years)];
        foreach (IndexRecord record in index)
            values[record.Year - firstYear] = record.Value;
        return values;
    }

    internal int PlaceOfIndex(string name) =>
        Array.IndexOf(indexNames, name) is >= 0 and int place
            ? place
            : throw new ArgumentException(
                $"There is no index '{name}'. The indices are: {string.Join(", ", indexNames)}.",
                nameof(name)
            );

    /// <summary>Whether other data have the same years, landings and indices.</summary>
    internal bool HasSameSeries(ProcedureData other) =>
        FirstYear == other.FirstYear
        && Regions.SequenceEqual(other.Regions)
        && IndexNames.SequenceEqual(other.IndexNames)
        && Enumerable
            .Range(0, Regions.Count)
            .All(region => Landings(region).SequenceEqual(other.Landings(region)))
        && IndexNames.All(name => Index(name).SequenceEqual(other.Index(name)));

    /// <summary>A copy of the real data, for one thread, with room for simulated years.</summary>
    internal ProcedureData WithRoomFor(int futureYears) =>
        new(
            FirstYear,
            [.. Regions.Select((name, region) => (name, landings[region][..realYears]))],
            [.. indexNames.Select((name, index) => (name, indices[index][..realYears]))],
            futureYears
        )
        {
            Fleets = Fleets?.WithRoom(realYears, futureYears),
            Areas = Areas?.WithRoom(realYears, futureYears),
            Stock = Stock,
        };

    /// <summary>Forgets the simulated years.</summary>
    internal void Rewind()
    {
        (Years, settledYears) = (realYears, 0);
        Areas?.SharingYears = null;
        Array.Fill(previousLimits, double.NaN);
    }

    /// <summary>Opens a year under these limits, with nothing yet landed or observed.</summary>
    internal void AddYear(ReadOnlySpan<double> limits)
    {
        foreach (double[] series in landings)
            series[Years] = 0;
        foreach (double[] series in indices)
            series[Years] = double.NaN;
        SetPreviousLimits(limits);
        Years++;
    }

    /// <summary>Opens a year whose catches were taken before the procedure began.</summary>
    internal void AddSettledYear()
    {
        AddYear(previousLimits);
        settledYears++;
    }

    internal void SetPreviousLimits(ReadOnlySpan<double> limits) => limits.CopyTo(previousLimits);

    internal void RecordLandings(int region, double tonnes) => landings[region][Years - 1] = tonnes;

    internal void RecordIndex(int index, double value) => indices[index][Years - 1] = value;
}
