using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>What is fitted of one fleet. Landings and releases are in kt, and a fishery is active in the years that it has landings.</summary>
internal sealed record FleetObservations(
    FleetSettings Fleet,
    Series Landings,
    Series Releases,
    Series Index,
    IReadOnlyList<BinnedSample> Ages,
    IReadOnlyList<BinnedSample> Lengths
)
{
    public required CompositionLikelihood AgeLikelihood { get; init; }

    public required CompositionLikelihood LengthLikelihood { get; init; }

    /// <summary>The variance of each ln index that its CV gives, for a fleet whose CVs are used.</summary>
    public double[] IndexVariances { get; init; } = [];

    /// <summary>Whether it fished or was sampled in these years.</summary>
    public bool InformsSelectivity(int firstYear, int lastYear) =>
        Landings
            .Years.Concat(Ages.Concat(Lengths).Select(sample => sample.Year))
            .Any(year => year >= firstYear && year <= lastYear);

    /// <summary>An sd for yearly steps in ln F so wide that it says nothing of the stock.</summary>
    public double WideSigmaF()
    {
        // A step in ln F is that in ln landings less that in ln biomass, whose sd is under this in any stock.
        const double BiomassSd = 0.5;
        double Step(int i) => Math.Log(Landings.Values[i + 1] / Landings.Values[i]);
        double variance = Enumerable
            .Range(0, Math.Max(Landings.Count - 1, 0))
            .Select(i => Step(i) * Step(i))
            .DefaultIfEmpty()
            .Average();
        return Math.Sqrt(variance + BiomassSd * BiomassSd);
    }
}

/// <summary>The data that the settings let the model see.</summary>
internal sealed class BcObservations
{
    /// <summary>How many of the last years with landings give the fisheries' recent shares.</summary>
    public const int RecentYears = 5;

    private readonly double[] allocations;

    public BcObservations(BcSettings settings, FisheryData data)
    {
        if (data.Catches.Count == 0)
            throw new InvalidModelException("There is no catch, so the model has no years.");
        FirstYear = data.Catches.Min(record => record.Year);
        LastYear = Math.Min(data.Catches.Max(record => record.Year), settings.LastYear ?? int.MaxValue);
        if (Years < 2)
            throw new InvalidModelException(
                $"The model needs at least two years, but the catch starts in {FirstYear} and the last year is {LastYear}."
            );

        FisheryData sized = data with
        {
            Ages = SampleSizes.Fill(data.Ages),
            Lengths = SampleSizes.Fill(data.Lengths),
        };
        Fleets = [.. settings.Fleets.Select(fleet => Observe(fleet, settings, sized))];
        Fisheries = [.. Fleets.Where(fleet => fleet.Fleet.Kind == FleetKind.Fishery)];
        if (Fisheries.All(fishery => fishery.Landings.Count == 0))
            throw new InvalidModelException($"No fishery has landings up to {LastYear}.");
        allocations = [.. Fisheries.Select(fishery => AllocationOf(fishery, settings))];
        if (allocations.All(allocation => allocation == 0))
            throw new InvalidModelException(
                "No fishery that has landings has an allocation, so there is no maximum sustainable yield."
            );
        if (settings.Sexes.Count == 1 && (HasSamplesOf(Sex.Male) || HasSamplesOf(Sex.Female)))
            throw new InvalidModelException(
                "There are samples by sex, but the model has one sex: pool them, and call their sex 'both'."
            );

        AgeingError = AgeingErrorOf(data.AgeingError, settings);
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public int Years => LastYear - FirstYear + 1;

    public IReadOnlyList<FleetObservations> Fleets { get; }

    public IReadOnlyList<FleetObservations> Fisheries { get; }

    /// <summary>By true age and read age, each less 1.</summary>
    public double[,] AgeingError { get; }

    /// <summary>Each fishery's share of future landings.</summary>
    public double[] Shares() => [.. allocations.Select(allocation => allocation / allocations.Sum())];

    public bool HasSamplesOf(Sex sex) =>
        Fleets.Any(fleet => fleet.Ages.Concat(fleet.Lengths).Any(sample => sample.Sex == sex));

    private double AllocationOf(FleetObservations fishery, BcSettings settings)
    {
        // BC Sablefish's allocations are there by default, even for a fishery that had not begun by the last year.
        if (fishery.Fleet.Allocation is double stated)
            return settings.IsSablefish && fishery.Landings.Count == 0 ? 0 : stated;

        int from = Fisheries
            .SelectMany(each => each.Landings.Years)
            .Distinct()
            .Order()
            .TakeLast(RecentYears)
            .First();
        return fishery.Landings.Values.Where((_, i) => fishery.Landings.Years[i] >= from).Sum();
    }

    private FleetObservations Observe(FleetSettings fleet, BcSettings settings, FisheryData data)
    {
        bool Used(string name, int year, int? last) =>
            name == fleet.Name && year >= FirstYear && year <= Math.Min(LastYear, last ?? LastYear);

        bool Kept(DataSource source, int year, Sex? sex = null) =>
            !settings.Drops(source, fleet.Name, year, sex);
        double Stated(double? value, string what, int year) =>
            value ?? throw new InvalidModelException($"Fleet '{fleet.Name}' has no {what} for {year}.");

        BinnedSample[] Binned(
            DataSource source,
            IEnumerable<CompositionSample> samples,
            int? last,
            Func<CompositionSample, BinnedSample?> bin
        ) =>
            [
                .. samples
                    .Where(sample =>
                        Used(sample.Fleet, sample.Year, last) && Kept(source, sample.Year, sample.Sex)
                    )
                    .OrderBy(sample => sample.Year)
                    .Select(bin)
                    .OfType<BinnedSample>(),
            ];

        CompositionLikelihood ofAges = fleet.AgeLikelihood.Make("age", fleet.Name, settings.Compositions);
        CompositionLikelihood ofLengths = fleet.LengthLikelihood.Make(
            "length",
            fleet.Name,
            settings.Compositions
        );
        SourceLastYears last = settings.SourceLastYears;
        CatchRecord[] active =
        [
            .. data.Catches.Where(record =>
                fleet.Kind == FleetKind.Fishery
                && Used(record.Fleet, record.Year, null)
                && record.LandedTonnes > 0
            ),
        ];
        IndexRecord[] index =
        [
            .. data
                .Indices.Where(record => Used(record.Fleet, record.Year, last.Indices))
                .Where(record => Kept(DataSource.Index, record.Year))
                .OrderBy(record => record.Year),
        ];
        FleetObservations observed = new(
            fleet,
            Landings: ToSeries(active.Select(record => (record.Year, record.LandedTonnes / 1000))),
            Releases: ToSeries(
                active
                    .Where(record =>
                        Used(record.Fleet, record.Year, last.Releases)
                        && Kept(DataSource.Release, record.Year)
                    )
                    .Select(record => (record.Year, record.ReleasedTonnes / 1000))
            ),
            Index: ToSeries(index.Select(record => (record.Year, (double?)record.Value))),
            Ages: Binned(DataSource.Age, data.Ages, last.Ages, sample =>
                BinAges(sample.Within(settings.Ages), fleet, settings.Ages, ofAges)
            ),
            Lengths: Binned(DataSource.Length, data.Lengths, last.Lengths, sample =>
                ofLengths.Bin(sample.Within(settings.LengthBins.Count), settings.LengthBins.Count)
            )
        )
        {
            AgeLikelihood = ofAges,
            LengthLikelihood = ofLengths,
            IndexVariances = fleet.IndexCv
                ? [.. index.Select(record => Math.Log(1 + Math.Pow(Stated(record.Cv, "cv", record.Year), 2)))]
                : [],
        };
        // Its catchability could then fit the one value exactly or miss it by any amount, and the posterior would have no finite mass.
        if (
            fleet is { Catchability: CatchabilityKind.RandomWalk, IndexCv: false }
            && observed.Index.Count == 1
        )
            throw new InvalidModelException(
                $"The index of '{fleet.Name}' has one year, too few for a random walk in catchability. Make it constant, or drop the value."
            );
        double shortest =
            settings.LengthSums == LengthSums.Bins ? settings.LengthBins.FirstMidpoint : double.Epsilon;
        return observed.Releases.Count > 0 && settings.SizeLimit < shortest
            ? throw new InvalidModelException(
                $"Fleet '{fleet.Name}' has releases, but no fish is under the size limit, so the model releases none."
            )
            : observed;
    }

    private static double[,] AgeingErrorOf(IReadOnlyList<AgeingErrorRecord> records, BcSettings settings)
    {
        ILookup<int, AgeingErrorRecord> byTrueAge = records.ToLookup(record => record.TrueAge);
        int ages = settings.Ages,
            oldest = records.Select(record => record.TrueAge).DefaultIfEmpty(ages).Max();
        double[,] matrix = new double[ages, ages];
        for (int age = 1; age <= ages; age++)
        {
            int shift = settings.ExtendAgeingError ? Math.Max(age - oldest, 0) : 0;
            foreach (
                AgeingErrorRecord record in byTrueAge[age - shift]
                    .DefaultIfEmpty(new(age - shift, age - shift, 1))
            )
                matrix[age - 1, Math.Min(record.ReadAge + shift, ages) - 1] += record.Probability;
        }

        return matrix;
    }

    private static BinnedSample? BinAges(
        CompositionSample sample,
        FleetSettings fleet,
        int plusGroup,
        CompositionLikelihood likelihood
    )
    {
        int first = fleet.FirstFittedAge ?? 1;
        int last = fleet.LastFittedAge ?? plusGroup;

        // A sample's highest age stands for all older ones too, unless those were listed and are now cut off.
        bool isCutOff = sample.FirstClass + sample.Proportions.Count > last;
        return sample.Between(first - 1, last - 1) is { } fitted
            ? likelihood.Bin(fitted, isCutOff ? last : plusGroup)
            : null;
    }

    private static Series ToSeries(IEnumerable<(int Year, double? Value)> records)
    {
        (int Year, double? Value)[] positive =
        [
            .. records.Where(record => record.Value > 0).OrderBy(record => record.Year),
        ];
        return new(
            [.. positive.Select(record => record.Year)],
            [.. positive.Select(record => record.Value.GetValueOrDefault())]
        );
    }
}
