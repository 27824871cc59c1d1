namespace Sablefish.Bayes.Models;

/// <summary>Prepares the bins of a sample of counts, at limits that its observed proportions fix.</summary>
/// <param name="Threshold">From each end, a bin is folded into its neighbour while it holds no more than this. Null folds none.</param>
/// <param name="Added">Then added to each observed proportion, before they are scaled to sum to 1 again.</param>
internal sealed record TailCompression(double? Threshold, double Added)
{
    public BinnedSample Apply(BinnedSample sample)
    {
        static Bin Join(Bin lower, Bin upper) =>
            new([.. lower.Classes, .. upper.Classes], lower.Observed + upper.Observed);

        List<Bin> bins = [.. sample.Bins];
        if (bins.Count(bin => bin.Observed > 0) > 1)
        {
            while (bins.Count > 2 && bins[0].Observed <= Threshold)
                bins = [Join(bins[0], bins[1]), .. bins[2..]];
            while (bins.Count > 2 && bins[^1].Observed <= Threshold)
                bins = [.. bins[..^2], Join(bins[^2], bins[^1])];
        }

        double total = bins.Sum(bin => bin.Observed + Added);
        return sample with
        {
            Bins = [.. bins.Select(bin => bin with { Observed = (bin.Observed + Added) / total })],
        };
    }
}
