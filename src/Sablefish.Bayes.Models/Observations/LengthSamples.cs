using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Samples of lengths.</summary>
/// <param name="sampling">Which fish are sampled.</param>
/// <param name="samples">In order of year.</param>
/// <param name="bins">The midpoint of each, in cm.</param>
/// <param name="likelihood">Which binned them.</param>
/// <param name="lengths">The fish's.</param>
internal sealed class LengthSamples(
    SamplingDesign sampling,
    IReadOnlyList<BinnedSample> samples,
    IReadOnlyList<double> bins,
    CompositionLikelihood likelihood,
    LengthAtAge lengths
) : Compositions("length", sampling, samples, bins, likelihood)
{
    /// <summary>
    /// The bin that holds each step of a finer grid, or -1 for none. A fleet then selects among the lengths of each age. If null, the
    /// steps are the bins, and each age is seen with the lengths that it has in the stock.
    /// </summary>
    public Func<int, int>? BinOfStep { get; init; }

    public override Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes)
    {
        int steps = lengths.Midpoints.Length;
        Var ByStep(Var numbers) =>
            Classify(numbers, cohorts, sexes, steps, (cell, step) => lengths.Key[cell][step]);
        if (BinOfStep is null)
            return ByStep(seen);

        Var selected = view.SelectivityAtLength is Var curve
            ? ByStep(Sampling.Present(view))
                * curve.Arrange(curve.Rows, sexes.Count * steps, (row, column) =>
                    row * steps + column % steps
                )
            : ByStep(seen);
        int count = Classes.Count;
        bool Holds(int column, int step) =>
            column / count == step / steps && column % count == BinOfStep(step % steps);
        return Multiply(
            selected,
            Matrices.Of(selected.Columns, sexes.Count * count, (step, column) => Holds(column, step) ? 1 : 0)
        );
    }
}
