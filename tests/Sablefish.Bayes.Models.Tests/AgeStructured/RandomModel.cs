using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>
/// A small model of random parts, with random data. Shapes, curves and likelihoods come from their lists, so that a new one is
/// covered. Lengths are on the scale of the ages, so that the same parameters suit a curve of either.
/// </summary>
internal sealed class RandomModel(RandomStream random)
{
    private const int First = 2001;

    private static readonly double[] Midpoints = [1, 2, 3, 4, 5, 6, 7];

    private Frame frame;
    private LengthAtAge lengths;

    private Cohorts Cohorts => frame.Cohorts;

    public ModelParts Parts()
    {
        int lag = random.Below(3);
        frame = new(First, First + 6 + random.Below(5), new(7 + random.Below(3), 1 + random.Below(2), lag));
        double[] mean = Cohorts.Row(cell => 1.5 + 0.8 * (cell % Cohorts.Ages) + 0.3 * Cohorts.SexOf(cell));
        lengths = new(
            mean,
            Midpoints,
            [.. mean.Select(length => Growth.LengthDistribution(length, 0.3, Midpoints))]
        );

        Fleet[] fisheries = [Fishery("trawl", 0.7), Fishery("hook", 0.3)];
        Fleet[] fleets = [.. fisheries, new("survey", Selectivity("survey"))];
        Removal removal = Toss() ? new Baranov() : new Pulse(0.95);
        return new()
        {
            Frame = frame,
            Units = Units.Kilotonnes,
            Biology = Biology(spawnsAtStart: lag == 0 || Toss()),
            Recruitment = Recruitment(lag),
            InitialState = InitialState(),
            Fleets = fleets,
            Removal = removal,
            Fishing = Fishing(fisheries, removal),
            Observations = [.. fisheries.SelectMany(Catches), .. fleets[1..].SelectMany(Samples)],
            Outputs = new Outputs().Recorded("B0", "kt", model => model.LastRates.Scale.B0),
        };
    }

    /// <summary>Fixes some parameters where their searches start, holds some columns there, and gives others priors, by name.</summary>
    public ParameterChoices Choices(AgeStructuredModel model)
    {
        Dictionary<string, double> held = new(model.Parts.Choices.Held);
        Dictionary<string, Prior> priors = new(model.Parts.Choices.Priors);
        double share = Pick(0.03, 0.3);
        foreach (Parameter parameter in model.Parameters.All)
        {
            foreach ((int i, string column) in parameter.Columns.Index())
            {
                double value = parameter.Prior is FixedValue known
                    ? known.Value
                    : parameter.Range.ToNatural(parameter.StartOf(i));
                bool isInside = double.IsFinite(parameter.Range.ToUnconstrained(value));
                if (random.Uniform() > share || !isInside || held.ContainsKey(column))
                    continue;

                string name = column[parameter.Range.Prefix.Length..];
                if (model.Parameters.IsFree(column) && Toss())
                    held[column] = parameter.StartOf(i);
                else
                    priors[name] = Pick<Prior>(
                        new FixedValue(value),
                        parameter.Range.Lower >= 0
                            ? new LogNormalPrior(value, 0.3)
                            : new NormalPrior(value, 0.3)
                    );
            }
        }
        return new() { Held = held, Priors = priors };
    }

    private static Parameter Estimated(string name, ParameterRange range, double centre) =>
        new(name, name) { Range = range, Prior = new NormalPrior(centre, 0.3 * Math.Abs(centre)) };

    private static Parameter Positive(string name, double centre) =>
        Estimated(name, ParameterRange.Positive, centre);

    private Parameter Sd(string name, double value) =>
        Toss() ? Positive(name, value) : Parameter.Known(name, name, ParameterRange.Positive, value);

    private YearlyProcess Process(string name, IEnumerable<int> indices, double sd)
    {
        Parameter deviations = new($"{name}_dev", name) { Indices = [.. indices] };
        return new(deviations, Sd($"sigma_{name}", sd))
        {
            IsStandardised = Toss(),
            Autocorrelation = Toss() ? Estimated($"rho_{name}", new(-1, 1), 0.4) : null,
            Mean = Pick(0, -1),
            BiasAdjustment = Toss() ? year => year % 3 / 2.0 : null,
        };
    }

    /// <summary>Constant or in blocks, some of which lie outside the model's years, and perhaps with yearly deviations.</summary>
    private Schedule Varying(string name, Func<string, Parameter> parameter)
    {
        int[] starts = Pick<int[]>(
            [0],
            [0],
            [0, First + 3],
            [0, First - 2],
            [0, First, First + 4, First + 30]
        );
        Schedule usual = new InBlocks([.. starts.Select(year => (year, parameter($"{name}_from{year}")))]);
        return random.Below(4) == 0
            ? new WithDeviations(usual, Process(name, SomeYears(), 0.05), Toss() || name[0] is 'M' or 'q')
            : usual;
    }

    private Biology Biology(bool spawnsAtStart)
    {
        Schedule Mortality(int sex) => Varying($"M{sex}", name => Positive(name, Between(0.25, 0.4)));
        Schedule mortality = Toss()
            ? Mortality(0)
            : Derived.BySex(Cohorts, [.. Enumerable.Range(0, Cohorts.Sexes).Select(Mortality)]);
        double[] weight = [.. lengths.Mean.Select(length => 0.05 * length * length)];
        double[] fecundity = Cohorts.Row(cell =>
            Cohorts.SexOf(cell) == Cohorts.Sexes - 1
                ? weight[cell] * Growth.Ogive(Cohorts.AgeOf(cell), 2, 5)
                : 0
        );
        Schedule Changing(double[] row) =>
            new KnownValues([(0, row), (First + Pick(2, 40), [.. row.Select(value => 1.1 * value)])]);
        return new(mortality, Changing(weight), Changing(fecundity))
        {
            SpawningTime = spawnsAtStart ? 0 : 0.4,
            Lengths = lengths,
        };
    }

    private Recruitment Recruitment(int lag)
    {
        StockRecruitShape shape = Pick([.. StockRecruitShape.All]);
        Parameter steepness = shape.Steepness is { } range ? Estimated("h", range, Between(0.55, 0.8)) : null;
        int from = First + random.Below(3);
        int to = frame.LastYear + 1 - random.Below(3);
        return new(
            shape,
            Positive("size", 100),
            steepness,
            Process("R", Enumerable.Range(from, to - from + 1), 0.4)
        )
        {
            SizeIsR0 = Toss(),
            Lag = lag,
            YearsInForecast = random.Below(4) == 0 ? 3 : null,
        };
    }

    private InitialState InitialState() =>
        new()
        {
            F = Toss() ? [null, Positive("initial_F", 0.03)] : [],
            Recruits = Toss() ? Positive("initial_R", 100) : null,
            Deviations = Toss()
                ? Process("init", Enumerable.Range(Cohorts.FirstAge + 1, Cohorts.Ages - 1), 0.3)
                : null,
        };

    private ShapedSelectivity Selectivity(string fleet)
    {
        SelectivityShape shape = Pick([.. SelectivityShape.All]);
        Schedule Of(Slot slot) => Varying($"{slot.Key}_{fleet}", name => Fill(slot, name));
        return new(shape, [.. shape.Slots.Select(Of)], Pick(Enum.GetValues<SelectivityBy>()), lengths);
    }

    private Fleet Fishery(string name, double share) =>
        new(name, Selectivity(name))
        {
            Landings =
            [
                .. Enumerable.Range(0, frame.Years).Select(t => t == 1 && Toss() ? 0 : Between(0.3, 0.6)),
            ],
            Share = share,
            Retention = Toss()
                ? new KnownValues(Cohorts.Row(cell => Growth.Ogive(lengths.Mean[cell], 2, 5)))
                : null,
            ReleaseMortality = 0.3,
            Weight = Toss() ? new KnownValues([.. lengths.Mean.Select(length => 0.2 * length)]) : null,
        };

    private int[] YearsFished(Fleet fishery) =>
        [.. Enumerable.Range(First, frame.Years).Where(year => fishery.Landings[year - First] > 0)];

    private FishingRates Fishing(Fleet[] fisheries, Removal removal)
    {
        (Parameter, Parameter) AboutAMean(Fleet fishery) =>
            (
                Positive($"F_{fishery.Name}", 0.03),
                new($"F_dev_{fishery.Name}", "")
                {
                    Indices = YearsFished(fishery),
                    Prior = new NormalPrior(0, 1),
                }
            );
        bool isScaled = Toss();
        FishingRates estimated = new EstimatedHarvest(
            [.. fisheries.Select(fishery => Harvest(fishery, isScaled))],
            isScaled
        );
        FishingRates solved =
            removal is Pulse
                ? new CatchOverBiomass(fisheries)
                : new HybridRates(fisheries, Units.Kilotonnes, maxF: 3, iterations: 4);
        return Pick(estimated, estimated, solved, new MeanAndDeviations([.. fisheries.Select(AboutAMean)]));
    }

    private HarvestSeries Harvest(Fleet fishery, bool isScaled) =>
        new(OnLogScale($"harvest_{fishery.Name}", YearsFished(fishery), isScaled ? 0.5 : 0.03), 0.3);

    private static Parameter OnLogScale(string name, int[] years, double start) =>
        new(name, name)
        {
            Range = ParameterRange.Positive,
            PriorScale = PriorScale.Unconstrained,
            Indices = years,
            Start = [Math.Log(start)],
        };

    private IEnumerable<Observed> Catches(Fleet fishery)
    {
        int[] years = YearsFished(fishery);
        yield return new ObservedCatch(
            fishery.Name,
            new(years, [.. fishery.Landings.Where(landed => landed > 0)]),
            new KnownSd(0.05)
        );
        if (fishery.Retention is not null)
            yield return new ObservedCatch(
                fishery.Name,
                Series(years),
                Scatter($"release_{fishery.Name}", years),
                ofReleases: true
            );
    }

    private IEnumerable<Observed> Samples(Fleet fleet)
    {
        SamplingDesign sampling = new(fleet.Name, Pick<double?>(null, 0, 0.6)) { LandedOnly = Toss() };
        int[] years = SomeYears();
        Catchability catchability = Pick<Catchability>(
            new ConditionalCatchability(),
            new GivenCatchability(Varying($"q_{fleet.Name}", name => Positive(name, 0.02))),
            new WalkingCatchability(OnLogScale($"index_{fleet.Name}", years, 1), 0.1, isScaled: Toss())
        );
        yield return new AbundanceIndex(
            sampling,
            Series(years),
            Scatter($"index_{fleet.Name}", years),
            catchability
        )
        {
            InNumbers = Toss(),
            WeighsAsStock = Toss(),
            Power = Toss() ? Positive($"power_{fleet.Name}", 0.8) : null,
            Added = Toss() ? [.. years.Select(_ => 0.01)] : null,
            Weight = Pick(1, 0.5),
        };

        CompositionLikelihood ofAges = Likelihood($"age_{fleet.Name}");
        double[] ages = Cohorts.Row(cell => Cohorts.AgeOf(cell))[..Cohorts.Ages];
        double Read(int cell, int age) => Math.Pow(0.2, Math.Abs(cell % Cohorts.Ages - age));
        yield return new AgeSamples(sampling, Binned(ofAges, ages.Length), ages, ofAges, Read)
        {
            Weight = Pick(1, 2),
        };

        CompositionLikelihood ofLengths = Likelihood($"length_{fleet.Name}");
        yield return Toss()
            ? new LengthSamples(sampling, Binned(ofLengths, Midpoints.Length), Midpoints, ofLengths, lengths)
            : new LengthSamples(sampling, Binned(ofLengths, 4), [1.5, 3.5, 5.5, 7.5], ofLengths, lengths)
            {
                BinOfStep = step => step / 2,
            };
    }

    private SeriesLikelihood Scatter(string name, int[] years) =>
        Pick<SeriesLikelihood>(
            new KnownSd(0.3),
            new ConcentratedSd(0.05),
            new StatedSds(
                [.. years.Select(_ => Between(0.2, 0.4))],
                Toss() ? Positive($"extra_sd_{name}", 0.1) : null
            )
            {
                AddsDirectly = Toss(),
            }
        );

    private CompositionLikelihood Likelihood(string name)
    {
        CompositionKind kind = Pick([.. CompositionKind.All]);
        return kind.Make(
            new() { BinThreshold = 0.1, PoolSmallClasses = Toss() },
            [.. kind.Slots.Select(slot => Fill(slot, $"{slot.Key}_{name}"))]
        );
    }

    /// <summary>A positive one lies well inside the ages: a double normal whose peak is at the first or the last is undefined.</summary>
    private Parameter Fill(Slot slot, string name)
    {
        ParameterRange range = slot.Range;
        double centre =
            double.IsFinite(range.Upper) ? range.ToNatural(Between(-1, 0))
            : double.IsFinite(range.Lower) ? Math.Max(range.Lower - 1, 0) + Between(3.2, 3.8)
            : Between(0.5, 1);
        return Estimated(name, range, centre);
    }

    private BinnedSample[] Binned(CompositionLikelihood likelihood, int classes)
    {
        BinnedSample Sample(int year, Sex sex)
        {
            int first = random.Below(2);
            double[] counts =
            [
                .. Enumerable.Range(first, classes - first).Select(_ => 5.0 + random.Below(10)),
            ];
            CompositionSample sample = new(
                year,
                "",
                sex,
                first,
                [.. counts.Select(count => count / counts.Sum())]
            )
            {
                SampleSize = counts.Sum(),
            };
            return likelihood.Bin(sample, classes);
        }

        Sex[] sexes = Cohorts.Sexes == 2 && Toss() ? [Sex.Male, Sex.Female] : [Sex.Both];
        return [.. SomeYears().SelectMany(_ => sexes, Sample).OfType<BinnedSample>()];
    }

    private Series Series(int[] years) => new(years, [.. years.Select(_ => Between(0.5, 1.5))]);

    private int[] SomeYears() =>
        [
            .. Enumerable
                .Range(First, frame.Years)
                .Where(year => year is First + 2 or First + 4 or First + 5 || Toss()),
        ];

    private bool Toss() => random.Below(2) == 0;

    private double Between(double low, double high) => low + (high - low) * random.Uniform();

    private T Pick<T>(params T[] choices) => choices[random.Below(choices.Length)];
}
