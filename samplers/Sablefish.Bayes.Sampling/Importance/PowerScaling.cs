namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>One variable's draws in ascending order, to be reweighted many times.</summary>
internal sealed class RankedDraws
{
    public RankedDraws(ReadOnlySpan<double> draws)
    {
        (Values, Order) = (draws.ToArray(), [.. Enumerable.Range(0, draws.Length)]);
        Array.Sort(Values, Order);
    }

    public double[] Values { get; }

    /// <summary>Which draw each value is.</summary>
    public int[] Order { get; }
}

/// <summary>How far a posterior moves when one term of its density is raised to a power near 1 (Kallioinen et al. 2024).</summary>
internal sealed class PowerScaling
{
    /// <summary>The sensitivity above which a term is taken to matter.</summary>
    public const double Threshold = 0.05;

    private static readonly double[] Powers = [0.99, 1.01];
    private readonly double[][] weights;

    /// <param name="logDensity">The term at each draw: a log prior without its Jacobian, or a log-likelihood.</param>
    public PowerScaling(double[] logDensity)
    {
        double[][] ratios = Array.ConvertAll(Powers, power =>
            Array.ConvertAll(logDensity, log => (power - 1) * log)
        );
        // So near a power of 1 the raw weights serve. Smoothing is only the check on them.
        weights = Array.ConvertAll(ratios, LogSums.Shares);
        ParetoK = ratios.Max(logs => Psis.Smooth(logs).ParetoK);
    }

    public double ParetoK { get; }

    /// <summary>The distance that the variable's distribution moves, for each doubling of the power.</summary>
    /// <param name="variable">Its draws.</param>
    /// <param name="offset">Pairs each draw with the weight of one so much later, which leaves only Monte Carlo noise.</param>
    public double Sensitivity(RankedDraws variable, int offset = 0)
    {
        double Moved(double[] shares) =>
            Math.Max(
                Distance(variable, shares, offset, ascending: true),
                Distance(variable, shares, offset, ascending: false)
            );
        return Powers.Zip(weights, (power, shares) => Moved(shares) / Math.Abs(Math.Log2(power))).Average();
    }

    /// <summary>The cumulative Jensen-Shannon distance between the plain and the weighted draws.</summary>
    private static double Distance(RankedDraws variable, double[] shares, int offset, bool ascending)
    {
        int count = shares.Length,
            step = ascending ? 1 : -1;
        double weighted = 0,
            divergence = 0,
            bound = 0;
        for (int taken = 1, i = ascending ? 0 : count - 1; taken < count; taken++, i += step)
        {
            weighted += shares[(variable.Order[i] + offset) % count];
            double plain = (double)taken / count,
                sum = plain + weighted,
                gap = Math.Abs(variable.Values[i + step] - variable.Values[i]);
            divergence += gap * sum * Divergence((weighted - plain) / sum);
            bound += gap * sum;
        }
        return bound == 0 ? 0 : Math.Sqrt(divergence / bound);
    }

    /// <summary>((1 + d) log₂(1 + d) + (1 - d) log₂(1 - d)) / 2. For small d its terms cancel, so a series keeps the digits.</summary>
    private static double Divergence(double d)
    {
        double square = d * d;
        if (square < 1e-3)
            return square * (1.0 / 2 + square * (1.0 / 12 + square * (1.0 / 30 + square / 56))) / Math.Log(2);
        return square >= 1 ? 1 : ((1 + d) * Math.Log2(1 + d) + (1 - d) * Math.Log2(1 - d)) / 2;
    }
}
