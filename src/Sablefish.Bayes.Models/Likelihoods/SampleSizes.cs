using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>The number of fish behind each sample, for a likelihood of counts. It is a ceiling: theta can only lower it.</summary>
internal static class SampleSizes
{
    // Larger sums are of numbers raised to the catch, not of fish that were sampled.
    private const double MostCounted = 5000;
    private const double MostInferred = 1000;

    /// <summary>Gives each sample its stated size, or else the fish counted in it, or else the size that its fleet's samples imply.</summary>
    public static CompositionSample[] Fill(IReadOnlyList<CompositionSample> samples)
    {
        ILookup<string, CompositionSample> byFleet = samples.ToLookup(sample => sample.Fleet);
        Dictionary<string, double> implied = byFleet.ToDictionary(fleet => fleet.Key, Implied);
        HashSet<string> raised =
        [
            .. samples.Where(sample => sample.Fish > MostCounted).Select(sample => sample.Fleet),
        ];

        double SizeOf(CompositionSample sample) =>
            sample.SampleSize
            ?? (raised.Contains(sample.Fleet) ? null : sample.Fish)
            ?? implied[sample.Fleet];
        return [.. samples.Select(sample => sample with { SampleSize = SizeOf(sample) })];
    }

    // The smallest share that was ever seen is at least one fish.
    private static double Implied(IEnumerable<CompositionSample> samples)
    {
        double smallest = samples.SelectMany(sample => sample.Proportions).Where(share => share > 0).Min();
        return Math.Min(Math.Round(1 / smallest), MostInferred);
    }
}
