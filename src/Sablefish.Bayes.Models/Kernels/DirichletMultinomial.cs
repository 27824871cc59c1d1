namespace Sablefish.Bayes.Models.Kernels;

/// <summary>The Dirichlet-multinomial likelihood of a series of samples whose sizes are known.</summary>
internal sealed class DirichletMultinomial : ICompositionFit
{
    // Gives a finite value to the empty bins that fill out short rows, where it cancels.
    private const double Filler = 1e-10;

    private readonly Lazy<(Var Sd, Var LogProbability)> description;

    /// <param name="samples">The series.</param>
    /// <param name="expectedByClass">Expected numbers, on any scale.</param>
    /// <param name="place">Where in <paramref name="expectedByClass"/> a sample's first class is.</param>
    /// <param name="theta">The precision for each fish.</param>
    /// <param name="leastProportion">Added to each expected proportion.</param>
    public DirichletMultinomial(
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place,
        Var theta,
        double leastProportion
    )
    {
        Samples = samples;
        (Var observed, Var numbers) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0);
        Var sizes = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value),
            expected = numbers * (1 / RowSums(numbers));
        Var Least(double filler) =>
            Matrices.Of(samples.Count, numbers.Columns, (row, bin) =>
                bin < samples[row].Bins.Count ? leastProportion : filler
            );
        Var least = Least(Filler);
        Var padded = expected + Least(0);
        Expected = padded * (1 / RowSums(padded));
        Value = CountLikelihoods.DirichletMultinomial(observed, expected, sizes, theta, least);

        Var LogProbabilityOf(int row) =>
            -CountLikelihoods.DirichletMultinomial(
                observed.Row(row),
                expected.Row(row),
                samples[row].Size!.Value,
                theta,
                least.Row(row)
            );
        description = new(() =>
            (
                Sqrt((Expected + Filler) * (1 - Expected + Filler) * ((1 + theta) / (1 + theta * sizes))),
                Stack(Enumerable.Range(0, samples.Count).Select(LogProbabilityOf))
            )
        );
    }

    public IReadOnlyList<BinnedSample> Samples { get; }

    /// <summary>Proportions, with a row for each sample and a column for each of its bins; so too the sds.</summary>
    public Var Expected { get; }

    public Var Sd => description.Value.Sd;

    /// <summary>Of each sample's counts.</summary>
    public Var LogProbability => description.Value.LogProbability;

    public Var Value { get; }

    public IEnumerable<Var> Described => [Expected, Sd, LogProbability];
}
