using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>The multivariate logistic likelihood (Schnute and Richards 1995). It cannot take a proportion of 0.</summary>
/// <param name="threshold">A class with a smaller observed proportion is not a bin of its own.</param>
/// <param name="poolsSmallClasses">Whether those classes make one more bin, or are dropped.</param>
internal sealed class LogisticNormal(double threshold, bool poolsSmallClasses) : CompositionLikelihood
{
    public static CompositionKind Kind { get; } =
        new("logistic_normal", Slots: [], (options, _) =>
            new LogisticNormal(options.BinThreshold, options.PoolSmallClasses)
            {
                KnownSd = options.KnownSd,
                CountsEveryBin = options.CountsEveryBin,
            }
        );

    /// <summary>Null takes each series' conditional estimate.</summary>
    public double? KnownSd { get; init; }

    /// <summary>False counts one fewer in each sample, whose mean is taken out of its residuals.</summary>
    public bool CountsEveryBin { get; init; } = true;

    public override Scatter Scatter => Scatter.LogisticNormal;

    public override BinnedSample? Bin(CompositionSample sample, int classes) =>
        BinnedSample.From(sample, classes, threshold, poolsSmallClasses);

    public override IRecordedFit Fit(
        Recording recording,
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place
    ) => new LogisticNormalFit(samples, expectedByClass, place, KnownSd, CountsEveryBin);
}

/// <summary>The logistic-normal of a series of samples that share one sd.</summary>
internal sealed class LogisticNormalFit : IRecordedFit
{
    // A row for each sample and a column for each of its bins, not scaled to sum to 1.
    private readonly Var expected;

    public LogisticNormalFit(
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place,
        double? knownSd,
        bool countsEveryBin
    )
    {
        Samples = samples;
        int count = samples.Sum(sample => sample.Bins.Count - (countsEveryBin ? 0 : 1));

        // Short rows are filled with 1 on both sides, which gives a residual of 0.
        (Var observed, expected) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 1);
        Var residuals = Log(observed) - Log(expected);

        // The sum of squares about each sample's own mean.
        double[] rootBins = [.. samples.Select(sample => Math.Sqrt(sample.Bins.Count))];
        Var sumOfSquares = SumOfSquares(residuals) - SumOfSquares(RowSums(residuals)[..] / rootBins);
        Fit = knownSd is double sd
            ? Likelihoods.Normal(sumOfSquares, count, sd)
            : new(0.5 * count * Log(sumOfSquares / count), Sqrt(sumOfSquares / count));
    }

    public IReadOnlyList<BinnedSample> Samples { get; }

    public SeriesFit Fit { get; }

    public Var Value => Fit.Value;

    public IEnumerable<Var> Described => [expected, Fit.Sd];

    public void Describe(FittedWriter writer)
    {
        double sd = writer.Player.Read(Fit.Sd)[0];
        for (int row = 0; row < Samples.Count; row++)
        {
            IReadOnlyList<Bin> bins = Samples[row].Bins;
            Span<double> numbers = writer.Player.Row(expected, row).Span;
            double scale = 0;
            double total = 0;
            double meanResidual = 0;
            for (int bin = 0; bin < bins.Count; bin++)
            {
                scale += bins[bin].Observed;
                total += numbers[bin];
                meanResidual += Math.Log(bins[bin].Observed / numbers[bin]) / bins.Count;
            }

            for (int bin = 0; bin < bins.Count; bin++)
                writer.Put(
                    numbers[bin] * scale / total,
                    sd,
                    Math.Log(bins[bin].Observed / numbers[bin]) - meanResidual
                );
        }
    }
}
