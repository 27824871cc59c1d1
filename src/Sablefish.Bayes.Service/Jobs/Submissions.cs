using System.ComponentModel;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>What to fit. A setting that is left out is as the config has it.</summary>
internal sealed record RunSubmission
{
    [Description(
        "The name of a ready config, or of an uploaded file. An upload with one .toml file can leave it out."
    )]
    public string? Config { get; init; }

    [Description("The same seed gives the same draws on one kind of processor.")]
    public long? Seed { get; init; }

    [Description("Members of the ensemble, or cases. Their weights are rescaled.")]
    public IReadOnlyList<string>? Models { get; init; }

    [Description("Data after this year are left out.")]
    public int? LastYear { get; init; }

    [Description("The number of chains for each model.")]
    public int? Chains { get; init; }

    [Description("A fixed number of draws for each chain, in place of sampling until converged.")]
    public int? Draws { get; init; }

    [Description("Whether to find each model's mode and stop there.")]
    public bool ModeOnly { get; init; }
}

/// <summary>What to simulate from a finished run. A setting that is left out is as the run's config has it.</summary>
internal sealed record SimulationSubmission
{
    [Description("Names of the config's procedures.")]
    public IReadOnlyList<string>? Procedures { get; init; }

    [Description("The posterior draws to project from each model.")]
    public int? Replicates { get; init; }

    [Description("Picks the draws and the random numbers.")]
    public long? Seed { get; init; }

    [Description(
        "The catch limit now in force, in tonnes, from which the first year's limits on change are measured."
    )]
    public double? PreviousTac { get; init; }

    [Description(
        "In place of previous_tac, for a stock with several regions: the tonnes of each, by its name."
    )]
    public IReadOnlyDictionary<string, double>? PreviousTacByRegion { get; init; }

    [Description("TOML text with other [simulation], [objectives] or [procedures].")]
    public string? Settings { get; init; }

    [Description("Whether to search for one procedure's highest harvest rate that meets the objectives.")]
    public bool Tune { get; init; }

    [Description("Whether to go on although the run's draws did not converge.")]
    public bool AllowUnconverged { get; init; }
}
