using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.General;

/// <summary>One fleet's index, samples and measurements in the model's years, each with its likelihood.</summary>
/// <param name="fleet">What the config says of it.</param>
/// <param name="gear">Which fish it sees.</param>
/// <param name="settings">Of the whole model.</param>
/// <param name="data">Of all the fleets.</param>
/// <param name="frame">The model's years.</param>
internal sealed class FleetObservations(
    GeneralFleet fleet,
    Gear gear,
    GeneralSettings settings,
    GeneralData data,
    Frame frame
)
{
    private readonly AgeingError misreading = new(
        data.Observed,
        fleet.Name,
        frame.Cohorts,
        settings.AgeClasses
    );

    private IndexRecord[] IndexRecords =>
        [.. data.Observed.Indices.Where(record => IsFitted(record.Fleet, record.Year))];

    /// <summary>That of its latest index, which the years to come keep.</summary>
    public double? LatestTiming => IndexRecords.Select(TimingOf).LastOrDefault(fleet.Timing);

    public Observed Index()
    {
        IndexSettings index = fleet.Index;
        IndexRecord[] records = IndexRecords;
        Series series = new(
            [.. records.Select(record => record.Year)],
            [.. records.Select(record => record.Value)]
        );
        double SdOf(IndexRecord record) =>
            index.Errors.OfLogarithms
                ? Math.Sqrt(double.LogP1(record.Cv!.Value * record.Cv.Value))
                : record.Sd!.Value;
        StatedSds sds = new([.. records.Select(SdOf)], index.ExtraSd)
        {
            AddsDirectly = index.AddsDirectly,
            Errors = index.Errors,
        };
        Catchability q =
            index.Q is null || records.Length == 0
                ? new ConditionalCatchability
                {
                    IsBiasCorrected = index.IsBiasCorrected,
                    Prior = index.FloatedLogQ,
                }
                : new GivenCatchability(index.Q.In(frame));

        bool isPlain =
            index.Of is IndexOf.Biomass or IndexOf.Numbers
            && gear.Key is null
            && records.All(record => record.Timing is null);
        return new AbundanceIndex(
            new(fleet.Name, LatestTiming) { LandedOnly = gear.Retention is not null },
            series,
            sds,
            q
        )
        {
            InNumbers = index.Of == IndexOf.Numbers,
            Measure = isPlain
                ? null
                : new(index.Of, frame.Cohorts, gear, [.. records.Select(TimingOf)])
                {
                    Fishery = settings
                        .Fleets.TakeWhile(other => other.Name != fleet.Name)
                        .Count(other => other.Catch is not null),
                },
            Scale = index.Scale,
            Offset = index.Offset,
            Weight = index.Weight,
        };
    }

    /// <summary>Its ages are always listed, and anything else if it has data.</summary>
    public IEnumerable<Observed> Samples()
    {
        ILookup<bool, BinnedSample> isByLength = Binned(
                data.Observed.Ages,
                fleet.Ages,
                misreading.Classes.Count
            )
            .ToLookup(sample => sample.Origin.IsByLength);
        SampledAges Ages(string source, IEnumerable<BinnedSample> samples) =>
            new(source, gear, fleet.Timing, [.. samples], fleet.Ages.Likelihood, misreading)
            {
                Weight = fleet.Ages.Weight,
            };
        yield return Ages("age", isByLength[false]);
        if (isByLength[true].Any())
            yield return Ages("age_at_length", isByLength[true]);

        if (settings.Biology.Lengths is { Bins: var bins } && fleet.Lengths is { } lengths)
            yield return new SampledLengths(
                gear,
                fleet.Timing,
                Binned(data.Observed.Lengths, lengths, bins.Count),
                lengths.Likelihood,
                bins
            )
            {
                Weight = lengths.Weight,
            };
    }

    public IEnumerable<Observed> Measured()
    {
        MeasuredSettings chosen = fleet.Measured;
        Observed Of(string table, MeasuredRecord[] records) =>
            table switch
            {
                MeasuredRecord.Releases => new MeasuredReleases(
                    fleet.Name,
                    records,
                    chosen.ReleasesIn,
                    chosen.ReleaseErrors
                )
                {
                    Weight = chosen.ReleaseWeight,
                },
                MeasuredRecord.MeanSizes => new MeanSizes(gear, fleet.Timing, records, chosen.MeanSizeDf)
                {
                    Weight = chosen.MeanSizeWeight,
                },
                _ => new SizesAtAge(gear, fleet.Timing, records, misreading)
                {
                    Weight = chosen.SizeAtAgeWeight,
                },
            };
        return data
            .Measured.Where(record => IsFitted(record.Fleet, record.Year))
            .GroupBy(
                record => (record.Table, record.IsWeight),
                (kind, records) => Of(kind.Table, [.. records])
            );
    }

    /// <summary>One sex of a joint sample, with its share of the whole.</summary>
    private static CompositionSample Half(CompositionSample joint, int sex) =>
        joint with
        {
            IsJoint = false,
            Proportions = [.. joint.Proportions.Skip(sex * joint.Classes).Take(joint.Classes)],
        };

    private bool IsFitted(string name, int year) =>
        name == fleet.Name && year >= frame.FirstYear && year <= frame.LastYear;

    private double? TimingOf(IndexRecord record) =>
        record.Timing is null ? fleet.Timing : record.Timing.Fraction;

    private BinnedSample[] Binned(IEnumerable<CompositionSample> all, SampleSettings chosen, int classes)
    {
        BinnedSample? Bin(CompositionSample read)
        {
            CompositionSample sample = read with
            {
                SampleSize = Math.Max(chosen.SizeFactor * read.SampleSize!.Value, chosen.LeastSize),
            };
            BinnedSample? Listed(CompositionSample one) =>
                chosen.Likelihood.Bin(one, classes) is { } binned
                    ? binned with
                    {
                        Origin = sample.Origin,
                    }
                    : null;
            if (sample.IsJoint)
                return Listed(Half(sample, 0)) is { } males
                    ? chosen.Tails!.Join(males, Listed(Half(sample, 1))!, classes)
                    : null;
            return Listed(sample) is { } whole ? chosen.Tails?.Apply(whole) ?? whole : null;
        }

        return
        [
            .. SampleSizes
                .Fill([.. all.Where(sample => sample.Fleet == fleet.Name)])
                .Where(sample => IsFitted(sample.Fleet, sample.Year))
                .Select(Bin)
                .OfType<BinnedSample>(),
        ];
    }
}
