using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Each of a sample's n fish is an independent draw: P = n! Π p^x / x!, for x fish in a class of proportion p.</summary>
/// <param name="leastProportion">Added to each expected proportion, so that one stray fish cannot rule the fit.</param>
internal sealed class Multinomial(double leastProportion) : CompositionLikelihood
{
    public static CompositionKind Kind { get; } =
        new("multinomial", Slots: [], (options, _) =>
            new Multinomial(options.LeastProportion) { UsesStirling = options.UsesStirling }
        )
        {
            CountsFish = true,
        };

    /// <inheritdoc cref="DirichletMultinomial.UsesStirling"/>
    public bool UsesStirling { get; init; }

    public override Scatter Scatter => Scatter.Counts;

    public override BinnedSample? Bin(CompositionSample sample, int classes) =>
        BinnedSample.OfCounts(sample, classes, sample.SampleSize.GetValueOrDefault());

    public override CompositionLikelihood Proper(ICollection<string> differences) => this;

    public override IRecordedFit Fit(
        Recording recording,
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place
    )
    {
        double[][] fish = [.. samples.Select(CountLikelihoods.Fish)];
        Var Column(Func<double[], double> ofSample) =>
            Matrices.Of(samples.Count, 1, (row, _) => ofSample(fish[row]));

        // A proportion is (x + c Σx) / (Σx (1 + bins c)). Its two parts are taken apart, which saves passes over the largest arrays.
        Var numbers = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0).Expected;
        Var total = RowSums(numbers);
        Var padded = numbers + leastProportion * total;
        Var scale = total * Column(counts => 1 + counts.Length * leastProportion);
        Var ByBin(Func<double, double> ofCount) =>
            Matrices.Of(samples.Count, numbers.Columns, (row, bin) =>
                ofCount(fish[row].ElementAtOrDefault(bin))
            );

        // A bin with no fish adds nothing, but must have a finite logarithm.
        Var positive = leastProportion > 0 ? padded : padded + ByBin(count => count > 0 ? 0 : 1);
        Var logArrangements = Column(counts => LogFactorial(counts.Sum()) - counts.Sum(LogFactorial));
        Var bySample =
            Column(counts => counts.Sum()) * Log(scale)
            - RowSums(ByBin(count => count) * Log(positive))
            - logArrangements;
        Var expected = padded * (1 / scale);
        Var sizes = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value);
        double constant = UsesStirling ? samples.Sum(CountLikelihoods.StirlingLessFactorials) : 0;
        return new CountsFit(samples, Sum(bySample) + constant, expected, sizes, row => bySample.Row(row));
    }

    private static double LogFactorial(double n) => MathNet.Numerics.SpecialFunctions.GammaLn(n + 1);
}
