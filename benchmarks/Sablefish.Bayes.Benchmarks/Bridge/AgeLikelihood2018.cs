using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>
/// The 2018 model's logistic-normal, whose pool of small classes is never compared with its observation. The logarithm of the pool's
/// expected proportion enters the sample's mean residual and the count, but not the sum of squares. The small classes do enter that sum,
/// with residuals that the source never sets. Both sides must be true proportions, since their scale does not cancel.
/// </summary>
/// <param name="readsStaleMemory">Whether those residuals are what the program found in memory, or 0.</param>
internal sealed class AgeLikelihood2018(bool readsStaleMemory) : CompositionLikelihood
{
    private const double Threshold = 0.005;

    // Ages 2 to 35.
    private const int FirstClass = 1;
    private const int Classes = 34;

    public override Scatter Scatter => Scatter.LogisticNormal;

    /// <summary>Every class is a bin, and the small ones are marked as the pool's.</summary>
    public override BinnedSample Bin(CompositionSample sample, int classes)
    {
        bool IsSmall(double observed) =>
            sample.Sex == Sex.Male ? observed <= Threshold : observed < Threshold;
        return new(
            sample.Year,
            sample.Sex,
            [
                .. sample.Proportions.Select(
                    (observed, i) => new Bin([sample.FirstClass + i], observed, IsSmall(observed))
                ),
            ]
        );
    }

    public override IRecordedFit Fit(
        Recording recording,
        IReadOnlyList<BinnedSample> samples,
        Var expectedByClass,
        Func<BinnedSample, int> place
    )
    {
        // One series leaves its values to the next, so they must be fitted in the authors' order.
        Memory memory = recording.Once(typeof(Memory), () => new Memory());
        List<Var> squares = [];
        int count = 0;
        foreach (BinnedSample sample in samples)
        {
            int[] small = [.. sample.Bins.Where(bin => bin.IsPool).Select(bin => bin.Classes[0])];
            double[] isLarge = [.. sample.Bins.Select(bin => bin.IsPool ? 0.0 : 1)];
            double[] observed = [.. sample.Bins.Select(bin => bin.IsPool ? 1 : bin.Observed)];
            Var Expected(IEnumerable<int> classes) =>
                expectedByClass.Take(classes.Select(each => place(sample) + each));

            Var residuals =
                (Log(observed) - Log(Expected(sample.Bins.Select(bin => bin.Classes[0])))) * isLarge;
            int terms = sample.Bins.Count - small.Length + Math.Min(small.Length, 1);
            Var mean = (Sum(residuals) + (small.Length > 0 ? Log(Sum(Expected(small))) : 0)) / terms;
            if (readsStaleMemory)
            {
                int[] all = [.. Enumerable.Range(FirstClass, Classes)];
                residuals += memory.Found(residuals.Length) * (1 - (Var)isLarge);
                memory.Leave(
                    Expected(all) * all.Select(each => small.Contains(each) ? 0.0 : 1).ToArray(),
                    residuals,
                    mean
                );
            }

            squares.Add(SumOfSquares(residuals - mean));
            count += terms;
        }

        Var variance = Total(squares) / count;
        return new Undescribed(0.5 * count * Log(variance) + variance);
    }

    /// <summary>
    /// ADMB gives each sample four vectors, one after another from the same address: the observed proportions, the expected ones of
    /// all classes, the residuals, and those less their mean. It clears none of them, but the first cell of the last two reads as 0.
    /// </summary>
    private sealed class Memory
    {
        private Var cells = new double[4 * Classes];

        /// <summary>What lies where the residuals of a sample of this many classes go.</summary>
        public Var Found(int size) => cells.Arrange(1, size, (_, i) => i > 0 ? size + Classes + i : null);

        /// <summary>The observed proportions are left out, since they lie below any sample's residuals.</summary>
        public void Leave(Var expected, Var residuals, Var mean)
        {
            int size = residuals.Length;
            int end = 3 * size + Classes;
            Var At(int start, Var values) =>
                values.Arrange(1, cells.Length, (_, i) =>
                    i >= start && i < start + values.Length ? i - start : null
                );
            cells =
                At(size, expected)
                + At(size + Classes, residuals)
                + At(2 * size + Classes + 1, residuals[1..] - mean)
                + cells.Arrange(1, cells.Length, (_, i) => i >= end ? i : null);
        }
    }

    /// <summary>This model is neither reported nor simulated from.</summary>
    private sealed record Undescribed(Var Value) : IRecordedFit
    {
        public IEnumerable<Var> Described => [];

        public void Describe(FittedWriter writer) => throw new NotSupportedException();

        public IEnumerable<double> Simulate(TapePlayer player, RandomStream random) =>
            throw new NotSupportedException();
    }
}
