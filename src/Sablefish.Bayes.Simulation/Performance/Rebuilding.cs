using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>The first year in which spawning biomass is at a target with some probability.</summary>
/// <param name="Target">A share of each draw's own Bmsy, or of its proxy.</param>
/// <param name="Probability">The share of the replicates that must be at or above it.</param>
internal sealed record Rebuilding(double Target, double Probability)
{
    private const string Name = "rebuilding_year";

    /// <summary>Adds that year, which is NaN if the projection has none, and each year's probability.</summary>
    public Scorecard AddTo(Scorecard scorecard, TrajectoryLayout layout)
    {
        Benchmark benchmark = Benchmark.Of(layout)!;
        int b = layout.SeriesAt(ClosedLoop.SpawningBiomass);
        int bmsy = layout.ConstantAt(benchmark.Constant);
        Statistic In(int t) =>
            new(
                "p_rebuilt",
                ProcedureScores.AllRegions,
                Invariant($"{layout.FirstYear + t}"),
                Reduction.Mean,
                path => path[b][t] >= Target * path.Constants[bmsy] ? 1 : 0
            );

        int start = scorecard.Statistics.Count;
        double FirstYear(double[] summaries) =>
            Array.FindIndex(summaries, start, layout.Years, share => Objective.IsMet(share - Probability))
                is >= 0
                    and int place
                ? layout.FirstYear + place - start
                : double.NaN;

        string window = Statistic.Span(layout.FirstYear, layout.LastYear);
        Statistic year = new(Name, ProcedureScores.AllRegions, window, Reduction.Mean, _ => 0)
        {
            FromSummaries = FirstYear,
        };
        PerformanceColumn column = new(
            Name,
            Invariant($"Year of P(B ≥ {Target} {benchmark.Biomass}) ≥ {Probability}"),
            0
        );
        return scorecard.With([.. Enumerable.Range(0, layout.Years).Select(In), year]) with
        {
            Table = [.. scorecard.Table, column],
        };
    }
}
