namespace Sablefish.Bayes.Models;

/// <summary>The mean age or length of some samples, and the sd that the model gives the observed one.</summary>
internal readonly record struct MeanClass(double Observed, double Expected, double Sd)
{
    public double Standardised => (Observed - Expected) / Sd;
}

/// <summary>Composition samples, each as the places of its bins among a model's observations.</summary>
internal static class SampleBins
{
    public static IEnumerable<int[]> Of(
        IReadOnlyList<Observation> observations,
        IEnumerable<int>? among = null
    ) =>
        (among ?? Enumerable.Range(0, observations.Count))
            .Where(i => observations[i].IsComposition)
            .GroupBy(i => observations[i].SampleKey)
            .Select(sample => sample.ToArray());

    /// <summary>The number of independent fish that a sample of counts is worth: a proportion p has the variance p (1 - p) / n.</summary>
    public static double EffectiveSize(FittedValues fitted, int[] bins)
    {
        int bin = bins.MaxBy(i => fitted.Sd[i]);
        return fitted.Expected[bin] * (1 - fitted.Expected[bin]) / Math.Pow(fitted.Sd[bin], 2);
    }

    /// <summary>
    /// The statistic of Francis (2011), over samples that are weighted by their size. A pooled bin has no age, so it is left out on
    /// both sides.
    /// </summary>
    public static MeanClass Mean(
        IReadOnlyList<Observation> observations,
        FittedValues fitted,
        IEnumerable<int> places
    )
    {
        double observed = 0;
        double expected = 0;
        double variance = 0;
        double weights = 0;
        foreach (int[] bins in Of(observations, places.Where(i => !observations[i].Pooled)))
        {
            MeanClass own = MeanOfSample(observations, fitted, bins);
            if (double.IsNaN(own.Observed))
                continue;
            double weight = observations[bins[0]].SampleSize ?? 1;
            observed += weight * own.Observed;
            expected += weight * own.Expected;
            variance += Math.Pow(weight * own.Sd, 2);
            weights += weight;
        }
        return new(observed / weights, expected / weights, Math.Sqrt(variance) / weights);
    }

    private static MeanClass MeanOfSample(
        IReadOnlyList<Observation> observations,
        FittedValues fitted,
        int[] bins
    )
    {
        double ClassOf(int i) => observations[i].Class!.Value;
        double share = bins.Sum(i => fitted.Expected[i]);
        double Proportion(int i) => fitted.Expected[i] / share;
        double expected = bins.Sum(i => Proportion(i) * ClassOf(i));
        double observed =
            bins.Sum(i => observations[i].Observed * ClassOf(i)) / bins.Sum(i => observations[i].Observed);

        // For a logistic-normal it is the delta method's.
        double variance =
            observations[bins[0]].Scatter == Scatter.Counts
                ? bins.Sum(i => Proportion(i) * Math.Pow(ClassOf(i) - expected, 2))
                    / (share * EffectiveSize(fitted, bins))
                : bins.Sum(i => Math.Pow(Proportion(i) * (ClassOf(i) - expected) * fitted.Sd[i], 2));
        return new(observed, expected, Math.Sqrt(variance));
    }
}
