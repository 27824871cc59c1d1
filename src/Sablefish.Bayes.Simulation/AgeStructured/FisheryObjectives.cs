using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using static System.FormattableString;
using static Sablefish.Bayes.Simulation.Performance.Statistic;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>
/// Five objectives of a fishery, after those of BC Sablefish (Johnson et al. 2025, Table 4). Levels of biomass are shares of each
/// draw's own Bmsy, or of its proxy.
/// </summary>
internal sealed record FisheryObjectives
{
    // Places in the list of statistics.
    private const int AboveLimit = 0,
        Decline = 1,
        FirstStatus = 2,
        AtTarget = 3;

    /// <summary>Objective 1: the limit reference point.</summary>
    public double Limit { get; init; } = 0.4;

    public double LimitProbability { get; init; } = 0.95;

    /// <summary>The upper stock reference. Below it objective 2 applies, and it is the target of objective 3.</summary>
    public double UpperReference { get; init; } = 0.8;

    /// <summary>Objective 2: a decline is judged between the first and last of this many years.</summary>
    public int DeclineYears { get; init; } = 10;

    /// <summary>The probability of decline tolerated at the limit reference point.</summary>
    public double DeclineAtLimit { get; init; } = 0.05;

    public double DeclineAtUpper { get; init; } = 0.5;

    /// <summary>Objective 3: the year in which the target is to be met. Null is 30 years after the first.</summary>
    public int? TargetYear { get; init; }

    public double TargetProbability { get; init; } = 0.5;

    /// <summary>Objective 4: the least yearly landings on which the fishery is viable. Null leaves it out.</summary>
    public double? ViableTonnes { get; init; }

    /// <summary>Objective 5: the mean catch is that of this many years.</summary>
    public int CatchYears { get; init; } = 10;

    /// <summary>Null asks for no year of rebuilding.</summary>
    public Rebuilding? Rebuilding { get; init; }

    public int TargetYearFrom(int firstYear) => TargetYear ?? firstYear + 30;

    /// <summary>Says why a projection cannot be judged, or returns null if it can.</summary>
    public string? FaultWith(int firstYear, int years)
    {
        int target = TargetYearFrom(firstYear),
            last = firstYear + years - 1;
        if (target < firstYear || target > last)
            return Invariant($"target_year {target} lies outside the projection, {firstYear}-{last}");
        return Math.Max(DeclineYears, CatchYears) > years
            ? Invariant($"decline_years and catch_years cannot exceed the {years} projected")
            : null;
    }

    /// <summary>The statistics of the paper's Table 8. The first year's change in catch is from <paramref name="lastLandings"/>.</summary>
    public Scorecard Scorecard(TrajectoryLayout layout, double lastLandings)
    {
        Benchmark benchmark = Benchmark.Of(layout)!;
        int b = layout.SeriesAt(ClosedLoop.SpawningBiomass);
        int c = layout.SeriesAt(ClosedLoop.Landings);
        int bmsy = layout.ConstantAt(benchmark.Constant);
        int first = layout.FirstYear;
        int last = layout.LastYear;
        int target = TargetYearFrom(first);
        string all = Span(first, last);
        string decline = Span(first, first + DeclineYears - 1);
        string early = Span(first, first + CatchYears - 1);
        double least = ViableTonnes ?? 0;
        string viable = Invariant($"p_catch_above_{least}t");
        string firstCatch = Invariant($"catch_{first}_t"),
            final = Invariant($"B{last}_kt");

        Statistic[] statistics =
        [
            Mean("p_above_limit", all, path => ShareAbove(path[b], Limit * path.Constants[bmsy])),
            Mean("p_decline", decline, path => path[b][DeclineYears - 1] < path[b][0] ? 1 : 0),
            Median(Invariant($"status_{first}"), Span(first, first), path =>
                path[b][0] / path.Constants[bmsy]
            ),
            Mean("p_at_target", Span(target, target), path =>
                path[b][target - first] >= Target(path[b][0], path.Constants[bmsy]) ? 1 : 0
            ),
            Mean(viable, all, path => ShareAbove(path[c], least)),
            Median("mean_catch_t", early, path => MeanBelow(path[c][..CatchYears], double.PositiveInfinity)),
            Median("aav_percent", all, path => AnnualVariation(path[c], lastLandings)),
            Median(firstCatch, Span(first, first), path => path[c][0]),
            Median("mean_unviable_catch_t", all, path => MeanBelow(path[c], least)),
            Median(final, Span(last, last), path => path[b][^1] / 1000),
            new("unviable_replicates", ProcedureScores.AllRegions, all, Reduction.Total, path =>
                double.IsNaN(MeanBelow(path[c], least)) ? 0 : 1
            ),
        ];
        Objective[] objectives =
        [
            new(
                "objective1",
                Invariant(
                    $"Spawning biomass is above {Limit} {benchmark.Biomass} in {100 * LimitProbability:0.#}% of years."
                ),
                all,
                values => values[AboveLimit] - LimitProbability
            ),
            new(
                "objective2",
                Invariant(
                    $"If the stock starts below {UpperReference} {benchmark.Biomass}, a decline over {decline} is unlikely enough."
                ),
                decline,
                values =>
                    Math.Max(
                        values[FirstStatus] - UpperReference,
                        ToleratedDecline(values[FirstStatus]) - values[Decline]
                    )
            ),
            new(
                "objective3",
                Invariant(
                    $"Spawning biomass is at its target in {target} with probability {TargetProbability}."
                ),
                Span(target, target),
                values => values[AtTarget] - TargetProbability
            ),
        ];
        PerformanceColumn[] table =
        [
            new(
                "objective1" + ProcedureScores.Met,
                Invariant($"1: P(B > {Limit} {benchmark.Biomass})"),
                3,
                statistics[AboveLimit].Name
            ),
            new("objective2" + ProcedureScores.Met, "2: P(decline)", 2, statistics[Decline].Name),
            new(
                "objective3" + ProcedureScores.Met,
                Invariant($"3: P(target in {target})"),
                2,
                statistics[AtTarget].Name
            ),
            new(viable, Invariant($"4: P(catch > {ViableTonnes} t)"), 3),
            new("mean_catch_t", "5: Mean catch (t)", 0),
            new("aav_percent", "AAV (%)", 2),
            new(firstCatch, Invariant($"{first} catch (t)"), 0),
            new("mean_unviable_catch_t", "Unviable catch (t)", 0),
            new(final, Invariant($"B{last} (kt)"), 1),
        ];
        Risk[] risks =
        [
            new(new(statistics[AboveLimit].Name, table[0].Heading, 3), LimitProbability),
            new(new(statistics[AtTarget].Name, table[2].Heading, 2), TargetProbability),
            new(table[3], Required: null),
        ];
        string[] leftOut = ViableTonnes is null
            ? [viable, "mean_unviable_catch_t", "unviable_replicates"]
            : [];
        Scorecard scorecard = new(
            [.. statistics.Where(statistic => !leftOut.Contains(statistic.Name))],
            objectives,
            [.. table.Where(column => !leftOut.Contains(column.Name))],
            new(
                table[4] with
                {
                    Heading = $"Mean catch, {early} (t)",
                },
                [.. risks.Where(risk => !leftOut.Contains(risk.Column.Name))]
            )
        );
        return Rebuilding?.AddTo(scorecard, layout) ?? scorecard;
    }

    private double Target(double firstBiomass, double bmsy) =>
        firstBiomass >= UpperReference * bmsy ? bmsy : UpperReference * bmsy;

    private double ToleratedDecline(double status) =>
        double.Lerp(
            DeclineAtLimit,
            DeclineAtUpper,
            Math.Clamp((status - Limit) / (UpperReference - Limit), 0, 1)
        );

    private static Statistic Mean(string name, string window, Func<Trajectory, double> measure) =>
        new(name, ProcedureScores.AllRegions, window, Reduction.Mean, measure);

    private static Statistic Median(string name, string window, Func<Trajectory, double> measure) =>
        Mean(name, window, measure) with
        {
            Reduction = Reduction.Median,
        };

    private static double ShareAbove(ReadOnlySpan<double> values, double threshold)
    {
        double count = 0;
        foreach (double value in values)
            if (Exceeds(value, threshold))
                count++;
        return count / values.Length;
    }

    private static double MeanBelow(ReadOnlySpan<double> values, double threshold)
    {
        double sum = 0,
            count = 0;
        foreach (double value in values)
        {
            if (!Exceeds(threshold, value))
                continue;
            sum += value;
            count++;
        }
        return sum / count;
    }

    // Landings meet their limit only to the solver's tolerance, so a limit that sits on the threshold must not fall on either side by chance.
    private static bool Exceeds(double value, double threshold) => value > threshold * (1 + 1e-9);

    private static double AnnualVariation(ReadOnlySpan<double> landings, double previous)
    {
        double change = 0,
            total = 0;
        foreach (double landed in landings)
        {
            change += Math.Abs(landed - previous);
            total += landed;
            previous = landed;
        }
        return total > 0 ? 100 * change / total : 0;
    }
}
