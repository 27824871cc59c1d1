using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Samples of ages, which may be misread.</summary>
/// <param name="sampling">Which fish are sampled.</param>
/// <param name="samples">In order of year.</param>
/// <param name="ages">The age of each class.</param>
/// <param name="likelihood">Which binned them.</param>
/// <param name="chance">That a fish of an age and sex reaches the sample and is read as of a class.</param>
internal sealed class AgeSamples(
    SamplingDesign sampling,
    IReadOnlyList<BinnedSample> samples,
    IReadOnlyList<double> ages,
    CompositionLikelihood likelihood,
    Func<int, int, double> chance
) : Compositions("age", sampling, samples, ages, likelihood)
{
    public override Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes) =>
        Classify(seen, cohorts, sexes, Classes.Count, chance);
}
