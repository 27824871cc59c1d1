namespace Sablefish.Bayes.Models;

/// <summary>Prepares the bins of a sample of counts, at limits that its observed proportions fix.</summary>
/// <param name="Threshold">From each end, a bin is folded into its neighbour while it holds no more than this. Null folds none.</param>
/// <param name="Added">Then added to each observed proportion, before they are scaled to sum to 1 again.</param>
internal sealed record TailCompression(double? Threshold, double Added)
{
    /// <summary>So many of the last bins are folded, whatever they hold.</summary>
    public int TopPooled { get; init; }

    /// <summary>In a joint sample, so many of the first bins of the males are added to the females'.</summary>
    public int SexesPooled { get; init; }

    public BinnedSample Apply(BinnedSample sample) => Padded(sample, Folded(sample.Bins));

    /// <summary>One sample of two that list the same classes, and whose proportions sum to 1 together.</summary>
    /// <param name="males">Their classes come first.</param>
    /// <param name="females">Theirs are numbered after all the males'.</param>
    /// <param name="classes">Of each sex.</param>
    public BinnedSample Join(BinnedSample males, BinnedSample females, int classes)
    {
        Bin OfFemales(Bin own, int place)
        {
            Bin moved = own with { Classes = [.. own.Classes.Select(member => member + classes)] };
            return place < SexesPooled ? Join(moved, males.Bins[place]) : moved;
        }

        Bin[] bins = [.. Folded(males.Bins.Skip(SexesPooled)), .. Folded(females.Bins.Select(OfFemales))];
        return Padded(males with { IsJoint = true }, bins);
    }

    private static Bin Join(Bin first, Bin second) =>
        new([.. first.Classes, .. second.Classes], first.Observed + second.Observed);

    private List<Bin> Folded(IEnumerable<Bin> ofOneSex)
    {
        List<Bin> bins = [.. ofOneSex];
        if (bins.Count(bin => bin.Observed > 0) < 2)
            return bins;

        while (bins.Count > 1 && bins[0].Observed <= Threshold)
            bins = [Join(bins[0], bins[1]), .. bins[2..]];
        for (int folds = 0; bins.Count > 1 && (folds < TopPooled || bins[^1].Observed <= Threshold); folds++)
            bins = [.. bins[..^2], Join(bins[^2], bins[^1])];
        return bins;
    }

    private BinnedSample Padded(BinnedSample sample, IReadOnlyList<Bin> bins)
    {
        double total = bins.Sum(bin => bin.Observed + Added);
        return sample with
        {
            Bins = [.. bins.Select(bin => bin with { Observed = (bin.Observed + Added) / total })],
        };
    }
}
