namespace Sablefish.Bayes.Models.Kernels;

/// <summary>The multivariate logistic likelihood (Schnute and Richards 1995) of a series of samples that share one sd.</summary>
internal sealed class LogisticNormal : ICompositionFit
{
    /// <param name="samples">The series.</param>
    /// <param name="expectedByClass">Expected numbers, on any scale.</param>
    /// <param name="place">Where in <paramref name="expectedByClass"/> a sample's first class is.</param>
    /// <param name="knownSd">Null takes the sd's conditional estimate.</param>
    /// <param name="countsEveryBin">False counts one fewer in each sample, whose mean is taken out of its residuals.</param>
    public LogisticNormal(
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place,
        double? knownSd,
        bool countsEveryBin = true
    )
    {
        Samples = samples;
        int count = samples.Sum(sample => sample.Bins.Count - (countsEveryBin ? 0 : 1));

        // Short rows are filled with 1 on both sides, which gives a residual of 0.
        (Var observed, Expected) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 1);
        Var residuals = Log(observed) - Log(Expected);

        // The sum of squares about each sample's own mean.
        double[] rootBins = [.. samples.Select(sample => Math.Sqrt(sample.Bins.Count))];
        Var sumOfSquares = SumOfSquares(residuals) - SumOfSquares(RowSums(residuals)[..] / rootBins);
        Fit = knownSd is double sd
            ? Likelihoods.Normal(sumOfSquares, count, sd)
            : new(0.5 * count * Log(sumOfSquares / count), Sqrt(sumOfSquares / count));
    }

    public IReadOnlyList<BinnedSample> Samples { get; }

    /// <summary>A row for each sample and a column for each of its bins, not scaled to sum to 1.</summary>
    public Var Expected { get; }

    public SeriesFit Fit { get; }

    public Var Value => Fit.Value;

    public IEnumerable<Var> Described => [Expected, Fit.Sd];
}
