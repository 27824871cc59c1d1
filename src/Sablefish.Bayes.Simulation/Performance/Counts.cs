using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>Statistics that count simulated years, so that nothing goes wrong in silence.</summary>
internal static class Counts
{
    public const string Fits = "fits",
        RestartedFits = "restarted_fits",
        FailedFits = "failed_fits",
        CappedYears = "capped_years";

    public static Statistic[] OfFits(TrajectoryLayout layout) =>
        [
            Years(Fits, layout, ClosedLoop.FitStatus, status => !double.IsNaN(status)),
            Years(RestartedFits, layout, ClosedLoop.FitStatus, status => status == (int)FitStatus.Restarted),
            Years(FailedFits, layout, ClosedLoop.FitStatus, status => status == (int)FitStatus.Failed),
        ];

    public static Statistic OfCaps(TrajectoryLayout layout) =>
        Years(CappedYears, layout, "capped", capped => capped > 0);

    private static Statistic Years(
        string name,
        TrajectoryLayout layout,
        string series,
        Func<double, bool> counts
    )
    {
        int place = layout.SeriesAt(series);
        return new(
            name,
            ProcedureScores.AllRegions,
            Statistic.Span(layout.FirstYear, layout.LastYear),
            Reduction.Total,
            path => path[place].ToArray().Count(counts)
        );
    }
}
