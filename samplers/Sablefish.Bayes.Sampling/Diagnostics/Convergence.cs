namespace Sablefish.Bayes.Sampling;

/// <summary>What one variable's draws say of its posterior, and how far they can be trusted. A missing value is NaN.</summary>
public sealed record VariableSummary
{
    internal VariableSummary() { }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; } = double.NaN;

    /// <summary>The standard deviation.</summary>
    public double Sd { get; internal init; } = double.NaN;

    /// <summary>The median absolute deviation, scaled to equal the standard deviation of a normal.</summary>
    public double Mad { get; internal init; } = double.NaN;

    /// <summary>The 5% quantile.</summary>
    public double Q5 { get; internal init; } = double.NaN;

    /// <summary>The median.</summary>
    public double Q50 { get; internal init; } = double.NaN;

    /// <summary>The 95% quantile.</summary>
    public double Q95 { get; internal init; } = double.NaN;

    /// <summary>The larger of the rank-normalised split R-hats of the draws and of their distances from the median.</summary>
    public double Rhat { get; internal init; } = double.NaN;

    /// <summary>The split R-hat of the draws as they are.</summary>
    public double RhatBasic { get; internal init; } = double.NaN;

    /// <summary>The effective sample size of the rank-normalised draws.</summary>
    public double EssBulk { get; internal init; } = double.NaN;

    /// <summary>The smaller of the effective sample sizes of the 5% and 95% quantiles.</summary>
    public double EssTail { get; internal init; } = double.NaN;

    /// <summary>The effective sample size of the mean.</summary>
    public double EssMean { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double McseMean { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the standard deviation.</summary>
    public double McseSd { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the 5% quantile.</summary>
    public double McseQ5 { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the median.</summary>
    public double McseQ50 { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the 95% quantile.</summary>
    public double McseQ95 { get; internal init; } = double.NaN;
}

/// <summary>The diagnostics that decide convergence. A missing one is NaN.</summary>
internal readonly record struct Mixing(double Rhat, double EssBulk, double EssTail);

/// <summary>R-hat, effective sample sizes and Monte Carlo errors (Vehtari et al. 2021), as R's <c>posterior</c> 1.6 defines them.</summary>
public static class Convergence
{
    // Successive columns have one shape, so each thread keeps its buffers and normal scores.
    [ThreadStatic]
    private static ChainAnalysis? last;

    /// <summary>Summarises one variable, whose draws are sorted by chain and then by iteration.</summary>
    public static VariableSummary Summarise(ReadOnlySpan<double> draws, int chains) =>
        For(draws.Length, chains).Summarise(draws);

    internal static Mixing Check(ReadOnlySpan<double> draws, int chains) =>
        For(draws.Length, chains).Check(draws);

    internal static double[] Quantiles(
        ReadOnlySpan<double> draws,
        int chains,
        params double[] probabilities
    ) => For(draws.Length, chains).Quantiles(draws, probabilities);

    /// <summary>The Monte Carlo standard error of the draws' mean, without the cost of sorting them.</summary>
    internal static double McseOfMean(ReadOnlySpan<double> draws, int chains) =>
        Math.Sqrt(Moments.Variance(draws) / EssOfMean(draws, chains));

    internal static double EssOfMean(ReadOnlySpan<double> draws, int chains) =>
        For(draws.Length, chains).EssOfMean(draws);

    /// <summary>The energy Bayesian fraction of missing information of one chain (Betancourt 2017).</summary>
    internal static double Ebfmi(ReadOnlySpan<double> energy)
    {
        double jumps = 0;
        for (int i = 1; i < energy.Length; i++)
            jumps += (energy[i] - energy[i - 1]) * (energy[i] - energy[i - 1]);
        return jumps / (Moments.Variance(energy) * (energy.Length - 1));
    }

    private static ChainAnalysis For(int count, int chains)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(chains, 1);
        if (count % chains != 0)
            throw new ArgumentException(
                $"{count} draws do not make {chains} chains of one length.",
                nameof(chains)
            );
        if (last is null || last.Chains != chains || last.Iterations != count / chains)
            last = new ChainAnalysis(chains, count / chains);
        return last;
    }
}
