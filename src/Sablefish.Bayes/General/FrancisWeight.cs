using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.General;

/// <summary>
/// What a fleet's sample sizes must be multiplied by for the mean age or length of its samples to scatter about the model's as
/// they should. This is method TA1.8 of Francis (2011, Can. J. Fish. Aquat. Sci. 68: 1124-1138).
/// </summary>
/// <param name="Means">The number of means that it rests on.</param>
/// <param name="Multiplier">One over the variance of their standardised residuals.</param>
internal sealed record FrancisWeight(int Means, double Multiplier)
{
    /// <summary>With fewer, the estimate has no finite mean.</summary>
    public const int LeastMeans = 4;

    /// <summary>The source of ages that are conditional on length.</summary>
    public const string AgesAtLength = "age_at_length";

    /// <summary>Null if there are too few means, or they do not scatter.</summary>
    /// <param name="bins">Of all the fleet's samples of one kind, each with its expected proportion.</param>
    public static FrancisWeight? Of(IEnumerable<(Observation Bin, double Expected)> bins)
    {
        // A year's samples of ages at length make one mean together.
        double[] residuals =
        [
            .. bins.GroupBy(each => each.Bin.SampleKey)
                .GroupBy(sample => sample.Key.Source == AgesAtLength ? (object)sample.Key.Year : sample.Key)
                .Select(Residual)
                .Where(double.IsFinite),
        ];
        double multiplier = 1 / residuals.Variance();
        return residuals.Length >= LeastMeans && double.IsFinite(multiplier)
            ? new(residuals.Length, multiplier)
            : null;
    }

    /// <summary>A quantile of the multiplier, if the residuals are normal.</summary>
    public double Quantile(double probability) =>
        Multiplier * ChiSquared.InvCDF(Means - 1, probability) / (Means - 1);

    /// <summary>The observed mean of all the fish in some samples, less the expected one, over its standard error.</summary>
    private static double Residual(IEnumerable<IEnumerable<(Observation Bin, double Expected)>> samples)
    {
        double gap = 0;
        double variance = 0;
        foreach (IEnumerable<(Observation Bin, double Expected)> sample in samples)
        {
            double fish = sample.First().Bin.SampleSize!.Value;
            double observed = sample.Sum(each => each.Bin.Observed * each.Bin.Class!.Value);
            double expected = sample.Sum(each => each.Expected * each.Bin.Class!.Value);
            gap += fish * (observed - expected);
            variance +=
                fish * sample.Sum(each => each.Expected * Math.Pow(each.Bin.Class!.Value - expected, 2));
        }
        return gap / Math.Sqrt(variance);
    }
}
