using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>The state of the stock after some years of each of some constant catches.</summary>
/// <param name="Catches">Tonnes a year.</param>
/// <param name="Years">How many years of them have been fished. Biomass is that at the start of the next.</param>
/// <param name="Levels">Shares of each replicate's own Bmsy.</param>
internal sealed record DecisionTable(
    IReadOnlyList<double> Catches,
    IReadOnlyList<int> Years,
    IReadOnlyList<double> Levels
)
{
    private const string Capped = "capped";

    public Candidate[] Candidates() =>
        [
            .. Catches.Select(tonnes => new Candidate(Invariant($"catch{tonnes}"), _ => new ConstantCatch(
                tonnes
            ))),
        ];

    public Statistic[] Statistics(TrajectoryLayout layout) =>
        [
            .. Windows(layout)
                .SelectMany(
                    _ => Measures(layout),
                    (window, each) =>
                        new Statistic(
                            each.Column.Name,
                            ProcedureScores.AllRegions,
                            window.Years,
                            each.Reduction,
                            path => each.At(path, layout.SettledYears + window.Last)
                        )
                ),
        ];

    public WindowTable Table(TrajectoryLayout layout) =>
        new([.. Windows(layout)], [.. Measures(layout).Select(each => each.Column)]);

    private IEnumerable<Window> Windows(TrajectoryLayout layout) =>
        Years.Select(years => new Window(
            Invariant($"{layout.FirstYear + layout.SettledYears + years}"),
            1,
            years
        ));

    private IEnumerable<(
        PerformanceColumn Column,
        Reduction Reduction,
        Func<Trajectory, int, double> At
    )> Measures(TrajectoryLayout layout)
    {
        int b = layout.SeriesAt(ClosedLoop.SpawningBiomass),
            start = layout.SettledYears,
            first = layout.FirstYear + start;
        yield return (new("median_biomass_t", "B (t)", 0), Reduction.Median, (path, t) => path[b][t]);
        if (Benchmark.Of(layout) is { Biomass: string name } benchmark)
        {
            int bmsy = layout.ConstantAt(benchmark.Constant);
            yield return (new("median_status", $"B/{name}", 2), Reduction.Median, (path, t) =>
                path[b][t] / path.Constants[bmsy]
            );
            foreach (double level in Levels)
            {
                yield return (
                    new(Invariant($"p_above_{level}{name}"), Invariant($"P(B > {level} {name})"), 2),
                    Reduction.Mean,
                    (path, t) => path[b][t] > level * path.Constants[bmsy] ? 1 : 0
                );
            }
        }
        yield return (
            new(Invariant($"p_below_B{first}"), Invariant($"P(B < B{first})"), 2),
            Reduction.Mean,
            (path, t) => path[b][t] < path[b][start] ? 1 : 0
        );
        if (!layout.Series.Contains(Capped))
            yield break;
        int capped = layout.SeriesAt(Capped);
        yield return (new("p_catch_taken", "P(catch taken)", 2), Reduction.Mean, (path, t) =>
            path[capped][start..t].ContainsAnyExcept(0) ? 0 : 1
        );
    }

    /// <summary>Regions share it as they did the landings of the last real year that had any, and equally if none had.</summary>
    private sealed class ConstantCatch(double tonnes) : IProcedure
    {
        private double[]? shares;

        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            shares ??= Enumerable
                .Range(0, data.Years)
                .Select(year => data.Regions.Select((_, region) => data.Landings(region)[year]).ToArray())
                .LastOrDefault(year => year.Sum() > 0, [.. data.Regions.Select(_ => 1.0)]);
            for (int region = 0; region < limits.Length; region++)
                limits[region] = tonnes * (shares[region] / shares.Sum());
        }
    }
}
