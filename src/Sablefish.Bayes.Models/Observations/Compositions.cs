using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>One fleet's samples of ages or of lengths. Each sex that is sampled is a series of its own, and so are joint samples.</summary>
/// <param name="source">Either <c>age</c> or <c>length</c>.</param>
/// <param name="sampling">Which fish are sampled.</param>
/// <param name="samples">In order of year.</param>
/// <param name="classes">The age or length that each class stands for.</param>
/// <param name="likelihood">Which binned them.</param>
internal abstract class Compositions(
    string source,
    SamplingDesign sampling,
    IReadOnlyList<BinnedSample> samples,
    IReadOnlyList<double> classes,
    CompositionLikelihood likelihood
) : Observed(source, sampling.Fleet)
{
    public IReadOnlyList<BinnedSample> Samples => samples;

    public IReadOnlyList<double> Classes => classes;

    public CompositionLikelihood Likelihood => likelihood;

    /// <summary>That of the samples of years to come: the latest one's, of all lengths.</summary>
    public SampleOrigin FutureOrigin =>
        samples is [.., var latest]
            ? latest.Origin with
            {
                Name = null,
                FromCm = null,
                ToCm = null,
            }
            : SampleOrigin.Usual;

    public override SamplingDesign Sampling => sampling;

    public override IReadOnlyList<int> Years { get; } = [.. samples.Select(sample => sample.Year).Distinct()];

    public override IEnumerable<Parameter> Parameters => samples.Count > 0 ? likelihood.Parameters : [];

    public override IEnumerable<Observation> Listed =>
        from sample in samples.OrderBy(SeriesOf)
        from bin in sample.Bins
        select new Observation(Source, Fleet, sample.Year, bin.Observed, "proportion", likelihood.Scatter)
        {
            Label = Label,
            Sex = sample.IsJoint ? (Sex)(bin.Classes[0] / classes.Count) : sample.Sex,
            IsJoint = sample.IsJoint,
            SampleSize = sample.Size is double fish ? likelihood.CountsAs(fish) : null,
            Sample = sample.Origin.Label,
            Pooled = bin.IsPool,
            Class = bin.IsPool ? null : classes[bin.Classes[0] % classes.Count],
        };

    public override IRecordedFit Record(Recording recording, History history)
    {
        Func<IReadOnlyList<BinnedSample>, (Var, Func<BinnedSample, int>)> expect = Expect(recording, history);
        IRecordedFit Fit(IReadOnlyList<BinnedSample> series)
        {
            (Var expected, Func<BinnedSample, int> place) = expect(series);
            return likelihood.Fit(recording, series, expected, place);
        }

        return new FitsBySex([
            .. samples.OrderBy(SeriesOf).GroupBy(SeriesOf, (_, series) => Fit([.. series])),
        ]);
    }

    /// <summary>The numbers expected in each class, on any scale, with a set of classes for each of these sexes in turn.</summary>
    /// <param name="seen">What <see cref="Sampling"/> sees, by age and sex, with a row for each year.</param>
    /// <param name="view">Of the same years.</param>
    /// <param name="cohorts">The model's.</param>
    /// <param name="sexes">Those sampled.</param>
    public abstract Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes);

    /// <summary>Gives, for one series, the numbers expected on any scale, and where among them each sample's first class is.</summary>
    protected virtual Func<IReadOnlyList<BinnedSample>, (Var, Func<BinnedSample, int>)> Expect(
        Recording recording,
        History history
    )
    {
        Sex[] sexes = [.. samples.Select(sample => sample.Sex).Distinct().Order()];
        int[] years = [.. Years];
        (int[] seenIn, Var seen) = history.SeenBy(sampling);
        Var sampled = seen.TakeRows(years.Select(year => Array.BinarySearch(seenIn, year)));
        Var expected = Expect(sampled, history.ViewOf(Fleet, years), history.Frame.Cohorts, sexes);

        int Place(BinnedSample sample) =>
            Array.IndexOf(years, sample.Year) * expected.Columns
            + Array.IndexOf(sexes, sample.Sex) * classes.Count;
        return _ => (expected, Place);
    }

    protected override void MakeProper(ICollection<string> differences)
    {
        differences.Add("Each sample of ages or lengths keeps the bins of the real one.");
        if (likelihood.Scatter == Scatter.Counts)
            differences.Add(
                Invariant($"A sample of counts has a whole number of fish, and at most {StandIns.MostFish}.")
            );

        BinnedSample Whole(BinnedSample sample) =>
            sample.Size is double fish
                ? sample with
                {
                    Size = Math.Clamp(Math.Round(likelihood.CountsAs(fish)), 1, StandIns.MostFish),
                }
                : sample;
        samples = [.. samples.Select(Whole)];
        likelihood = likelihood.Proper(differences) ?? throw CannotBeSimulated();
    }

    protected override void Replace(IReadOnlyList<double> values)
    {
        Queue<double> listed = new(values);
        BinnedSample[] replaced = [.. samples];
        foreach ((int i, BinnedSample sample) in samples.Index().OrderBy(each => SeriesOf(each.Item)))
            replaced[i] = sample with
            {
                Bins = [.. sample.Bins.Select(bin => bin with { Observed = listed.Dequeue() })],
            };
        samples = replaced;
    }

    /// <summary>Sorts numbers into classes, given the chance that each age and sex is recorded in each. One product serves all the sexes.</summary>
    protected static Var Classify(
        Var numbers,
        Cohorts cohorts,
        IReadOnlyList<Sex> sexes,
        int count,
        Func<int, int, double> chance
    )
    {
        bool Counts(int cell, Sex sampled) => sampled == Sex.Both || (int)sampled == cohorts.SexOf(cell);
        double Chance(int cell, int column) =>
            Counts(cell, sexes[column / count]) ? chance(cell, column % count) : 0;
        return Multiply(numbers, Matrices.Of(numbers.Columns, sexes.Count * count, Chance));
    }

    private static (bool, Sex) SeriesOf(BinnedSample sample) => (sample.IsJoint, sample.Sex);
}

/// <summary>The fits of one fleet's series of samples.</summary>
internal sealed record FitsBySex(IReadOnlyList<IRecordedFit> Series) : IRecordedFit
{
    public Var Value { get; } = Total(Series.Select(fit => fit.Value));

    public IEnumerable<Var> Described => Series.SelectMany(fit => fit.Described);

    public void Describe(FittedWriter writer)
    {
        foreach (IRecordedFit fit in Series)
            fit.Describe(writer);
    }

    public IEnumerable<double> Simulate(TapePlayer player, RandomStream random) =>
        Series.SelectMany(fit => fit.Simulate(player, random));
}
