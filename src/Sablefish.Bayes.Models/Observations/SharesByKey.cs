using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>
/// Samples of one sex, or of both together. The fish seen are scaled to sum to 1 and then sorted into classes by a key that is used as
/// it was read. So where the key's rows do not sum to 1, neither do the expected proportions.
/// </summary>
/// <param name="source">Either <c>age</c> or <c>length</c>.</param>
/// <param name="sampling">Which fish are sampled.</param>
/// <param name="sex">Of every sample.</param>
/// <param name="samples">In order of year.</param>
/// <param name="classes">The age or length that each class stands for.</param>
/// <param name="likelihood">Which binned them.</param>
/// <param name="key">The chance that a fish of an age and sex is recorded in a class.</param>
internal sealed class SharesByKey(
    string source,
    SamplingDesign sampling,
    Sex sex,
    IReadOnlyList<BinnedSample> samples,
    IReadOnlyList<double> classes,
    CompositionLikelihood likelihood,
    Func<int, int, double> key
) : Compositions(source, sampling, samples, classes, likelihood)
{
    public override Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes)
    {
        double[] isSampled = cohorts.Row(cell => sex == Sex.Both || (int)sex == cohorts.SexOf(cell) ? 1 : 0);
        return Classify(seen, cohorts, [sex], Classes.Count, key) * (1 / Dot(seen, isSampled));
    }
}
