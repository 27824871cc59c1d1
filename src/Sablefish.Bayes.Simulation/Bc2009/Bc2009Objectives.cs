using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Bc2009;

/// <summary>The statistics of Cox et al. (2009), and how they choose a procedure. Years count from 1, the first projected.</summary>
internal sealed record Bc2009Objectives
{
    private const string Catch = "mean_catch_t",
        Variation = "aav_percent",
        Depletion = "mean_depletion",
        Conserved = "p_cons";

    /// <summary>Each ends two windows: one from the end before, and one from year 1.</summary>
    public IReadOnlyList<int> WindowEnds { get; init; } = [5, 10, 20, 40];

    /// <summary>Objective 1: the share of B0 to stay above.</summary>
    public double Limit { get; init; } = Bc2009Parts.ConservationLimit;

    public double LimitProbability { get; init; } = 0.9;

    public (int First, int Last) ConservationYears { get; init; } = (21, 40);

    /// <summary>Objective 2.</summary>
    public double MaxVariationPercent { get; init; } = 15;

    /// <summary>The years of objective 2, and of the catch that decides.</summary>
    public (int First, int Last) CatchYears { get; init; } = (11, 20);

    /// <summary>Says why a projection cannot be judged, or returns null if it can.</summary>
    public string? FaultWith(int years) =>
        Math.Max(WindowEnds.Max(), Math.Max(ConservationYears.Last, CatchYears.Last)) > years
            ? Invariant(
                $"window_ends, conservation_years and catch_years cannot go beyond the {years} years projected"
            )
            : null;

    public Scorecard Scorecard(TrajectoryLayout layout, string cpueFleet)
    {
        Window Of((int First, int Last) years) =>
            new(
                Statistic.Span(layout.FirstYear + years.First - 1, layout.FirstYear + years.Last - 1),
                years.First,
                years.Last
            );
        IEnumerable<(int, int)> successive = WindowEnds
            .Prepend(0)
            .Zip(WindowEnds, (before, end) => (before + 1, end));
        IEnumerable<(int, int)> cumulative = WindowEnds.Select(end => (1, end));
        Window[] windows =
        [
            .. successive
                .Concat(cumulative)
                .Append(ConservationYears)
                .Append(CatchYears)
                .Distinct()
                .Select(Of),
        ];
        (PerformanceColumn Column, Func<Trajectory, Range, double> Measure)[] measures = Measures(
            layout,
            cpueFleet
        );
        List<Statistic> statistics =
        [
            .. windows.SelectMany(
                _ => measures,
                (window, each) =>
                    new Statistic(
                        each.Column.Name,
                        ProcedureScores.AllRegions,
                        window.Years,
                        Reduction.Median,
                        path => each.Measure(path, (window.First - 1)..window.Last)
                    )
            ),
        ];

        (string late, string middle) = (Of(ConservationYears).Years, Of(CatchYears).Years);
        int conserved = statistics.FindIndex(each => (each.Name, each.Window) == (Conserved, late));
        int variation = statistics.FindIndex(each => (each.Name, each.Window) == (Variation, middle));
        string conservation = Invariant(
            $"In every scenario, spawning biomass is above {Limit} B0 in {100 * LimitProbability:0.#}% of the years {late}."
        );
        string stability = Invariant(
            $"The catch varies by at most {MaxVariationPercent}% a year over {middle}, in the mean of the scenarios."
        );
        Objective[] objectives =
        [
            new("objective1", conservation, late, values => values[conserved] - LimitProbability)
            {
                InEveryModel = true,
            },
            new("objective2", stability, middle, values => MaxVariationPercent - values[variation]),
        ];

        PerformanceColumn In(string window, string name) =>
            measures
                .Select(each => each.Column)
                .Where(column => column.Name == name)
                .Select(column => column with { Heading = $"{column.Heading}, {window}", Window = window })
                .Single();
        PerformanceColumn[] table =
        [
            new(
                "objective1" + ProcedureScores.Met,
                "1: conservation margin",
                2,
                "objective1" + ProcedureScores.Margin
            ),
            new("objective2" + ProcedureScores.Met, $"2: AAV (%), {middle}", 1, Variation)
            {
                Window = middle,
            },
            In(middle, Catch),
            In(late, Catch),
            In(late, Depletion),
            In(late, Conserved),
        ];
        Ranking[] rankings =
        [
            new("rank_catch", Catch, HighestFirst: true),
            new("rank_aav", Variation, HighestFirst: false),
            new("rank_depletion", Depletion, HighestFirst: true),
        ];
        IEnumerable<PerformanceColumn> ranks = rankings.Select(rank => new PerformanceColumn(
            rank.Name,
            rank.Name.Replace('_', ' '),
            1
        ));
        return new(
            statistics,
            objectives,
            table,
            new(
                In(middle, Catch),
                [new(In(late, Conserved), Required: null), new(In(middle, Conserved), Required: null)]
            )
        )
        {
            Comparisons = rankings,
            Chooses = true,
            ByWindow = new(windows, [.. measures.Select(each => each.Column), .. ranks]),
        };
    }

    private static double Mean(ReadOnlySpan<double> values) => ArrayStatistics.Mean(values.ToArray());

    // Only the changes inside the window count.
    private static double AnnualVariation(ReadOnlySpan<double> landings)
    {
        double change = 0;
        for (int t = 1; t < landings.Length; t++)
            change += Math.Abs(landings[t] - landings[t - 1]);
        return change > 0 ? 100 * change / (landings.Length - 1) / Mean(landings) : 0;
    }

    private (PerformanceColumn, Func<Trajectory, Range, double>)[] Measures(
        TrajectoryLayout layout,
        string cpueFleet
    )
    {
        int c = layout.SeriesAt(ClosedLoop.Landings),
            d = layout.SeriesAt(Bc2009OperatingModel.Depletion);
        int cpue = layout.SeriesAt(Bc2009OperatingModel.Cpue);
        return
        [
            (new(Catch, "Mean catch (t)", 0), (path, years) => Mean(path[c][years])),
            (new(Variation, "AAV (%)", 1), (path, years) => AnnualVariation(path[c][years])),
            (new(Depletion, "Mean B/B0", 3), (path, years) => Mean(path[d][years])),
            (new("final_depletion", "Final B/B0", 3), (path, years) => path[d][years][^1]),
            (new("catch_5pct_t", "5th percentile of catch (t)", 0), (path, years) =>
                path[c][years].ToArray().QuantileCustom(0.05, QuantileDefinition.R7)
            ),
            (new($"mean_{cpueFleet}_cpue", $"Mean {cpueFleet} CPUE", 1), (path, years) =>
                Mean(path[cpue][years])
            ),
            (new(Conserved, Invariant($"P(B > {Limit} B0)"), 2), (path, years) =>
                path[d][years].ToArray().Average(depletion => depletion > Limit ? 1.0 : 0)
            ),
        ];
    }
}
