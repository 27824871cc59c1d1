using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>
/// One-step-ahead quantile residuals (Trijoulet et al. 2023). The bins of a sample are taken in order, each given those before it, so
/// that under the model they are independent and standard normal, as the usual residuals of a composition are not. The
/// parameters are held at the point that was fitted.
/// </summary>
internal static class OneStepAhead
{
    // A summed probability is no more exact than this. It bounds a residual of counts at 6 sds.
    private const double LeastTail = 1e-9;

    // A class that the model rules out still has a logarithm.
    private const double LeastProportion = 1e-12;

    /// <summary>One for each observation. It is NaN for a bin that follows from those before it, as the last of a sample does.</summary>
    /// <param name="observations">In the model's order.</param>
    /// <param name="fitted">What the model says of them.</param>
    /// <param name="random">Spreads each count over its own step of the distribution (Dunn and Smyth 1996).</param>
    public static double[] Of(
        IReadOnlyList<Observation> observations,
        FittedValues fitted,
        RandomStream random
    )
    {
        double[] residuals = [.. fitted.Residual.Zip(fitted.Sd, (residual, sd) => residual / sd)];
        foreach ((int place, double df) in fitted.Df)
            residuals[place] = OfQuantile(StudentT.CDF(0, 1, df, residuals[place]));
        foreach (int[] bins in SampleBins.Of(observations))
        {
            double[] ofBins = observations[bins[0]].Scatter switch
            {
                Scatter.LogisticNormal => OfLogRatios([.. bins.Select(i => residuals[i])]),
                Scatter.Counts => OfCounts(observations, fitted, bins, random),
                _ => [.. bins.Select(i => residuals[i])],
            };
            foreach ((int bin, int place) in bins.Index())
                residuals[place] = bin < ofBins.Length ? ofBins[bin] : double.NaN;
        }
        return residuals;
    }

    private static double OfQuantile(double quantile) =>
        Normal.InvCDF(0, 1, Math.Clamp(quantile, LeastTail, 1 - LeastTail));

    /// <summary>Each bin's log ratio against the mean of those after it. These contrasts (Helmert's) are independent.</summary>
    private static double[] OfLogRatios(double[] standardised)
    {
        double[] residuals = new double[standardised.Length - 1];
        for (int bin = 0; bin < residuals.Length; bin++)
        {
            double[] later = standardised[(bin + 1)..];
            residuals[bin] = (standardised[bin] - later.Average()) / Math.Sqrt(1 + 1.0 / later.Length);
        }
        return residuals;
    }

    /// <summary>Of the fish that are left, those in the next bin are binomial, or beta-binomial in a Dirichlet-multinomial.</summary>
    private static double[] OfCounts(
        IReadOnlyList<Observation> observations,
        FittedValues fitted,
        int[] bins,
        RandomStream random
    )
    {
        if (observations[bins[0]].SampleSize is not double size)
            return [];
        double effective = SampleBins.EffectiveSize(fitted, bins);

        // The reciprocal of the Dirichlet's precision, which is 0 for a multinomial.
        double clumping =
            effective > 1 && size > effective ? (size - effective) / (size * (effective - 1)) : 0;
        double[] expected = [.. bins.Select(i => Math.Max(fitted.Expected[i], LeastProportion))];
        double total = expected.Sum();
        int[] fish = WholeFish(
            [.. bins.Select(i => observations[i].Observed)],
            (int)Math.Round(size),
            random
        );

        List<double> residuals = [];
        int left = fish.Sum();
        for (int bin = 0; bin < bins.Length - 1 && left > 0; bin++)
        {
            double here = expected[bin] / total;
            double later = expected[(bin + 1)..].Sum() / total;
            (double below, double exactly) = Chances(fish[bin], left, here, later, clumping);
            residuals.Add(OfQuantile(below + random.Uniform() * exactly));
            left -= fish[bin];
        }
        return [.. residuals];
    }

    /// <summary>Rounds up or down at random, which keeps the total and each bin's mean. Whole numbers stay as they are.</summary>
    private static int[] WholeFish(double[] proportions, int size, RandomStream random)
    {
        const double Rounding = 1e-6;
        double total = proportions.Sum();
        double sum = double.Lerp(Rounding, 1 - Rounding, random.Uniform());
        int[] fish = new int[proportions.Length];
        for (int bin = 0; bin < fish.Length; bin++)
        {
            int before = (int)sum;
            sum += size * proportions[bin] / total;
            fish[bin] = (int)sum - before;
        }
        return fish;
    }

    /// <summary>That fewer than so many of n fish are in a bin, and that exactly so many are, in Pólya's urn.</summary>
    private static (double Below, double Exactly) Chances(
        int fish,
        int n,
        double here,
        double later,
        double clumping
    )
    {
        double logChance = 0;
        for (int drawn = 0; drawn < n; drawn++)
            logChance += Math.Log((later + drawn * clumping) / (here + later + drawn * clumping));

        double below = 0;
        for (int x = 0; x < fish; x++)
        {
            below += Math.Exp(logChance);
            double arrangements = (n - x) / (x + 1.0);
            logChance += Math.Log(arrangements * (here + x * clumping) / (later + (n - x - 1) * clumping));
        }
        return (below, Math.Exp(logChance));
    }
}
