using System.ComponentModel;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>What people call a job, and say of it. Any request may give these, and they can be changed later.</summary>
internal record Submission
{
    [Description("One line, by which people know the job.")]
    public string? Name { get; init; }

    [Description("Any text: why it was run, or what it showed.")]
    public string? Note { get; init; }
}

/// <summary>How to fit. A setting that is left out is as the config has it.</summary>
internal abstract record FitSubmission : Submission
{
    [Description("The same seed gives the same draws on one kind of processor.")]
    public long? Seed { get; init; }

    [Description("The number of chains for each model.")]
    public int? Chains { get; init; }

    [Description("A fixed number of draws for each chain, in place of sampling until converged.")]
    public int? Draws { get; init; }

    [Description("Whether to find each model's mode and stop there.")]
    public bool ModeOnly { get; init; }

    public SamplerOptions Adjust(SamplerOptions own) =>
        own with
        {
            Seed = Seed ?? own.Seed,
            Chains = Chains ?? own.Chains,
            Draws = Draws ?? own.Draws,
        };
}

/// <summary>What to fit.</summary>
internal sealed record RunSubmission : FitSubmission
{
    [Description(
        "The name of a ready config, or of an uploaded file. An upload with one .toml file can leave it out."
    )]
    public string? Config { get; init; }

    [Description("Members of the ensemble, or cases. Their weights are rescaled.")]
    public IReadOnlyList<string>? Models { get; init; }

    [Description("Data after this year are left out.")]
    public int? LastYear { get; init; }
}

internal sealed record RetrospectiveSubmission : FitSubmission
{
    [Description("A member or a case. By default, the run's model with most weight.")]
    public string? Model { get; init; }

    [Description("How many years to peel, in place of the config's retro.first_year.")]
    public int? Peels { get; init; }
}

internal sealed record SensitivitySubmission : FitSubmission
{
    [Description("The cases or members to fit. By default, every case.")]
    public IReadOnlyList<string>? Cases { get; init; }
}

internal sealed record ReviewSubmission : Submission
{
    [Description("How many years to peel, in place of the config's retro.first_year.")]
    public int? Peels { get; init; }

    [Description("Names of the config's procedures to simulate.")]
    public IReadOnlyList<string>? Procedures { get; init; }

    [Description("The posterior draws to project from each model.")]
    public int? Replicates { get; init; }

    [Description("Whether peels and cases are sampled too, and not fitted at their modes.")]
    public bool SampleStudies { get; init; }

    [Description("Steps to leave out: retro, sensitivity, simulation or decisions.")]
    public IReadOnlyList<string>? Skip { get; init; }
}

internal sealed record ExportSubmission : Submission
{
    [Description("How many, shared among the models by weight. 1,000 by default.")]
    public int? Draws { get; init; }

    [Description("Picks the draws. By default, the run's.")]
    public long? Seed { get; init; }

    [Description("The tables to write. By default, all that the run has.")]
    public IReadOnlyList<string>? Tables { get; init; }
}

internal sealed record ComparisonSubmission : Submission
{
    [Description("The id of the earlier run, from which the bridge leads to this one.")]
    public string? From { get; init; }

    [Description("The models to take from each run. By default, the one with most weight.")]
    public IReadOnlyList<string>? Models { get; init; }
}

/// <summary>A request in which a procedure sets limits.</summary>
internal abstract record LimitSubmission : Submission
{
    [Description(
        "The catch limit now in force, in tonnes, from which the first year's limits on change are measured."
    )]
    public double? PreviousTac { get; init; }

    [Description(
        "In place of previous_tac, for a stock with several regions: the tonnes of each, by its name."
    )]
    public IReadOnlyDictionary<string, double>? PreviousTacByRegion { get; init; }

    public IReadOnlyDictionary<string, double>? PreviousLimits() =>
        PreviousTac is not { } tonnes ? PreviousTacByRegion
        : PreviousTacByRegion is null ? Advising.PreviousTac.Whole(tonnes)
        : throw RefusalException.Field("previous_tac", "give this or previous_tac_by_region, not both.");
}

internal sealed record AdviceSubmission : LimitSubmission
{
    [Description("One of the config's procedures. By default that of its [advice], or its only one.")]
    public string? Procedure { get; init; }

    [Description("The model whose data the procedure is to use, if those of the run's models differ.")]
    public string? Model { get; init; }
}

/// <summary>What to simulate from a finished run. A setting that is left out is as the run's config has it.</summary>
internal sealed record SimulationSubmission : LimitSubmission
{
    [Description("Names of the config's procedures.")]
    public IReadOnlyList<string>? Procedures { get; init; }

    [Description("Names of the config's scenarios, to simulate beside the models; or all.")]
    public IReadOnlyList<string>? Scenarios { get; init; }

    [Description("Whether to project constant catches in place of procedures.")]
    public bool DecisionTable { get; init; }

    [Description("The constant catches of a decision table, in tonnes.")]
    public IReadOnlyList<double>? CatchesT { get; init; }

    [Description("The posterior draws to project from each model.")]
    public int? Replicates { get; init; }

    [Description(
        "The length of the projection. By default the config's, or as long as it takes to reach the target year."
    )]
    public int? Years { get; init; }

    [Description("The year in which the objectives' target is to be reached.")]
    public int? TargetYear { get; init; }

    [Description("Picks the draws and the random numbers.")]
    public long? Seed { get; init; }

    [Description("TOML text with other [simulation], [objectives], [procedures] or [scenarios].")]
    public string? Settings { get; init; }

    [Description("Whether to search for one procedure's highest harvest rate that meets the objectives.")]
    public bool Tune { get; init; }

    [Description("Whether to go on although the run's draws did not converge.")]
    public bool AllowUnconverged { get; init; }
}
