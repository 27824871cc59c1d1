using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Samples of ages that may be misread in another way in each period.</summary>
internal sealed class AgeSamplesByPeriod(
    SamplingDesign sampling,
    IReadOnlyList<BinnedSample> samples,
    CompositionLikelihood likelihood,
    AgeingError error
) : Compositions("age", sampling, samples, error.Ages, likelihood)
{
    /// <summary>Rows other than the years sampled are of the future, which is read as the last sample was.</summary>
    public override Var Expect(Var seen, FleetView view, Cohorts cohorts, IReadOnlyList<Sex> sexes)
    {
        Var Read(Var numbers, int? period) =>
            Classify(numbers, cohorts, sexes, Classes.Count, (cell, place) =>
                error.Chance(period, cell, place)
            );
        if (seen.Rows != Years.Count)
            return Read(seen, error.PeriodOf(Years[^1]));

        IEnumerable<IGrouping<int?, int>> periods = Enumerable
            .Range(0, Years.Count)
            .GroupBy(row => error.PeriodOf(Years[row]));
        return Stack(periods.Select(rows => Read(seen.TakeRows(rows), rows.Key)));
    }
}
