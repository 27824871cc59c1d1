using System.Text.Json.Serialization;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Simulations;

internal sealed record SimulatedModel(string Name, double Weight)
{
    /// <summary>The model that a scenario or case is set beside; null for a model of the composite.</summary>
    public string? Reference { get; init; }

    public string? Label { get; init; }
}

/// <summary>The contents of <c>simulation.json</c>. It is marked finished only when every other file is written.</summary>
internal sealed record SimulationManifest
{
    public const int NewestFormat = 2;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    /// <summary>Null in format 1.</summary>
    public string? NumericalCode { get; init; }

    [JsonIgnore]
    public bool IsOfThisCode => NumericalCode == Runs.NumericalCode.OfSimulations;

    public RunState State { get; init; }

    /// <summary>Of the draws, weights, settings, procedures, replicates, seed and numerical code.</summary>
    public required string Hash { get; init; }

    /// <summary>The run's folder, relative to this one.</summary>
    public string Run { get; init; } = "..";

    public IReadOnlyList<string> Procedures { get; init; } = [];

    public IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>The limits in force before the procedures' first, in tonnes by region. Null if none were given.</summary>
    public IReadOnlyDictionary<string, double>? PreviousTacT { get; init; }

    /// <summary>Whether the procedures are the constant catches of a decision table.</summary>
    public bool DecisionTable { get; init; }

    /// <summary>The fits that collapse the stock, and the cases of a study that were left out or are not credible, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>That of the run whose draws were used.</summary>
    public required string RunHash { get; init; }

    /// <summary>Whether those draws had converged.</summary>
    public required bool Converged { get; init; }

    /// <summary>What the run's config says that every reader of the results must know.</summary>
    public string? Notice { get; init; }

    /// <summary>What it says must stand beside every table.</summary>
    public string? Caveat { get; init; }

    public required long Seed { get; init; }

    public required int Replicates { get; init; }

    /// <summary>Whether every replicate started from its model's mode.</summary>
    public bool FromMode { get; init; }

    public required int FirstYear { get; init; }

    public required int LastYear { get; init; }

    public required IReadOnlyList<SimulatedModel> Models { get; init; }

    public required RunTimings Timings { get; init; }

    /// <summary>The checksums of the folder's other files, once it is finished. Format 1 has none.</summary>
    public IReadOnlyDictionary<string, string> Files
    {
        get => field ?? Checksums.None;
        init;
    }
}

/// <summary>The median and central 95% interval of something, by year.</summary>
internal sealed record Band(int FirstYear, double[] Q025, double[] Median, double[] Q975);

/// <summary>One series of one procedure: its band over the weighted replicates of all models, and a few replicates of the heaviest.</summary>
internal sealed record Envelope(string Series, Band Band, IReadOnlyList<double[]> Samples);

/// <summary>What the report shows of one procedure.</summary>
/// <param name="Name">The procedure.</param>
/// <param name="Envelopes">Of biomass and landings.</param>
/// <param name="Example">Each kind of biomass in the first replicate of the heaviest model.</param>
/// <param name="Rule">The harvest rate at each status from 0 in steps of <see cref="RuleStep"/>; empty for a caller's own procedure.</param>
internal sealed record ProcedureSummary(
    string Name,
    IReadOnlyList<Envelope> Envelopes,
    IReadOnlyDictionary<string, double[]> Example,
    double[] Rule
)
{
    public const double RuleStep = 0.025;
}

/// <summary>One model's landings forgone to release mortality, in tonnes: by year, and summed from the total's first year on.</summary>
internal sealed record LostYieldSummary(
    string Model,
    int Draws,
    Band Yearly,
    Band Total,
    double LandedTonnes
);

/// <summary>The relative error of one of a refit's estimates, in a model or the composite. It is NaN in a year with no assessment.</summary>
internal sealed record Bias(string Procedure, string Model, string Quantity, Band Band);

/// <summary>The constant catch of each procedure, and the statistics by which a decision table judges them.</summary>
internal sealed record DecisionSummary(IReadOnlyList<double> CatchesT, WindowTable Table);

/// <summary>The contents of <c>summary.json</c>: all that the tables and the report are made from.</summary>
internal sealed record SimulationSummary
{
    public const int NewestFormat = 1;

    public int Format { get; init; } = NewestFormat;

    /// <summary>Each objective's test, in a sentence.</summary>
    public required IReadOnlyList<string> Objectives { get; init; }

    public required IReadOnlyList<PerformanceColumn> Columns { get; init; }

    public WindowTable? ByWindow { get; init; }

    public IReadOnlyList<ScopeTable> ByScope
    {
        get => field ?? [];
        init;
    }

    public required TradeOff TradeOff { get; init; }

    /// <summary>The procedures that meet the objectives, from the highest yield down. Null where no choice is made.</summary>
    public IReadOnlyList<string>? Choice { get; init; }

    public TunedRate? Tuning { get; init; }

    public DecisionSummary? Decisions { get; init; }

    public required IReadOnlyList<Score> Scores { get; init; }

    public IReadOnlyList<Effect> Effects { get; init; } = [];

    public required IReadOnlyList<ProcedureSummary> Procedures { get; init; }

    public required IReadOnlyList<LostYieldSummary> LostYield { get; init; }

    public IReadOnlyList<Bias> Biases
    {
        get => field ?? [];
        init;
    }
}
