using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Valleys;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// Jumps that swap two neighbouring year classes, for one thread. The prior would rather have one huge class than two large ones, so
/// where the data cannot say in which year it fell, each year is a mode. A swap keeps volume, and undoes itself.
/// </summary>
/// <param name="pairs">Those that may be swapped.</param>
/// <param name="toLevels">From the chains' coordinates to deviations from R0, in units of sigma_R.</param>
/// <param name="fromLevels">Its inverse.</param>
internal sealed class YearClassSwaps(YearClassSwaps.Pair[] pairs, MapPoint toLevels, MapPoint fromLevels)
    : IJump
{
    // The data would refuse a swap of two that are less alike.
    private const double LeastLikeness = 0.9;

    // In units of sigma_R. Trajectories themselves carry a smaller class from one year to the next.
    private const double Huge = 3;

    // The years on either side of the mode's choice in which a huge class may fall instead.
    private const int Reach = 10;

    /// <summary>None unless the mode, given in levels, has a huge class.</summary>
    public static Pair[] PairsOf(YearClassEffects effects, double[] mode)
    {
        YearClass[] huge = [.. effects.Classes.Where(each => mode[each.Place] > Huge)];
        Matrix likeness = effects.Likeness();
        return
        [
            .. from first in effects.Classes.Index()
            where
                huge.Any(each =>
                    each.Stock == first.Item.Stock && Math.Abs(each.Year - first.Item.Year) <= Reach
                )
            from second in effects.Classes.Index()
            where second.Item.Stock == first.Item.Stock && second.Item.Year == first.Item.Year + 1
            where likeness[first.Index, second.Index] > LeastLikeness
            let logRatio = effects.LogWeights[second.Index] - effects.LogWeights[first.Index]
            select new Pair(first.Item.Place, second.Item.Place, logRatio / effects.SigmaR),
        ];
    }

    public double? Propose(double[] point, RandomStream random)
    {
        double logJacobian = toLevels(point);
        double[] chances = Chances(point);
        double left = random.Uniform();
        int chosen = Array.FindIndex(chances, chance => (left -= chance) < 0);
        if (chosen < 0)
            return null;

        (int first, int second, double offset) = pairs[chosen];
        (point[first], point[second]) = (point[second] + offset, point[first] - offset);
        double chanceBack = Chances(point)[chosen];

        fromLevels(point);
        double logJacobianThere = toLevels(point.ToArray());
        return Math.Log(chanceBack / chances[chosen]) + logJacobian - logJacobianThere;
    }

    /// <summary>Of trying each pair. Where no class is huge they sum to little, and few gradients are spent.</summary>
    private double[] Chances(double[] levels)
    {
        double Need(Pair pair)
        {
            double larger = Math.Max(levels[pair.First], levels[pair.Second]);
            return 1 / (1 + Math.Exp(3 * (Huge - larger)));
        }

        double[] needs = Array.ConvertAll(pairs, Need);
        double total = Math.Max(needs.Sum(), 1);
        return Array.ConvertAll(needs, need => need / total);
    }

    /// <summary>Two places among the parameters, and how much larger the first must be to show as strongly in the data.</summary>
    internal readonly record struct Pair(int First, int Second, double Offset);
}
