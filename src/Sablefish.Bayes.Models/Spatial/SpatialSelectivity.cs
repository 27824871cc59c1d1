namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The selectivity curves at a point, and what they come to by age for fish of each growth curve.</summary>
internal sealed class SpatialSelectivity
{
    private readonly SpatialLayout layout;
    private readonly Dictionary<(GrowthCurve Growth, bool Estimated), (int[] Curves, Var ByAge)> converted =
    [];

    public SpatialSelectivity(SpatialLayout layout, Recording recording)
    {
        this.layout = layout;
        double[] ages = [.. Enumerable.Range(0, layout.Biology.Ages).Select(age => (double)age)];
        Var HeightsOf(SpatialCurve curve, Parameter[] values) =>
            curve.Form.Shape.Curve(
                curve.IsByLength ? layout.Biology.Midpoints : ages,
                [.. values.Select(recording.Value)]
            );
        Heights = [.. layout.Data.Curves.Zip(layout.Declared.Curves, HeightsOf)];
    }

    /// <summary>Each curve, at each age or at each length bin.</summary>
    public Var[] Heights { get; }

    /// <summary>A row for each slot of the layout's groups.</summary>
    public Var Table(int year)
    {
        MortalityGroups groups = layout.Groups;
        return Stack(
            groups.Slots.Select(slot =>
                groups.Covers(slot.Fleet, groups.FirstRows[slot.Group])
                    ? ByAge(layout.Data.Fleets[slot.Fleet].Curve, groups.FirstRows[slot.Group], year)
                    : new double[layout.Biology.Ages]
            )
        );
    }

    private Var ByAge(int curve, int row, int year)
    {
        (SpatialBiology biology, IReadOnlyList<SpatialCurve> all) = (layout.Biology, layout.Data.Curves);
        if (!all[curve].IsByLength)
            return Heights[curve];

        // The estimated curves share one pass over the lengths at age, and the fixed ones cost nothing.
        bool IsEstimated(int c) => layout.Declared.IsEstimated(c);
        (GrowthCurve Growth, bool Estimated) key = (biology.GrowthOf(row, year), IsEstimated(curve));
        if (!converted.TryGetValue(key, out (int[] Curves, Var ByAge) known))
        {
            double[][] shares =
            [
                .. biology
                    .Sizes(year)
                    .MidLength.Skip(row * biology.Ages)
                    .Take(biology.Ages)
                    .Select(mean => biology.LengthShares(mean, key.Growth.Sd)),
            ];
            int[] alike =
            [
                .. Enumerable
                    .Range(0, all.Count)
                    .Where(c => all[c].IsByLength && IsEstimated(c) == key.Estimated),
            ];
            Var lengthsAtAge = Matrices.Of(biology.Ages, biology.Midpoints.Length, (age, bin) =>
                shares[age][bin]
            );
            converted[key] = known = (alike, Dot(Stack(alike.Select(c => Heights[c])), lengthsAtAge));
        }

        return known.ByAge.Row(Array.IndexOf(known.Curves, curve));
    }
}
