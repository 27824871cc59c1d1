using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Tells counts of fish from percentages, and from numbers that were raised to the whole catch.</summary>
internal static class FishCounts
{
    private const decimal LargestSample = 20_000;

    // Rounded percentages seldom sum to exactly 100 in so many samples.
    private const int SamplesToShowAQuota = 5;

    /// <param name="header">What the file calls the column of values; empty for a wide table.</param>
    /// <param name="samples">The values of each sample of one fleet.</param>
    public static bool ArePlain(string header, IReadOnlyList<decimal[]> samples)
    {
        string name = TableSchema.Plain(header);
        decimal[] sums = [.. samples.Select(sample => sample.Sum())];
        if (name is "percent" or "percentage" or "pct")
            return false;
        if (!samples.All(sample => sample.All(decimal.IsInteger)) || sums.Max() is <= 1 or > LargestSample)
            return false;
        return name is "count" or "counts" || !(AreShares(sums, 100) || AreShares(sums, 1000));
    }

    private static bool AreShares(decimal[] sums, decimal whole)
    {
        decimal[] near = [.. sums.Where(sum => Math.Abs(sum - whole) <= 3)];
        bool isQuota =
            near.Length >= SamplesToShowAQuota && 10 * near.Count(sum => sum == whole) >= 9 * near.Length;
        return 2 * near.Length > sums.Length && !isQuota;
    }
}
