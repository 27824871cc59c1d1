using MathNet.Numerics;

namespace Sablefish.Bayes.Models;

/// <summary>
/// Negative log-likelihoods of compositions whose sample sizes are known. Proportions have a row for each sample, and a
/// small constant is added to them so that 0 has a logarithm.
/// </summary>
internal static class CountLikelihoods
{
    // By then it is the multinomial. Far beyond, rounding in ln Γ would pass for a peak of the density.
    private const double MostTheta = 1e6;

    /// <summary>The number of fish in each bin.</summary>
    public static double[] Fish(BinnedSample sample)
    {
        double total = sample.Bins.Sum(bin => bin.Observed);
        return [.. sample.Bins.Select(bin => sample.Size!.Value * bin.Observed / total)];
    }

    /// <summary>What turns the factorials in a sample's term into n Σ p ln p of its observed proportions.</summary>
    public static double StirlingLessFactorials(BinnedSample sample)
    {
        double n = sample.Size!.Value;
        double[] seen = [.. sample.Bins.Select(bin => bin.Observed).Where(share => share > 0)];
        return SpecialFunctions.GammaLn(n + 1)
            + seen.Sum(p => n * p * Math.Log(p) - SpecialFunctions.GammaLn(n * p + 1));
    }

    /// <summary>Expected proportions with the constant added, which again sum to 1. A short row is filled out with 0.</summary>
    public static Var Proportions(
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place,
        double constant
    )
    {
        Var numbers = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0).Expected;
        Var added = Matrices.Of(samples.Count, numbers.Columns, (row, bin) =>
            bin < samples[row].Bins.Count ? constant : 0
        );
        Var padded = numbers * (1 / RowSums(numbers)) + added;
        return padded * (1 / RowSums(padded));
    }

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
            precision = Min(theta, MostTheta) * sizes,
            padded = expected + constant;
        Var alpha = precision / RowSums(padded) * padded;
        Var arrangements = Sum(LogGamma(sizes + 1)) - Sum(LogGamma(counts + 1));

        // A row fills the processor's vectors, where a column would leave them nearly empty.
        Var precisions = precision[..];
        return Sum(LogGamma(sizes[..] + precisions) - LogGamma(precisions))
            - Sum(LogGamma(counts + alpha) - LogGamma(alpha))
            - arrangements;
    }
}
