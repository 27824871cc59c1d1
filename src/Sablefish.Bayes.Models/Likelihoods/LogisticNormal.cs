using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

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

    public override CompositionLikelihood Proper(ICollection<string> differences)
    {
        if (KnownSd is not null)
            return this;
        differences.Add(Invariant($"The sd of a logistic-normal is known, and is {StandIns.CompositionSd}."));
        return new LogisticNormal(threshold, poolsSmallClasses) { KnownSd = StandIns.CompositionSd };
    }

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

    // The residuals of the logarithms, less their mean in each sample.
    private readonly Var centred;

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

        centred =
            residuals
            - RowSums(residuals) / Matrices.Of(samples.Count, 1, (row, _) => samples[row].Bins.Count);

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

    public IEnumerable<Var> Described => [expected, centred, Fit.Sd];

    public void Describe(FittedWriter writer)
    {
        double sd = writer.Player.Read(Fit.Sd)[0];
        foreach ((int row, BinnedSample sample) in Samples.Index())
        {
            int bins = sample.Bins.Count;
            Span<double> numbers = writer.Player.Row(expected, row).Span[..bins];
            Span<double> residuals = writer.Player.Row(centred, row).Span[..bins];
            double observed = 0;
            double predicted = 0;
            double sumOfSquares = 0;
            for (int bin = 0; bin < bins; bin++)
            {
                observed += sample.Bins[bin].Observed;
                predicted += numbers[bin];
                sumOfSquares += residuals[bin] * residuals[bin];
            }

            // The residuals sum to 0, which takes one dimension away.
            writer.PutLogProbability(Likelihoods.LogDensityOfResiduals(sumOfSquares, bins - 1, sd));
            for (int bin = 0; bin < bins; bin++)
                writer.Put(numbers[bin] * observed / predicted, sd, residuals[bin]);
        }
    }

    public IEnumerable<double> Simulate(TapePlayer player, RandomStream random)
    {
        double sd = player.Read(Fit.Sd)[0];
        for (int row = 0; row < Samples.Count; row++)
        {
            double[] seen =
            [
                .. NumbersOf(row, player).Select(number => number * Math.Exp(sd * random.Normal())),
            ];
            double total = seen.Sum();
            foreach (double number in seen)
                yield return number / total;
        }
    }

    private double[] NumbersOf(int row, TapePlayer player) =>
        player.Row(expected, row)[..Samples[row].Bins.Count].ToArray();
}
