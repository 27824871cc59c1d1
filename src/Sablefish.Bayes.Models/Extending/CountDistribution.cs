using System.Diagnostics.CodeAnalysis;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>A distribution for the numbers of fish in the classes of one sample of ages or lengths.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Slots">Its parameters. The slot <c>phi</c> has the keys <c>age_phi</c> and <c>length_phi</c>.</param>
/// <param name="LogProbability">
/// From the fish in each class, which may be 0 or not whole, the expected proportions, which are above 0 and sum to 1, and a value
/// for each slot.
/// </param>
[Experimental(OwnParts.Experimental)]
public sealed record CountDistribution(
    string Name,
    IReadOnlyList<Slot> Slots,
    Func<double[], Var, IReadOnlyList<Var>, Var> LogProbability
)
{
    /// <summary>From a sample's size and a value for each slot, how many independent fish it counts as. This scales only its residuals.</summary>
    public Func<double, IReadOnlyList<Var>, Var> EffectiveSize { get; init; } = (size, _) => size;

    internal CompositionKind Kind =>
        new(Name, Slots, (options, parameters) => new Likelihood(this, parameters, options.LeastProportion))
        {
            CountsFish = true,
        };

    private sealed class Likelihood(
        CountDistribution distribution,
        IReadOnlyList<Parameter> parameters,
        double leastProportion
    ) : CompositionLikelihood
    {
        public override IEnumerable<Parameter> Parameters => parameters;

        public override Scatter Scatter => Scatter.Counts;

        public override BinnedSample? Bin(CompositionSample sample, int classes) =>
            BinnedSample.OfCounts(sample, classes, sample.SampleSize.GetValueOrDefault());

        public override IRecordedFit Fit(
            Recording recording,
            IReadOnlyList<BinnedSample> samples,
            Var expectedByClass,
            Func<BinnedSample, int> place
        )
        {
            Var[] values = [.. parameters.Select(recording.Value)];
            Var expected = CountLikelihoods.Proportions(samples, expectedByClass, place, leastProportion);
            Var OfSample(BinnedSample sample, int row) =>
                -distribution.LogProbability(
                    CountLikelihoods.Fish(sample),
                    expected.Row(row)[..sample.Bins.Count],
                    values
                );
            Var[] bySample = [.. samples.Select(OfSample)];
            Var sizes = Stack(
                samples.Select(sample => distribution.EffectiveSize(sample.Size!.Value, values))
            );
            return new CountsFit(samples, Total(bySample), expected, sizes, row => bySample[row]);
        }
    }
}
