using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// Year classes that the data can hardly tell apart, such as those of neighbouring years, or of stocks that one survey covers. The data
/// fix only their sum, a ridge whose direction turns with whichever is largest. So they are joined in pairs, and pairs of pairs, and the
/// mean of each pool's coordinates is made the logarithm of its sum. Each step is a shear, so the Jacobian is 1.
/// </summary>
internal sealed class YearClassPools
{
    // A larger pool would make the prior on its mean as stiff as the ridge was.
    private const int Largest = 16;

    private const double LeastLikeness = 0.4;

    private readonly YearClassEffects classes;

    // For each depth, its pools, each as the classes of its two halves.
    private readonly List<List<(int[] First, int[] Second)>> depths = [];

    public YearClassPools(YearClassEffects classes)
    {
        this.classes = classes;
        Join(classes.Likeness(), [.. classes.Strengths]);
    }

    public Var ToCoordinates(Var point) =>
        depths.Aggregate(point, (pooled, pools) => pooled + Excess(pooled, pools));

    public Var ToDeviations(Var coordinates) =>
        Enumerable.Reverse(depths).Aggregate(coordinates, (apart, pools) => apart - Excess(apart, pools));

    // Joins the two most alike, again and again. A pool's effect is that of its halves together.
    private void Join(Matrix likeness, double[] effects)
    {
        Dictionary<int, (int[] Members, int Depth)> pools = effects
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
        Var logs = classes.LogStrengths(point);
        Var Mean(IEnumerable<int[]> halves) =>
            logs.SumGroups(1, [.. halves]) * halves.Select(half => 1.0 / half.Length).ToArray();
        Var gap = Mean(pools.Select(pool => pool.Second)) - Mean(pools.Select(pool => pool.First));
        double[] secondShares =
        [
            .. pools.Select(pool => (double)pool.Second.Length / (pool.First.Length + pool.Second.Length)),
        ];
        Var excess = (Log(1 + Exp(gap)) - gap * secondShares) / classes.SigmaR;

        Dictionary<int, int> poolOf = pools
            .SelectMany(
                (pool, p) => pool.First.Concat(pool.Second).Select(i => (classes.Classes[i].Place, p))
            )
            .ToDictionary();
        return excess.Arrange(1, point.Columns, (_, place) =>
            poolOf.TryGetValue(place, out int p) ? p : null
        );
    }
}
