using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Samples that each have their own <see cref="SampleOrigin"/>, from a fleet that may select and keep fish by length.</summary>
/// <param name="source">Their likelihood component.</param>
/// <param name="gear">The fleet's.</param>
/// <param name="timing">That of a sample which has none of its own.</param>
/// <param name="samples">In order of year.</param>
/// <param name="classes">The age or length that each class stands for.</param>
/// <param name="likelihood">Which binned them.</param>
internal abstract class GearSamples(
    string source,
    Gear gear,
    double? timing,
    IReadOnlyList<BinnedSample> samples,
    IReadOnlyList<double> classes,
    CompositionLikelihood likelihood
) : Compositions(source, new(gear.Name, timing), samples, classes, likelihood)
{
    public override IEnumerable<Parameter> Parameters =>
        Samples.Count > 0 ? [.. base.Parameters, .. gear.Parameters] : [];

    /// <summary>Of a year to come, which is sampled as <see cref="Compositions.FutureOrigin"/> says, with the last year's gear.</summary>
    public override Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes) =>
        Expect(view, sexes, FutureOrigin);

    /// <summary>The same for a sample of any origin.</summary>
    public Var Expect(FleetView view, IReadOnlyList<Sex> sexes, SampleOrigin origin)
    {
        Recording recording = view.Recording!;
        BinnedSample[] blank =
        [
            .. sexes.Select(sex => new BinnedSample(recording.Frame.LastYear, sex, []) { Origin = origin }),
        ];
        return Numbers(new(gear, recording, _ => view), blank).Rows[..];
    }

    protected override Func<IReadOnlyList<BinnedSample>, (Var, Func<BinnedSample, int>)> Expect(
        Recording recording,
        History history
    ) => series => Expect(new FishSeen(gear, recording, history), series);

    private (Var Expected, Func<BinnedSample, int> Place) Expect(
        FishSeen seen,
        IReadOnlyList<BinnedSample> series
    )
    {
        (Var rows, IEnumerable<BinnedSample> order) = Numbers(seen, series);

        // A joint sample's classes run on from its row of males into its row of females.
        int width = Classes.Count * (series[0].IsJoint ? 2 : 1);
        Dictionary<BinnedSample, int> places = new(ReferenceEqualityComparer.Instance);
        foreach ((int row, BinnedSample sample) in order.Index())
            places[sample] = row * width;
        return (rows, sample => places[sample]);
    }

    /// <summary>The numbers in each class, with a row for each of the samples' hauls, and the order that the samples then have.</summary>
    protected abstract (Var Rows, IEnumerable<BinnedSample> Order) Numbers(
        FishSeen seen,
        IReadOnlyList<BinnedSample> series
    );

    /// <summary>By true age, the fish that some samples are drawn from: a row for each, or for each sex of a joint one.</summary>
    public Var AtAge(Recording recording, History history, IEnumerable<BinnedSample> series) =>
        new FishSeen(gear, recording, history).AtAge(HaulsOf(series));

    protected Haul[] HaulsOf(IEnumerable<BinnedSample> series) =>
        [
            .. from sample in series
            from sex in sample.IsJoint ? [Sex.Male, Sex.Female] : (Sex[])[sample.Sex]
            select new Haul(sample.Year, sex, sample.Origin.TimingOr(timing), sample.Origin.Part)
            {
                Steps = StepsOf(sample.Origin),
            },
        ];

    private Range? StepsOf(SampleOrigin origin)
    {
        int? StepAt(double? length) => length is double edge ? gear.Key!.Steps.ClassesBelow(edge) : null;
        return origin.IsByLength
            ? (StepAt(origin.FromCm) ?? 0)..(StepAt(origin.ToCm) ?? gear.Key!.Steps.Count)
            : null;
    }
}

/// <summary>Ages, of all the fish or of those of some lengths. They may be misread.</summary>
internal sealed class SampledAges(
    string source,
    Gear gear,
    double? timing,
    IReadOnlyList<BinnedSample> samples,
    CompositionLikelihood likelihood,
    AgeingError error
) : GearSamples(source, gear, timing, samples, error.Classes, likelihood)
{
    public AgeingError Error => error;

    protected override (Var Rows, IEnumerable<BinnedSample> Order) Numbers(
        FishSeen seen,
        IReadOnlyList<BinnedSample> series
    )
    {
        IGrouping<double[,], BinnedSample>[] readAlike =
        [
            .. series.GroupBy(sample => error.Chances(sample.Year, sample.Origin.AgeingKey)),
        ];
        BinnedSample[] order = [.. readAlike.SelectMany(alike => alike)];
        Var atAge = seen.AtAge(HaulsOf(order));

        List<Var> read = [];
        int first = 0;
        foreach (IGrouping<double[,], BinnedSample> alike in readAlike)
        {
            int rows = HaulsOf(alike).Length;
            read.Add(Multiply(atAge.RowRange(first, rows), alike.Key));
            first += rows;
        }
        return (Stack(read), order);
    }
}

/// <summary>Lengths, in bins that may be wider than the model's steps.</summary>
internal sealed class SampledLengths(
    Gear gear,
    double? timing,
    IReadOnlyList<BinnedSample> samples,
    CompositionLikelihood likelihood,
    LengthEdges bins
) : GearSamples("length", gear, timing, samples, bins.Midpoints, likelihood)
{
    private readonly double[,] pooling = gear.Key!.Steps.SharesIn(bins);

    protected override (Var Rows, IEnumerable<BinnedSample> Order) Numbers(
        FishSeen seen,
        IReadOnlyList<BinnedSample> series
    ) => (Multiply(seen.AtLength(HaulsOf(series)), pooling), series);
}
