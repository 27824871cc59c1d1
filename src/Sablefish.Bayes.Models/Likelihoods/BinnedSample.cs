using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Classes of age or length that are fitted as one proportion.</summary>
/// <param name="Classes">Counting from 0. The sample's plus group brings all the classes above it.</param>
/// <param name="Observed">Their observed proportion.</param>
/// <param name="IsPool">Whether these are the classes too small to be fitted alone.</param>
internal sealed record Bin(int[] Classes, double Observed, bool IsPool = false);

/// <summary>A composition sample as a likelihood sees it. The logistic-normal cannot take a proportion of 0.</summary>
internal sealed record BinnedSample(int Year, Sex Sex, IReadOnlyList<Bin> Bins)
{
    // Printed proportions that equal the threshold must reach it after they are scaled to sum to 1.
    private const double Rounding = 1e-9;

    /// <summary>The number of fish, for a likelihood of counts.</summary>
    public double? Size { get; init; }

    public SampleOrigin Origin { get; init; } = SampleOrigin.Usual;

    /// <summary>Whether the classes of its females follow all those of its males.</summary>
    public bool IsJoint { get; init; }

    /// <summary>Returns null for a sample with fewer than two bins, which says nothing.</summary>
    public static BinnedSample? From(CompositionSample sample, int classes, double threshold, bool pool)
    {
        ILookup<bool, Bin> large = Listed(sample, classes)
            .ToLookup(bin => bin.Observed > 0 && bin.Observed >= threshold - Rounding);
        List<Bin> bins = [.. large[true]];
        double pooled = large[false].Sum(bin => bin.Observed);
        if (pool && pooled > 0)
            bins.Add(new([.. large[false].SelectMany(bin => bin.Classes)], pooled, IsPool: true));
        return bins.Count < 2 ? null : new(sample.Year, sample.Sex, bins);
    }

    /// <summary>Every listed class as a bin, the empty ones too. Returns null for a sample of one class.</summary>
    public static BinnedSample? OfCounts(CompositionSample sample, int classes, double size) =>
        sample.Proportions.Count < 2
            ? null
            : new(sample.Year, sample.Sex, Listed(sample, classes)) { Size = size };

    /// <summary>The sample of the other classes alone, or null if fewer than two bins are left.</summary>
    public BinnedSample? WithoutClassesBelow(int first)
    {
        Bin[] kept = [.. Bins.Where(bin => bin.Classes[0] >= first)];
        double share = kept.Sum(bin => bin.Observed) / Bins.Sum(bin => bin.Observed);
        if (kept.Length < 2 || share == 0)
            return null;

        // Counts are compared with proportions that sum to 1.
        return Size is null
            ? this with
            {
                Bins = kept,
            }
            : this with
            {
                Bins = [.. kept.Select(bin => bin with { Observed = bin.Observed / share })],
                Size = Size * share,
            };
    }

    /// <summary>A row for each sample and a column for each of its bins. Short rows are filled out on both sides.</summary>
    /// <param name="samples">A series.</param>
    /// <param name="expectedByClass">Expected numbers, on any scale.</param>
    /// <param name="place">Where in <paramref name="expectedByClass"/> a sample's first class is.</param>
    /// <param name="fill">The value beyond a sample's last bin.</param>
    public static (Var Observed, Var Expected) Tabulate(
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place,
        double fill
    )
    {
        int width = samples.Max(sample => sample.Bins.Count);
        int[][] members =
        [
            .. samples.SelectMany(sample =>
                Enumerable
                    .Range(0, width)
                    .Select(bin =>
                        bin < sample.Bins.Count
                            ? [.. sample.Bins[bin].Classes.Select(member => place(sample) + member)]
                            : (int[])[]
                    )
            ),
        ];
        bool isInPlace =
            expectedByClass.Columns == width
            && expectedByClass.Rows == samples.Count
            && members.Index().All(bin => bin.Item is [int only] && only == bin.Index);
        Var expected = isInPlace ? expectedByClass : expectedByClass.SumGroups(samples.Count, members, fill);
        return (
            Matrices.Of(samples.Count, width, (row, bin) =>
                samples[row].Bins.ElementAtOrDefault(bin)?.Observed ?? fill
            ),
            expected
        );
    }

    private static Bin[] Listed(CompositionSample sample, int classes)
    {
        int plusGroup = sample.FirstClass + sample.Proportions.Count - 1;
        return
        [
            .. sample.Proportions.Select(
                (observed, i) =>
                    new Bin(
                        [
                            .. Enumerable.Range(
                                sample.FirstClass + i,
                                sample.FirstClass + i == plusGroup ? classes - plusGroup : 1
                            ),
                        ],
                        observed
                    )
            ),
        ];
    }
}
