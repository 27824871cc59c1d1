using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>An estimated deviation's place among the parameters, and its stock and year.</summary>
internal sealed record YearClass(int Place, int Stock, int Year);

/// <summary>
/// Year classes that the data can hardly tell apart, such as those of neighbouring years, or of stocks that one survey covers. The data
/// fix only their sum, a ridge whose direction turns with whichever is largest. So they are joined in pairs, and pairs of pairs, and the
/// mean of each pool's coordinates is made the logarithm of its sum. Each step is a shear, so the Jacobian is 1.
/// </summary>
internal sealed class YearClassPools
{
    // A larger pool would make the prior on its mean as stiff as the ridge was.
    private const int Largest = 16;

    // The cosine of the angle between two classes' effects on the data.
    private const double LeastLikeness = 0.4;

    private readonly SpatialLayout layout;
    private readonly YearClass[] classes;
    private readonly double[] logWeights;

    // For each depth, its pools, each as the classes of its two halves.
    private readonly List<List<(int[] First, int[] Second)>> depths = [];

    /// <param name="layout">The model.</param>
    /// <param name="classes">Those that are estimated.</param>
    /// <param name="logSizes">The logarithm of each one's recruits at some point.</param>
    /// <param name="information">The Fisher information of their deviations there.</param>
    public YearClassPools(SpatialLayout layout, YearClass[] classes, double[] logSizes, Matrix information)
    {
        (this.layout, this.classes) = (layout, classes);
        double[] effects = [.. classes.Select((_, i) => Math.Sqrt(information[i, i]))];
        logWeights = [.. effects.Select((effect, i) => effect > 0 ? Math.Log(effect) - logSizes[i] : 0)];
        double[] inverses = [.. effects.Select(effect => effect > 0 ? 1 / effect : 0)];
        Join(information.Scaled(inverses, inverses), effects);
    }

    public Var ToCoordinates(Var point) =>
        depths.Aggregate(point, (pooled, pools) => pooled + Excess(pooled, pools));

    public Var ToDeviations(Var coordinates) =>
        Enumerable.Reverse(depths).Aggregate(coordinates, (apart, pools) => apart - Excess(apart, pools));

    /// <summary>The logarithms of the classes' recruits, less a constant, where the deviations are from R0.</summary>
    public static Var LogSizes(SpatialLayout layout, IReadOnlyList<YearClass> classes, Var point) =>
        layout.Settings.SigmaR * point.Take(classes.Select(each => each.Place))
        + layout.Declared.Logs(point, [.. classes.Select(each => layout.Declared.R0[each.Stock])]);

    // Joins the two most alike, again and again. A pool's effect is that of its halves together.
    private void Join(Matrix likeness, double[] effects)
    {
        Dictionary<int, (int[] Members, int Depth)> pools = classes
            .Select((_, i) => i)
            .ToDictionary(i => i, i => ((int[])[i], 0));
        while (true)
        {
            (double best, int a, int b) = (LeastLikeness, -1, -1);
            foreach ((int i, (int[] first, _)) in pools)
            {
                foreach ((int j, (int[] second, _)) in pools)
                {
                    if (i < j && likeness[i, j] > best && first.Length + second.Length <= Largest)
                        (best, a, b) = (likeness[i, j], i, j);
                }
            }

            if (a < 0)
                return;
            int depth = Math.Max(pools[a].Depth, pools[b].Depth);
            if (depth == depths.Count)
                depths.Add([]);
            depths[depth].Add((pools[a].Members, pools[b].Members));
            pools[a] = ([.. pools[a].Members, .. pools[b].Members], depth + 1);
            pools.Remove(b);

            double joint = Math.Sqrt(
                effects[a] * effects[a] + 2 * best * effects[a] * effects[b] + effects[b] * effects[b]
            );
            foreach (int other in pools.Keys)
                likeness[a, other] = likeness[other, a] =
                    (effects[a] * likeness[a, other] + effects[b] * likeness[b, other]) / joint;
            effects[a] = joint;
        }
    }

    // The logarithm of each pool's sum, less the mean of its logarithms. Moving the whole pool leaves it as it is, so subtracting it undoes
    // adding it.
    private Var Excess(Var point, List<(int[] First, int[] Second)> pools)
    {
        Var logs = LogSizes(layout, classes, point) + logWeights;
        Var Mean(IEnumerable<int[]> halves) =>
            logs.SumGroups(1, [.. halves]) * halves.Select(half => 1.0 / half.Length).ToArray();
        Var gap = Mean(pools.Select(pool => pool.Second)) - Mean(pools.Select(pool => pool.First));
        double[] secondShares =
        [
            .. pools.Select(pool => (double)pool.Second.Length / (pool.First.Length + pool.Second.Length)),
        ];
        Var excess = (Log(1 + Exp(gap)) - gap * secondShares) / layout.Settings.SigmaR;

        Dictionary<int, int> poolOf = pools
            .SelectMany((pool, p) => pool.First.Concat(pool.Second).Select(i => (classes[i].Place, p)))
            .ToDictionary();
        return excess.Arrange(1, point.Columns, (_, place) =>
            poolOf.TryGetValue(place, out int p) ? p : null
        );
    }
}
