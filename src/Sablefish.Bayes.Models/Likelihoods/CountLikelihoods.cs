namespace Sablefish.Bayes.Models;

/// <summary>
/// Negative log-likelihoods of compositions whose sample sizes are known. Proportions have a row for each sample, and a
/// small constant is added to them so that 0 has a logarithm.
/// </summary>
internal static class CountLikelihoods
{
    /// <summary>The sum of n (p + c) (ln(p + c) - ln(expected + c)), which is 0 at a perfect fit. The sizes n are a column.</summary>
    public static Var Multinomial(Var observed, Var expected, Var sizes, double constant)
    {
        Var counts = sizes * (observed + constant);
        return Sum(counts * Log(observed + constant)) - Sum(counts * Log(expected + constant));
    }

    /// <summary>The linear form of Thorson et al. (2017), in which the effective sample size is (1 + theta n) / (1 + theta).</summary>
    public static Var DirichletMultinomial(Var observed, Var expected, Var sizes, Var theta, Var constant)
    {
        Var counts = sizes * observed / RowSums(observed),
            precision = theta * sizes,
            padded = expected + constant;
        Var alpha = precision / RowSums(padded) * padded;
        Var arrangements = Sum(LogGamma(sizes + 1)) - Sum(LogGamma(counts + 1));
        return Sum(LogGamma(sizes + precision) - LogGamma(precision))
            - Sum(LogGamma(counts + alpha) - LogGamma(alpha))
            - arrangements;
    }
}
