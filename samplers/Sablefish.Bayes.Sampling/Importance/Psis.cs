namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>Importance weights, as logarithms that sum to 1, and the shape of their tail, which is infinite if it could not be fitted.</summary>
internal sealed record SmoothedWeights(double[] LogWeights, double ParetoK);

/// <summary>Pareto-smoothed importance sampling (Vehtari et al. 2024), as R's <c>loo</c> 2.9 does it.</summary>
internal static class Psis
{
    private const int ShortestTail = 5;

    /// <summary>The weights of so many draws can be trusted where k is below this.</summary>
    public static double LimitOfK(int draws) => Math.Min(0.7, 1 - 1 / Math.Log10(draws));

    /// <param name="logRatios">One for each draw.</param>
    /// <param name="efficiency">Their effective sample size over their number.</param>
    public static SmoothedWeights Smooth(double[] logRatios, double efficiency = 1)
    {
        int count = logRatios.Length,
            tail = (int)Math.Ceiling(Math.Min(count / 5.0, 3 * Math.Sqrt(count / efficiency)));
        double greatest = Moments.Range(logRatios).Greatest;
        double[] logs = Array.ConvertAll(logRatios, ratio => ratio - greatest);
        double k =
            tail >= ShortestTail && double.IsFinite(greatest)
                ? SmoothTail(logs, tail)
                : double.PositiveInfinity;
        double total = LogSums.Total(logs);
        foreach (ref double log in logs.AsSpan())
            log -= total;
        return new(logs, k);
    }

    /// <summary>Replaces the largest ratios by the quantiles of a generalised Pareto distribution fitted to them.</summary>
    private static double SmoothTail(double[] logs, int tail)
    {
        double[] sorted = [.. logs];
        int[] order = [.. Enumerable.Range(0, logs.Length)];
        Array.Sort(sorted, order);
        double cutoff = Math.Exp(sorted[^(tail + 1)]);
        if (
            FitPareto(Array.ConvertAll(sorted[^tail..], log => Math.Exp(log) - cutoff))
            is not
            (double k, double scale)
        )
            return double.PositiveInfinity;

        for (int i = 0; i < tail; i++)
        {
            double logSurvival = Math.Log(1 - (i + 0.5) / tail);
            double excess = k == 0 ? -scale * logSurvival : scale * (Math.Exp(-k * logSurvival) - 1) / k;
            logs[order[logs.Length - tail + i]] = Math.Min(Math.Log(cutoff + excess), 0);
        }
        return k;
    }

    /// <summary>The estimate of Zhang and Stephens (2009) from ascending values, with k shrunk a little towards 0.5.</summary>
    private static (double K, double Scale)? FitPareto(double[] x)
    {
        int n = x.Length,
            points = 30 + (int)Math.Sqrt(n);
        double quartile = x[(int)(n / 4.0 + 0.5) - 1];
        if (!(quartile > x[0]))
            return null;

        double Shape(double theta)
        {
            double sum = 0;
            foreach (double value in x)
                sum += Math.Log(1 - theta * value);
            return sum / n;
        }

        double[] grid =
        [
            .. Enumerable
                .Range(1, points)
                .Select(j => 1 / x[^1] + (1 - Math.Sqrt(points / (j - 0.5))) / (3 * quartile)),
        ];
        double[] shares = LogSums.Shares([
            .. grid.Zip(grid.Select(Shape), (theta, k) => n * (Math.Log(-theta / k) - k - 1)),
        ]);
        double estimate = grid.Zip(shares, (theta, share) => theta * share).Sum(),
            shape = Shape(estimate),
            scale = -shape / estimate;
        return double.IsFinite(scale) ? ((n * shape + 5) / (n + 10), scale) : null;
    }
}
