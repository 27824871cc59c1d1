using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Each of a sample's n fish is an independent draw: P = n! Π p^x / x!, for x fish in a class of proportion p.</summary>
/// <param name="leastProportion">Added to each expected proportion, so that one stray fish cannot rule the fit.</param>
internal sealed class Multinomial(double leastProportion) : CompositionLikelihood
{
    public static CompositionKind Kind { get; } =
        new("multinomial", Slots: [], (options, _) => new Multinomial(options.LeastProportion))
        {
            CountsFish = true,
        };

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
        // Short rows are filled out with empty bins, which hold no fish and must have a finite logarithm.
        (Var observed, Var numbers) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0);
        Var isBin = Matrices.Of(samples.Count, numbers.Columns, (row, bin) =>
            bin < samples[row].Bins.Count ? 1 : 0
        );
        Var padded = numbers / RowSums(numbers) + leastProportion * isBin;
        Var expected = padded / RowSums(padded);
        Var logExpected = Log(expected + (1 - isBin));

        Var sizes = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value);
        Var counts = sizes * observed / RowSums(observed);
        Var logArrangements = LogGamma(sizes + 1) - RowSums(LogGamma(counts + 1));
        Var bySample = -(logArrangements + RowSums(counts * logExpected));
        return new CountsFit(samples, Sum(bySample), expected, sizes, row => bySample.Row(row));
    }
}
