using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>A fishery's releases in the projection.</summary>
/// <param name="Schedule">When they are recorded.</param>
/// <param name="Sd">Of their logarithm, in the fitted model.</param>
internal sealed record ReleaseSeries(SamplingSchedule Schedule, Var Sd);

/// <summary>One fleet's samples of one sex in the projection, and how they scatter.</summary>
/// <param name="Schedule">When they are taken.</param>
/// <param name="Observed">What the operating model expects of them.</param>
/// <param name="Sex">Of the fish in them.</param>
internal sealed record SampledSeries(SamplingSchedule Schedule, Compositions Observed, Sex Sex)
{
    // The size and precision of future samples are those of this many of the latest.
    private const int RecentSamples = 5;

    /// <summary>The number of fish that each sample is said to have.</summary>
    public double StatedFish { get; private init; }

    /// <summary>The number that is drawn, which is fewer where the model gives the real ones less weight.</summary>
    public int DrawnFish { get; private init; }

    /// <summary>That from which the fish are drawn, or null if the samples are logistic-normal.</summary>
    public CompositionLikelihood? Counts { get; private init; }

    /// <summary>Of logistic-normal samples, in the fitted model.</summary>
    public Var? Sd { get; private init; }

    /// <summary>Samples like the real ones of a series, if it has any.</summary>
    /// <exception cref="InvalidModelException">They cannot be simulated.</exception>
    public SampledSeries Like(FisheryData data, RecordedModel fitted, double effort)
    {
        BinnedSample[] binned =
        [
            .. Observed.Samples.Where(sample => sample.Sex == Sex).TakeLast(RecentSamples),
        ];
        CompositionSample[] real =
        [
            .. from sample in SampleSizes.Fill(Schedule.Kind == SampleKind.Age ? data.Ages : data.Lengths)
            join used in binned on (sample.Year, sample.Sex) equals (used.Year, used.Sex)
            where sample.Fleet == Observed.Fleet
            select sample,
        ];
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
                Sd = fits.First(fit => fit.Samples[0].Sex == Sex).Fit.Sd / Math.Sqrt(effort),
            };
        }

        double weight = Observed.Weight is > 0 and < 1 ? Observed.Weight : 1;
        return sized with
        {
            Counts = likelihood.Proper([]) ?? throw CannotBeSimulated(Observed),
            DrawnFish = Whole(weight * likelihood.CountsAs(fish * Adjustment(real[^1], binned[^1]))),
        };
    }

    public static InvalidModelException CannotBeSimulated(Observed data) =>
        new(
            $"the {data.Source} data of '{data.Label}' cannot be simulated. "
                + "To go on without them, list those that are to be in simulation.samples."
        );

    private static int Whole(double fish) => (int)Math.Clamp(Math.Round(fish), 1, SamplingPlan.MostFish);

    /// <summary>What the model multiplies a sample's size by, apart from leaving out the classes that it does not fit.</summary>
    private static double Adjustment(CompositionSample real, BinnedSample binned)
    {
        double fitted = binned
            .Bins.SelectMany(bin => bin.Classes)
            .Sum(place => real.Proportions.ElementAtOrDefault(place - real.FirstClass));
        return binned.Size / (real.SampleSize * fitted / real.Proportions.Sum()) is > 0 and double ratio
            ? ratio
            : 1;
    }
}
