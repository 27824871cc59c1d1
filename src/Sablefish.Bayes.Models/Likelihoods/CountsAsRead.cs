using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>
/// The likelihoods of counts as Alaska's assessments write them. Expected proportions are taken as they come, whatever their sum, so
/// the observations must give proportions, as <see cref="SharesByKey"/> does.
/// </summary>
/// <param name="constant">Added to proportions, so that 0 has a logarithm.</param>
/// <param name="theta">The Dirichlet-multinomial's precision. Null is a multinomial, in which n fish count as √n.</param>
internal sealed class CountsAsRead(double constant, Parameter? theta = null) : CompositionLikelihood
{
    public static CompositionKind Multinomial { get; } =
        new("multinomial", Slots: [], (options, _) => new CountsAsRead(options.LeastProportion))
        {
            CountsFish = true,
        };

    /// <summary>It has no slot, since its paper has a key and a name of its own for the precision, which it must be given.</summary>
    public static CompositionKind DirichletMultinomial { get; } =
        new("dirichlet_multinomial", Slots: [], (options, p) =>
            new CountsAsRead(options.LeastProportion, theta: p[0])
        )
        {
            CountsFish = true,
        };

    public override IEnumerable<Parameter> Parameters => theta is null ? [] : [theta];

    public override Scatter Scatter => Scatter.Counts;

    public override BinnedSample? Bin(CompositionSample sample, int classes) =>
        BinnedSample.OfCounts(sample, classes, sample.SampleSize.GetValueOrDefault());

    public override CompositionLikelihood Proper(ICollection<string> differences)
    {
        differences.Add(
            "Expected proportions are scaled to sum to 1, and no constant is added to observed ones."
        );
        if (theta is not null)
            return new DirichletMultinomial(theta, constant);
        differences.Add("A sample of n fish that counted as √n is a multinomial one of √n fish.");
        return new Multinomial(constant);
    }

    public override double CountsAs(double fish) => theta is null ? Math.Sqrt(fish) : fish;

    public override IRecordedFit Fit(
        Recording recording,
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place
    )
    {
        (Var observed, Var expected) = BinnedSample.Tabulate(samples, expectedByClass, place, fill: 0);
        Var fish = Matrices.Of(samples.Count, 1, (row, _) => samples[row].Size!.Value);
        if (theta is null)
        {
            Var sizes = Sqrt(fish);
            Var value = CountLikelihoods.Multinomial(observed, expected, sizes, constant);
            Var OfCounts(int row) => Improbability(sizes.Row(row), observed.Row(row), expected.Row(row));
            return new CountsFit(samples, value, expected, sizes, OfCounts, constant);
        }

        Var precision = recording.Value(theta);
        Var Score(Var proportions, Var predicted, Var size) =>
            CountLikelihoods.DirichletMultinomial(proportions, predicted, size, precision, constant);
        Var OfSample(int row) => Score(observed.Row(row), expected.Row(row), fish.Row(row));
        Var effectiveSizes = (1 + precision * fish) / (1 + precision);
        return new CountsFit(
            samples,
            Score(observed, expected, fish),
            expected,
            effectiveSizes,
            OfSample,
            constant
        );
    }

    /// <summary>Minus the multinomial's log probability of one sample. It differs from that sample's term by a constant.</summary>
    private Var Improbability(Var size, Var observed, Var expected)
    {
        Var counts = size * (observed + constant);
        Var arrangements = LogGamma(Sum(counts) + 1) - Sum(LogGamma(counts + 1));
        return -arrangements - Dot(counts, Log(expected + constant));
    }
}
