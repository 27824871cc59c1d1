using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>The metrics of Kapur et al. (2024) by stock, by region and for the whole range. None is passed or failed.</summary>
internal sealed record RegionalMetrics
{
    public const string Lower = "_q05",
        Upper = "_q95";
    public const string BiomassError = "biomass_error",
        DepletionError = "depletion_error",
        TotalCatch = "catch_total_t";
    public const string Variation = "aav",
        VariationMissing = "aav_missing",
        Converged = "p_converged";

    // Scores rise with every metric, so this stands in for the variation.
    private const string Stability = "catch_stability";

    /// <summary>Shares of unfished spawning biomass.</summary>
    public double Target { get; init; } = 0.4;

    public double Limit { get; init; } = 0.25;

    /// <summary>The first projected years, over which length is averaged.</summary>
    public int LengthYears { get; init; } = 10;

    /// <summary>Catches are summed over this many of the first managed years, and of the last.</summary>
    public int CatchYears { get; init; } = 5;

    public double SmallChange { get; init; } = 0.15;

    /// <summary>Says why a projection cannot be judged, or returns null if it can.</summary>
    public string? FaultWith(TrajectoryLayout layout) =>
        Math.Max(2, CatchYears) + layout.SettledYears is var needed && layout.Years < needed
            ? Invariant($"with a catch_years of {CatchYears}, simulation.years must be at least {needed}")
            : null;

    public Scorecard Scorecard(TrajectoryLayout layout, ProcedureData history)
    {
        MetricScope[] scopes = MetricScope.AllOf(history),
            managed = [.. scopes.Where(scope => !scope.IsStock)];
        MetricScope[] stocks = [.. scopes.Except(managed)];
        List<Statistic> statistics = [];
        List<IComparison> totals = [];
        foreach (MetricScope scope in scopes)
        {
            Metric[] biology = OfBiology(layout, scope),
                catches = scope.IsStock ? [] : OfCatches(layout, history, scope);
            statistics.AddRange(biology.Concat(catches).SelectMany(metric => metric.WithPercentiles(scope)));
            Metric[] scored = scope.IsStock
                ? biology
                : [.. catches.Select(metric => metric.Column.Name == Variation ? Inverted(metric) : metric)];
            statistics.AddRange(
                scored
                    .Except(biology.Concat(catches))
                    .Select(metric => metric.Statistic(scope, "", Reduction.Median))
            );
            statistics.AddRange(
                scored.Select(metric => metric.Statistic(scope, TotalScore.Greatest, Reduction.Greatest))
            );
            totals.Add(
                new TotalScore(scope.Name, Span(layout, ..), [.. scored.Select(metric => metric.Column.Name)])
            );
            if (scope.IsStock)
                continue;

            Statistic variation = catches
                .Single(metric => metric.Column.Name == Variation)
                .Statistic(scope, "", Reduction.Total);
            statistics.Add(
                variation with
                {
                    Name = VariationMissing,
                    Measure = path => double.IsNaN(variation.Measure(path)) ? 1 : 0,
                }
            );
            statistics.AddRange(
                OfErrors(layout, history, scope, Managed(layout))
                    .SelectMany(metric => metric.WithPercentiles(scope))
            );
            for (int t = layout.SettledYears; t < layout.Years; t++)
                statistics.AddRange(
                    OfErrors(layout, history, scope, t..(t + 1))
                        .Select(metric => metric.Statistic(scope, "", Reduction.Median))
                );
        }
        statistics.Add(ShareConverged(layout));

        static PerformanceColumn[] Columns(Metric[] metrics) => [.. metrics.Select(metric => metric.Column)];
        static string[] Names(MetricScope[] some) => [.. some.Select(scope => scope.Name)];
        PerformanceColumn[] ofBiology = Columns(OfBiology(layout, scopes[^1])),
            ofCatches = Columns(OfCatches(layout, history, scopes[^1]));
        PerformanceColumn total = new(TotalScore.Name, "Total score", 2),
            yield = ofCatches.Single(column => column.Name == TotalCatch);
        return new(
            statistics,
            [],
            [.. ofBiology[..2], yield, ofCatches.Single(column => column.Name == Variation)],
            new(yield, [])
        )
        {
            Comparisons = totals,
            ByScope =
            [
                new("stocks", "Spawning biomass and length by stock", Names(stocks), [.. ofBiology, total]),
                new("catches", "Catch by region", Names(managed), [.. ofCatches, total]),
                new(
                    "regions",
                    "Spawning biomass, length and estimation error by region",
                    Names(managed),
                    [.. ofBiology, .. Columns(OfErrors(layout, history, scopes[^1], Managed(layout)))]
                ),
            ],
            Enveloped =
            [
                ClosedLoop.SpawningBiomass,
                .. scopes.Select(scope => scope.Series(MetricScope.Depletion)),
                .. managed.Select(scope => scope.Series(ClosedLoop.Landings)),
            ],
        };
    }

    private static Range Managed(TrajectoryLayout layout) => layout.SettledYears..;

    private static string Span(TrajectoryLayout layout, Range years) =>
        Statistic.Span(
            layout.FirstYear + years.Start.GetOffset(layout.Years),
            layout.FirstYear + years.End.GetOffset(layout.Years) - 1
        );

    private static string Percent(double share) => Invariant($"{100 * share:0.###}");

    private static Metric Inverted(Metric variation) =>
        new(variation.Column with { Name = Stability }, path => Math.Max(0, 1 - variation.Measure(path)));

    private static Statistic ShareConverged(TrajectoryLayout layout)
    {
        int place = layout.SeriesAt(ClosedLoop.FitStatus);
        return new(
            Converged,
            ProcedureScores.AllRegions,
            Span(layout, Managed(layout)),
            Reduction.Mean,
            path =>
                path[place]
                    .ToArray()
                    .Where(double.IsFinite)
                    .Select(status => status == (int)FitStatus.Failed ? 0.0 : 1)
                    .DefaultIfEmpty(double.NaN)
                    .Average()
        );
    }

    // Each is (estimate - truth) / truth. Over several years, a replicate has the median of those in which the fit did not fail.
    private static Metric[] OfErrors(
        TrajectoryLayout layout,
        ProcedureData history,
        MetricScope scope,
        Range years
    )
    {
        int[] Places(string series) =>
            [
                .. scope.Regions.Select(m =>
                    layout.SeriesAt(ClosedLoop.SeriesOf(history, history.Regions[m], series))
                ),
            ];
        (int[] biomass, int[] unfished) = (
            Places(ClosedLoop.EstimatedBiomass),
            Places(ClosedLoop.EstimatedB0)
        );
        int spawning = layout.SeriesAt(scope.Series(ClosedLoop.SpawningBiomass));
        int depletion = layout.SeriesAt(scope.Series(MetricScope.Depletion));
        (int first, int count) = years.GetOffsetAndLength(layout.Years);
        static double Sum(Trajectory path, int[] places, int t) => places.Sum(place => path[place][t]);
        Metric Of(string name, string heading, Func<Trajectory, int, double> ratio) =>
            new(new(name, heading, 2) { Window = Span(layout, years) }, path =>
                Enumerable.Range(first, count).Select(t => ratio(path, t) - 1).Where(double.IsFinite).Median()
            );
        return
        [
            Of(BiomassError, "Error of biomass", (path, t) => Sum(path, biomass, t) / path[spawning][t]),
            Of(DepletionError, "Error of depletion", (path, t) =>
                Sum(path, biomass, t) / Sum(path, unfished, t) / path[depletion][t]
            ),
        ];
    }

    private Metric[] OfBiology(TrajectoryLayout layout, MetricScope scope)
    {
        int depletion = layout.SeriesAt(scope.Series(MetricScope.Depletion)),
            years = Math.Min(LengthYears, layout.Years);
        int numbers = layout.SeriesAt(scope.Series(MetricScope.Numbers)),
            length = layout.SeriesAt(scope.Series(MetricScope.MeanLength));
        Metric Above(double level) =>
            new(
                new($"p_above_{Percent(level)}", $"Years above {Percent(level)}% of S0", 2)
                {
                    Window = Span(layout, ..),
                },
                path => path[depletion].ToArray().Average(each => each > level ? 1.0 : 0)
            );
        return
        [
            Above(Target),
            Above(Limit),
            new(new(MetricScope.MeanLength, "Mean length (cm)", 1) { Window = Span(layout, ..years) }, path =>
                Enumerable.Range(0, years).Sum(t => path[numbers][t] * path[length][t])
                / path[numbers][..years].ToArray().Sum()
            ),
        ];
    }

    private Metric[] OfCatches(TrajectoryLayout layout, ProcedureData history, MetricScope scope)
    {
        int place = layout.SeriesAt(scope.Series(ClosedLoop.Landings));
        double least = Enumerable
            .Range(0, history.RealYears)
            .Select(t => scope.Regions.Sum(m => history.Landings(m)[t]))
            .Where(tonnes => tonnes > 0)
            .DefaultIfEmpty(0)
            .Min();
        (Range all, Range early, Range late) = (
            Managed(layout),
            layout.SettledYears..(layout.SettledYears + CatchYears),
            ^CatchYears..
        );
        Metric Of(string name, string heading, int decimals, Range years, Func<double[], double> measure) =>
            new(new(name, heading, decimals) { Window = Span(layout, years) }, path =>
                measure(path[place][years].ToArray())
            );
        Metric Summed(string name, Range years) =>
            Of(name, $"Catch {Span(layout, years)} (t)", 0, years, Enumerable.Sum);
        return
        [
            Summed(Invariant($"catch_first{CatchYears}_t"), early),
            Summed(Invariant($"catch_last{CatchYears}_t"), late),
            Of(TotalCatch, "Total catch (t)", 0, all, Enumerable.Sum),
            Of(Variation, "AAV", 2, all, CatchMetrics.Variation),
            Of(
                $"p_change_below_{Percent(SmallChange)}",
                $"Changes within {Percent(SmallChange)}%",
                2,
                all,
                catches => CatchMetrics.ShareOfSmallChanges(catches, SmallChange)
            ),
            Of("trend_positive", "Rising", 0, all, catches => CatchMetrics.Rises(catches) ? 1 : 0),
            Of("above_historical_min", "Above the least catch", 0, all, catches =>
                CatchMetrics.IsMostlyAbove(catches, least) ? 1 : 0
            ),
        ];
    }

    private sealed record Metric(PerformanceColumn Column, Func<Trajectory, double> Measure)
    {
        public Statistic Statistic(MetricScope scope, string suffix, Reduction reduction) =>
            new(Column.Name + suffix, scope.Name, Column.Window!, reduction, Measure);

        public Statistic[] WithPercentiles(MetricScope scope) =>
            [
                Statistic(scope, "", Reduction.Median),
                Statistic(scope, Lower, Reduction.Q05),
                Statistic(scope, Upper, Reduction.Q95),
            ];
    }
}
