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
        Var expected = CountLikelihoods.Proportions(samples, expectedByClass, place, leastProportion);
        double[][] fish = [.. samples.Select(CountLikelihoods.Fish)];
        Var counts = Matrices.Of(samples.Count, expected.Columns, (row, bin) =>
            fish[row].ElementAtOrDefault(bin)
        );
        Var logArrangements = Matrices.Of(samples.Count, 1, (row, _) =>
            LogFactorial(fish[row].Sum()) - fish[row].Sum(LogFactorial)
        );

        // A bin with no fish adds nothing, but must have a finite logarithm.
        Var isEmpty = Matrices.Of(samples.Count, expected.Columns, (row, bin) =>
            fish[row].ElementAtOrDefault(bin) > 0 ? 0 : 1
        );
        Var bySample = -(logArrangements + RowSums(counts * Log(expected + isEmpty)));
        Var sizes = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value);
        double constant = UsesStirling ? samples.Sum(CountLikelihoods.StirlingLessFactorials) : 0;
        return new CountsFit(samples, Sum(bySample) + constant, expected, sizes, row => bySample.Row(row));
    }

    private static double LogFactorial(double n) => MathNet.Numerics.SpecialFunctions.GammaLn(n + 1);
}
