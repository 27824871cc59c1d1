namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>The shape of one coordinate's marginal log density, as far as a search has learned it.</summary>
/// <param name="Heights">At evenly spaced nodes, less the highest.</param>
/// <param name="Known">The nodes that enough draws have visited, in order.</param>
internal sealed record MarginalProfile(double[] Heights, int[] Known)
{
    // In log density: no shallower valley needs a fill.
    private const double Shallowest = 2;

    // In log density: a lower shoulder holds too few draws to slow the fit, and one that sags less holds no chain for long.
    private const double LowestShoulder = 6,
        LeastShoulderSag = 1;

    /// <summary>Whether a stretch between known nodes is not known. Chains that fall into another mode leave just that.</summary>
    public bool HasGap => Known.Zip(Known.Skip(1)).Any(pair => pair.Second - pair.First > 2);

    public int Top => Known.MaxBy(node => Heights[node]);

    /// <summary>Beyond the known nodes it goes on falling, or is level, but never rises.</summary>
    public static MarginalProfile OfSlopes(double[] slopes, int[] known, double spacing)
    {
        double[] heights = new double[slopes.Length];
        if (known is not [int first, ..])
            return new(heights, known);

        double Slope(int node)
        {
            double slope = slopes[known.MinBy(other => Math.Abs(other - node))];
            return node < first ? Math.Max(slope, 0)
                : node > known[^1] ? Math.Min(slope, 0)
                : slope;
        }

        for (int node = 1; node < heights.Length; node++)
            heights[node] = heights[node - 1] + (Slope(node - 1) + Slope(node)) / 2 * spacing;
        double highest = heights.Max();
        return new([.. heights.Select(height => height - highest)], known);
    }

    /// <summary>Whether it is lower than a height just outside the known nodes, on both sides.</summary>
    public bool EndsBelow(double height) =>
        Known is [int first, .., int last]
        && Heights[Math.Max(first - 1, 0)] < height
        && Heights[Math.Min(last + 1, Heights.Length - 1)] < height;

    /// <summary>The highest node before the first valley and that after the last, or none. Both sides must rise above a height.</summary>
    public int[] Peaks(double above = double.NegativeInfinity)
    {
        bool IsValley(int node) =>
            node > Known[0]
            && node < Known[^1]
            && Math.Min(Heights[HighestUpTo(node)], Heights[HighestFrom(node)])
                > Math.Max(Heights[node] + Shallowest, above);
        int[] valleys = Known is [] ? [] : [.. Enumerable.Range(0, Heights.Length).Where(IsValley)];
        return valleys is [] ? [] : [HighestUpTo(valleys[0]), HighestFrom(valleys[^1])];
    }

    /// <summary>The top and a shoulder, in order, or none. A shoulder is a lesser mode whose valley is lost in the greater's slope.</summary>
    public int[] Shoulder()
    {
        (int before, int after, double depth) = DeepestSag(
            Known.Where(node => Heights[node] > -LowestShoulder)
        );
        return depth > LeastShoulderSag ? [HighestUpTo(before), HighestFrom(after)] : [];
    }

    private int HighestUpTo(int node) => Known.Where(other => other <= node).MaxBy(other => Heights[other]);

    private int HighestFrom(int node) => Known.Where(other => other >= node).MaxBy(other => Heights[other]);

    /// <summary>Of a string stretched over some nodes, the span under which the profile lies deepest.</summary>
    private (int Before, int After, double Depth) DeepestSag(IEnumerable<int> nodes)
    {
        double Depth(int node, int before, int after) =>
            double.Lerp(Heights[before], Heights[after], (node - before) / (double)(after - before))
            - Heights[node];

        List<int> touching = [];
        foreach (int node in nodes)
        {
            while (touching is [.., int before, int last] && Depth(last, before, node) > 0)
                touching.RemoveAt(touching.Count - 1);
            touching.Add(node);
        }

        IEnumerable<(int, int, double Depth)> sags =
            from span in touching.Zip(touching.Skip(1))
            from node in Enumerable.Range(span.First, span.Second - span.First)
            select (span.First, span.Second, Depth(node, span.First, span.Second));
        return sags.DefaultIfEmpty().MaxBy(sag => sag.Depth);
    }
}
