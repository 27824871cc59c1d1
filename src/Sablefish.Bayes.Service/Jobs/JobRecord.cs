using System.Text.Json;
using System.Text.Json.Serialization;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Jobs;

internal enum JobKind
{
    Run,
    Simulation,
    Retrospective,
    Sensitivity,
    Advice,
    Comparison,
    Review,
    Export,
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
    public const int NewestFormat = 3;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    public required string Id { get; init; }

    public required JobKind Kind { get; init; }

    public string? Name { get; init; }

    public string? Note { get; init; }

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

    /// <summary>The request of any other kind of job.</summary>
    public JsonElement? Options { get; init; }

    /// <summary>The run that it starts from. Null for a run.</summary>
    public string? RunId { get; init; }

    public FittedData? Data { get; init; }

    public long Seed { get; init; }

    public string? Notice { get; init; }

    public IReadOnlyList<string> Procedures { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>As they stood when the job last started or stopped.</summary>
    public IReadOnlyList<ModelProgress> Models { get; init; } = [];

    public WorkProgress? Work { get; init; }

    public bool? Converged { get; init; }

    /// <summary>Whether every fit is what was asked for, which may be a mode. Null before format 3.</summary>
    public bool? Succeeded { get; init; }

    public string? Error { get; init; }

    /// <summary>Why a running job does not move.</summary>
    [JsonIgnore]
    public string? WaitingFor { get; init; }

    /// <summary>Of its upload and results, when it last stopped.</summary>
    public long? Bytes { get; init; }

    /// <summary>That of the service which finished it.</summary>
    public string? NumericalCode { get; init; }

    /// <summary>The checksums of its results, unless their folder keeps its own.</summary>
    public IReadOnlyDictionary<string, string>? Files { get; init; }

    /// <summary>The job that a request asks for, as yet unchecked.</summary>
    public static JobRecord Of(string id, JobKind kind, Submission asked)
    {
        ServiceLimits.CheckWords(asked);
        var job = new JobRecord { Id = id, Kind = kind }.Called(asked);
        return asked switch
        {
            RunSubmission run => job with { Run = run },
            SimulationSubmission simulation => job with { Simulation = simulation },
            _ => job with { Options = JsonSerializer.SerializeToElement<object>(asked, JsonFile.Options) },
        };
    }

    public JobType Type() => JobType.Of(Kind);

    public Submission Request() =>
        (Submission?)Run
        ?? Simulation
        ?? (Submission)Options!.Value.Deserialize(Type().Request, JsonFile.Options)!;

    public T RequestAs<T>()
        where T : Submission => (T)Request();

    /// <summary>What is not given stays, and what is empty is removed.</summary>
    public JobRecord Called(Submission words)
    {
        static string? Replace(string? old, string? given) =>
            given is null ? old
            : given.Trim() is { Length: > 0 } text ? text
            : null;
        return this with { Name = Replace(Name, words.Name), Note = Replace(Note, words.Note) };
    }

    /// <summary>Its name, or else what it is.</summary>
    public string Title() => Name ?? Run?.Config ?? Type().Noun;

    public bool HasEnded() => State is not (JobState.Queued or JobState.Running);

    public bool IsOfThisCode() => NumericalCode == Storage.Runs.NumericalCode.OfSimulations;

    public bool AsksTheSameAs(JobRecord other) =>
        Provenance.Hash(Kind, Request(), RunId, UploadHash)
        == Provenance.Hash(other.Kind, other.Request(), other.RunId, other.UploadHash);
}
