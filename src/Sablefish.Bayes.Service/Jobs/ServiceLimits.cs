using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>What one request may ask of a shared server. docs/how-to/run-the-service.md states them.</summary>
internal static class ServiceLimits
{
    public const int UploadBytes = 32 << 20,
        JsonBytes = 1 << 20,
        Files = 200;
    public const int Models = 50,
        Chains = 16,
        TreeDepth = 12,
        Parameters = 3_000;
    public const int IterationsPerModel = 200_000,
        IterationsPerRun = 2_000_000;
    public const int ProjectedYears = 10_000_000,
        SampleSize = 20_000,
        ExportedDraws = 10_000,
        PageSize = 200;

    public const int NameLength = 120,
        NoteLength = 4_000;

    /// <summary>A tuning is counted as this many procedures.</summary>
    public const int TuningTrials = 20;

    public static void CheckWords(Submission words)
    {
        if (words.Name is { } name && (name.Length > NameLength || name.Trim().Any(char.IsControl)))
            throw RefusalException.Field("name", $"it must be one line of at most {NameLength} characters.");
        Check(words.Note?.Length ?? 0, NoteLength, "note", "characters");
    }

    public static void CheckNames(IReadOnlyList<string>? names, string field)
    {
        if (names is null)
            return;
        if (
            names.Count is 0 or > Limits.Models
            || names.Any(name => name is null or { Length: 0 or > Limits.NameLength })
        )
            throw RefusalException.Field(
                field,
                $"give 1 to {Limits.Models} names, each of 1 to {Limits.NameLength} characters."
            );
    }

    public static void Check(FitSubmission asked)
    {
        CheckRange(asked.Chains, 1, Chains, "chains");
        CheckRange(asked.Draws, 4, IterationsPerModel, "draws");
    }

    public static void Check(IReadOnlyList<ConfiguredModel> models, SamplerOptions sampler, bool modeOnly)
    {
        Check(
            models.Max(model => model.Model.ParameterNames.Count),
            Parameters,
            "config",
            "parameters in one model"
        );
        if (
            !modeOnly
            && models.FirstOrDefault(model => !model.ModeOnly && model.Model.WhyNoPosterior is not null)
                is { } improper
        )
            throw RefusalException.Field(
                "mode_only",
                $"set this, since {improper.Name} cannot be sampled: {improper.Model.WhyNoPosterior}"
            );
        int sampled = modeOnly ? 0 : models.Count(model => !model.ModeOnly);
        if (sampled > 0)
            CheckSampling(sampled, sampler, "draws");
    }

    public static void CheckProjection(
        long procedures,
        int models,
        int? replicates,
        SimulationConfig config
    ) =>
        Check(
            procedures * models * (replicates ?? config.Replicates) * config.Years,
            ProjectedYears,
            "replicates",
            "projected years (procedures x models x replicates x years)"
        );

    public static void CheckSampling(int sampled, SamplerOptions sampler, string field)
    {
        long iterations =
            sampler.Chains * ((long)(sampler.Warmup ?? 0) + (sampler.Draws ?? sampler.MaxDraws));
        Check(sampler.Chains, Chains, "chains", "chains");
        Check(sampler.MaxTreeDepth, TreeDepth, "config", "doublings (sampler.max_tree_depth)");
        Check(iterations, IterationsPerModel, field, "iterations of one model's chains");
        Check(iterations * sampled, IterationsPerRun, field, "iterations of all models' chains");
    }

    public static void Check(long asked, long limit, string field, string what)
    {
        if (asked > limit)
            throw RefusalException.Field(
                field,
                Invariant($"{asked:N0} {what} are more than this service's limit of {limit:N0}.")
            );
    }

    public static void CheckRange(long? value, long least, long greatest, string field)
    {
        if (value < least || value > greatest)
            throw RefusalException.Field(
                field,
                Invariant($"it must be a whole number from {least} to {greatest}, not {value}.")
            );
    }
}
