namespace Sablefish.Bayes.Sampling.Importance;

/// <summary>Sums of numbers that are held as logarithms.</summary>
internal static class LogSums
{
    /// <summary>ln Σ exp(x), without overflow.</summary>
    public static double Total(ReadOnlySpan<double> logs)
    {
        double greatest = Moments.Range(logs).Greatest,
            sum = 0;
        if (!double.IsFinite(greatest))
            return greatest;
        foreach (double log in logs)
            sum += Math.Exp(log - greatest);
        return greatest + Math.Log(sum);
    }

    /// <summary>exp(x), scaled to sum to 1.</summary>
    public static double[] Shares(double[] logs)
    {
        double total = Total(logs);
        return Array.ConvertAll(logs, log => Math.Exp(log - total));
    }
}
