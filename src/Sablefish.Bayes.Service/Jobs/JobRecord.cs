using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

internal enum JobKind
{
    Run,
    Simulation,
}

internal enum JobState
{
    Queued,
    Running,
    Finished,
    Failed,
    Cancelled,
}

/// <summary>The contents of a job's <c>job.json</c>: with its upload, all that is needed to start or resume it.</summary>
internal sealed record JobRecord
{
    public const int NewestFormat = 2;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    public required string Id { get; init; }

    public required JobKind Kind { get; init; }

    /// <summary>The order of acceptance, which does not depend on the clock.</summary>
    public long Sequence { get; init; }

    public JobState State { get; init; }

    public DateTimeOffset SubmittedAt { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>Of the uploaded files' names and contents; null if there were none.</summary>
    public string? UploadHash { get; init; }

    /// <summary>What became of each uploaded file. Format 1 does not say.</summary>
    public IReadOnlyList<UploadedFile> Uploaded
    {
        get => field ?? [];
        init;
    }

    public RunSubmission? Run { get; init; }

    public SimulationSubmission? Simulation { get; init; }

    /// <summary>The run whose draws a simulation projects.</summary>
    public string? RunId { get; init; }

    public long Seed { get; init; }

    public string? Notice { get; init; }

    public IReadOnlyList<string> Procedures { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>As they stood when the job last started or stopped.</summary>
    public IReadOnlyList<ModelProgress> Models { get; init; } = [];

    public WorkProgress? Work { get; init; }

    public bool? Converged { get; init; }

    public string? Error { get; init; }

    public bool HasEnded() => State is not (JobState.Queued or JobState.Running);

    public bool AsksTheSameAs(JobRecord other) =>
        Provenance.Hash(Run, Simulation, RunId, UploadHash)
        == Provenance.Hash(other.Run, other.Simulation, other.RunId, other.UploadHash);
}
