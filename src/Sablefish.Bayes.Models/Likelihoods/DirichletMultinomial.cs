using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>The Dirichlet-multinomial, in the linear form of Thorson et al. (2017): n fish count as (1 + θ n) / (1 + θ) independent ones.</summary>
/// <param name="theta">The precision for each fish.</param>
/// <param name="leastProportion">Added to each expected proportion, so that one stray fish cannot rule the fit.</param>
internal sealed class DirichletMultinomial(Parameter theta, double leastProportion) : CompositionLikelihood
{
    // Gives a finite value to the empty bins that fill out short rows, where it cancels.
    private const double Filler = 1e-10;

    /// <summary>Wide: the effective share of a sample, θ / (1 + θ), may be anything from a few percent to nearly all.</summary>
    public static Prior UsualTheta { get; } = new LogNormalPrior(1, 2);

    public static CompositionKind Kind { get; } =
        new(
            "dirichlet_multinomial",
            [
                new("theta", "Dirichlet-multinomial precision for each fish", ParameterRange.Positive)
                {
                    Default = UsualTheta,
                },
            ],
            (options, p) =>
                new DirichletMultinomial(theta: p[0], options.LeastProportion)
                {
                    UsesStirling = options.UsesStirling,
                    IsPerSample = options.ThetaIsPerSample,
                }
        )
        {
            CountsFish = true,
        };

    /// <summary>Whether the term's constant is n Σ p ln p of the observed proportions, in place of the factorials that it approximates.</summary>
    public bool UsesStirling { get; init; }

    /// <summary>Whether θ is the precision of a whole sample, whatever its size: their saturating form.</summary>
    public bool IsPerSample { get; init; }

    public override IEnumerable<Parameter> Parameters => [theta];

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
        (Var observed, Var numbers) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0);
        Var Least(double filler) =>
            Matrices.Of(samples.Count, numbers.Columns, (row, bin) =>
                bin < samples[row].Bins.Count ? leastProportion : filler
            );
        Var sizes = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value);
        Var precision = IsPerSample ? recording.Value(theta) / sizes : recording.Value(theta);
        Var expected = numbers * (1 / RowSums(numbers));
        Var least = Least(Filler);
        Var value = CountLikelihoods.DirichletMultinomial(observed, expected, sizes, precision, least);

        if (UsesStirling)
            value += samples.Sum(CountLikelihoods.StirlingLessFactorials);

        Var padded = expected + Least(0);
        Var OfSample(int row) =>
            CountLikelihoods.DirichletMultinomial(
                observed.Row(row),
                expected.Row(row),
                samples[row].Size!.Value,
                IsPerSample ? precision.Row(row) : precision,
                least.Row(row)
            );
        return new CountsFit(
            samples,
            value,
            padded * (1 / RowSums(padded)),
            (1 + precision * sizes) / (1 + precision),
            OfSample
        );
    }
}
