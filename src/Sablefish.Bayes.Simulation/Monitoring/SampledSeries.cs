using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>A fishery's releases in the projection, which are a column of its catch.</summary>
/// <param name="Schedule">When they are recorded.</param>
/// <param name="Sd">Of their logarithm, in the fitted model.</param>
internal sealed record ReleaseSeries(SamplingSchedule Schedule, Var Sd);

/// <summary>The same in a family that has a table of releases, each with its own unit and sd.</summary>
internal sealed record MeasuredSeries(SamplingSchedule Schedule, MeasuredReleases Observed);

/// <summary>Which of a fleet's fish a sample is of.</summary>
internal sealed record SampleDesign(Sex Sex, bool IsJoint, SampleOrigin Origin)
{
    public static SampleDesign Usual { get; } = new(Sex.Both, IsJoint: false, SampleOrigin.Usual);

    /// <summary>Those whose classes it lists, in turn.</summary>
    public Sex[] Sexes => IsJoint ? [Sex.Male, Sex.Female] : [Sex];

    public static SampleDesign Of(BinnedSample sample) =>
        new(sample.Sex, sample.IsJoint, sample.Origin with { Name = null });

    /// <summary>Whether a sample is of the same fish, whenever in its year it was taken and however it was read.</summary>
    public bool Holds(BinnedSample sample) =>
        (sample.Sex, sample.IsJoint, sample.Origin.Part, sample.Origin.FromCm, sample.Origin.ToCm)
        == (Sex, IsJoint, Origin.Part, Origin.FromCm, Origin.ToCm);
}

/// <summary>One fleet's samples of one design in the projection, and how they scatter.</summary>
/// <param name="Schedule">When they are taken.</param>
/// <param name="Observed">What the operating model expects of them.</param>
/// <param name="Design">Of each of them.</param>
internal sealed record SampledSeries(SamplingSchedule Schedule, Compositions Observed, SampleDesign Design)
{
    // The size of future samples is the median of this many of the latest.
    private const int RecentSamples = 5;

    /// <summary>The number of fish that each sample is said to have.</summary>
    public double StatedFish { get; private init; }

    /// <summary>The number that is drawn, which is fewer where the model gives the real ones less weight.</summary>
    public int DrawnFish { get; private init; }

    /// <summary>That from which the fish are drawn, or null if the samples are logistic-normal.</summary>
    public CompositionLikelihood? Counts { get; private init; }

    /// <summary>Of logistic-normal samples, in the fitted model.</summary>
    public Var? Sd { get; private init; }

    /// <summary>Samples as precise as the real ones, if there are any. Null if their likelihood names no distribution to draw from.</summary>
    /// <exception cref="InvalidModelException">They have no size.</exception>
    public SampledSeries? Like(FisheryData data, RecordedModel fitted, double effort)
    {
        BinnedSample[] binned = [.. Observed.Samples.Where(Design.Holds).TakeLast(RecentSamples)];
        CompositionSample[] all = SampleSizes.Fill(
            Schedule.Kind == SampleKind.Length ? data.Lengths : data.Ages
        );
        CompositionSample AsRead(BinnedSample used) =>
            all.First(read =>
                (read.Fleet, read.Year, read.Sex, read.IsJoint, read.Origin)
                == (Observed.Fleet, used.Year, used.Sex, used.IsJoint, used.Origin)
            );
        CompositionSample[] real = [.. binned.Select(AsRead)];
        if (Schedule.Fish is null && real.Length == 0)
            throw new InvalidModelException(
                $"'{Observed.Fleet}' has no real {Observed.Source}s to take the size of its samples from. Give fish."
            );

        double fish = effort * (Schedule.Fish ?? real.Select(sample => sample.SampleSize!.Value).Median());
        SampledSeries sized = this with { StatedFish = fish };
        CompositionLikelihood likelihood = Observed.Likelihood;

        // A logistic-normal knows no sample size, so fish that the user counts are independent ones.
        if (real.Length == 0 || (likelihood is LogisticNormal && Schedule.Fish is not null))
            return sized with { Counts = new Multinomial(0), DrawnFish = Whole(fish) };

        if (likelihood is LogisticNormal)
        {
            IEnumerable<LogisticNormalFit> fits = (
                (FitsBySex)fitted.Fits[Observed]
            ).Series.OfType<LogisticNormalFit>();
            return sized with
            {
                Sd = fits.First(fit => fit.Samples.Any(Design.Holds)).Fit.Sd / Math.Sqrt(effort),
            };
        }

        double weight = Observed.Weight is > 0 and < 1 ? Observed.Weight : 1;
        int drawn = Whole(weight * likelihood.CountsAs(fish * Adjustment(real[^1], binned[^1])));
        return likelihood.Proper([]) is { } counts ? sized with { Counts = counts, DrawnFish = drawn } : null;
    }

    private static int Whole(double fish) => (int)Math.Clamp(Math.Round(fish), 1, SamplingPlan.MostFish);

    /// <summary>What the model multiplies a sample's size by, apart from leaving out the classes that it does not fit.</summary>
    private static double Adjustment(CompositionSample real, BinnedSample binned)
    {
        double whole = real.Proportions.Sum();
        double fitted = real.IsJoint
            ? whole
            : binned
                .Bins.SelectMany(bin => bin.Classes)
                .Sum(place => real.Proportions.ElementAtOrDefault(place - real.FirstClass));
        return binned.Size / (real.SampleSize * fitted / whole) is > 0 and double ratio ? ratio : 1;
    }
}
