using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>How a statistic's values are summarised over replicates. A replicate whose value is NaN is left out.</summary>
internal enum Reduction
{
    Mean,
    Median,

    /// <summary>A count. The composite is the plain sum over models.</summary>
    Total,

    Q05,
    Q95,

    /// <summary>It has no Monte Carlo error, since no resample can exceed it.</summary>
    Greatest,
}

/// <summary>A number measured in each replicate, and then summarised over replicates.</summary>
/// <param name="Name">With its unit, as in <c>mean_catch_t</c>.</param>
/// <param name="Scope">The region or stock.</param>
/// <param name="Window">The years, as in <c>2022-2031</c>.</param>
/// <param name="Reduction">The summary.</param>
/// <param name="Measure">Its value in one replicate.</param>
internal sealed record Statistic(
    string Name,
    string Scope,
    string Window,
    Reduction Reduction,
    Func<Trajectory, double> Measure
)
{
    /// <summary>For one that is no summary of the replicates: its value from the others', in a model or in the composite.</summary>
    public Func<double[], double>? FromSummaries { get; init; }

    public static string Span(int from, int to) =>
        from == to ? FormattableString.Invariant($"{from}") : FormattableString.Invariant($"{from}-{to}");
}

/// <summary>A test that a procedure must pass.</summary>
/// <param name="Name">Such as <c>objective1</c>.</param>
/// <param name="Description">The test, in a sentence.</param>
/// <param name="Window">The years that it judges.</param>
/// <param name="Margin">From the summaries, in the order of the scorecard's statistics: by how much it is met, or negative if it is not.</param>
internal sealed record Objective(
    string Name,
    string Description,
    string Window,
    Func<double[], double> Margin
)
{
    /// <summary>Whether the composite's margin is the worst of the models', and not that of their weighted mean.</summary>
    public bool InEveryModel { get; init; }

    // A weighted mean of shares that equals its threshold may round to just below it.
    public static bool IsMet(double margin) => margin >= -1e-12;
}

/// <summary>A statistic as people read it; or an objective's verdict, with the statistic that is judged.</summary>
internal sealed record PerformanceColumn(string Name, string Heading, int Decimals, string? Judged = null)
{
    /// <summary>The years of the statistic shown, where it has several windows.</summary>
    public string? Window { get; init; }
}

/// <summary>Years as a statistic names them, and as counted from the first projected, which is 1.</summary>
internal sealed record Window(string Years, int First, int Last);

/// <summary>A published table that has a row for each window.</summary>
internal sealed record WindowTable(IReadOnlyList<Window> Windows, IReadOnlyList<PerformanceColumn> Columns);

/// <summary>A published table that has a row for each procedure in each of some stocks or regions.</summary>
/// <param name="Name">Of its file in the report.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Scopes">The stocks or regions.</param>
/// <param name="Columns">The statistics.</param>
internal sealed record ScopeTable(
    string Name,
    string Title,
    IReadOnlyList<string> Scopes,
    IReadOnlyList<PerformanceColumn> Columns
);

/// <summary>The statistic of yield, and the probabilities that are given up for it, each with the level that it must reach, if any.</summary>
internal sealed record TradeOff(PerformanceColumn Yield, IReadOnlyList<Risk> Risks);

internal sealed record Risk(PerformanceColumn Column, double? Required);

/// <summary>All by which a family judges procedures. The table is its published one, unless that is <see cref="ByWindow"/>.</summary>
internal sealed record Scorecard(
    IReadOnlyList<Statistic> Statistics,
    IReadOnlyList<Objective> Objectives,
    IReadOnlyList<PerformanceColumn> Table,
    TradeOff TradeOff
)
{
    public WindowTable? ByWindow { get; init; }

    public IReadOnlyList<ScopeTable> ByScope { get; init; } = [];

    public IReadOnlyList<IComparison> Comparisons { get; init; } = [];

    /// <summary>The series whose spread over the replicates the report draws.</summary>
    public IReadOnlyList<string> Enveloped { get; init; } = [ClosedLoop.SpawningBiomass, ClosedLoop.Landings];

    /// <summary>Whether the family has a rule for choosing one procedure: the highest yield that meets the objectives.</summary>
    public bool Chooses { get; init; }

    public Scorecard With(params Statistic[] more) => this with { Statistics = [.. Statistics, .. more] };

    public double[] Measure(Trajectory trajectory) =>
        [.. Statistics.Select(statistic => statistic.Measure(trajectory))];
}
