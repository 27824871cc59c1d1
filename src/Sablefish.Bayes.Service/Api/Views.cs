using System.ComponentModel;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.JobTypes;

namespace Sablefish.Bayes.Service.Api;

/// <summary>Where the API's resources are.</summary>
internal static class Views
{
    public const string Prefix = "/api/v1";

    /// <summary>What the OpenAPI document groups a kind's routes under.</summary>
    public static string Tag(JobType type) =>
        char.ToUpperInvariant(type.Collection[0]) + type.Collection[1..];

    /// <summary>With the sub-path under which a proxy serves it.</summary>
    public static string UrlOf(JobRecord job, HttpRequest request) =>
        $"{request.PathBase}{Prefix}/{job.Type().Collection}/{job.Id}";

    public static Type TypeOf(JobKind kind) =>
        kind switch
        {
            JobKind.Run => typeof(RunView),
            JobKind.Simulation => typeof(SimulationView),
            _ => typeof(AnyJobView),
        };

    public static JobView Of(JobRecord job, JobQueue queue, HttpRequest request) =>
        job.Kind switch
        {
            JobKind.Run => new RunView(job, queue, request),
            JobKind.Simulation => new SimulationView(job, queue, request),
            _ => new AnyJobView(job, queue, request),
        };
}

internal enum JobVerdict
{
    Converged,
    ModeOnly,
    NotConverged,
}

/// <summary>What clients see of any job.</summary>
internal abstract class JobView(JobRecord job, JobQueue queue, HttpRequest request)
{
    private readonly string self = Views.UrlOf(job, request);

    [JsonPropertyOrder(-2)]
    public string Id => Job.Id;

    [JsonPropertyOrder(-1)]
    public JobState State => Job.State;

    public JobKind Kind => Job.Kind;

    public string? Name => Job.Name;

    public string? Note => Job.Note;

    [Description("The name, or else the config, of the run that it starts from. Null for a run.")]
    public string? RunName { get; } = queue.TryFind(JobKind.Run, job.RunId ?? "")?.Record.Title();

    [Description("Why a running job does not move, as when it has no worker.")]
    public string? WaitingFor => Job.WaitingFor;

    [Description("The space that its upload and results took when it last stopped.")]
    public long? Bytes => Job.Bytes;

    [Description("1 for the next job to start. Null unless it is queued.")]
    public int? QueuePosition { get; } = queue.PositionOf(job);

    public DateTimeOffset SubmittedAt => Job.SubmittedAt;

    public DateTimeOffset? StartedAt => Job.StartedAt;

    public DateTimeOffset? EndedAt => Job.EndedAt;

    public long Seed => Job.Seed;

    [Description("Whether the results rest on converged draws alone. Null until the job has finished.")]
    public bool? Converged => Job.Converged;

    [Description(
        "Tells results at the mode, as asked for, from those that did not converge. Null until the job has finished."
    )]
    public JobVerdict? Verdict =>
        Job.Converged switch
        {
            null => null,
            true => JobVerdict.Converged,
            false => (Job.Succeeded ?? IsAtModeByItsWarnings) ? JobVerdict.ModeOnly : JobVerdict.NotConverged,
        };

    [Description("What the config says that every reader of the results must know.")]
    public string? Notice => Job.Notice;

    public IReadOnlyList<string> Warnings => Job.Warnings;

    [Description("Why the job failed.")]
    public string? Error => Job.Error;

    [Description("Those that a run's config offers, or that a simulation tests.")]
    public IReadOnlyList<string> Procedures => Job.Procedures;

    [Description("Paths on this service, by name. Those of results appear when the job has finished.")]
    public IReadOnlyDictionary<string, string> Links
    {
        get
        {
            Dictionary<string, string> links = new() { ["self"] = self, ["events"] = $"{self}/events" };
            foreach (string name in Job.State == JobState.Finished ? Results : [])
                links[name] = $"{self}/{name}";
            return links;
        }
    }

    protected JobRecord Job { get; } = job;

    private IEnumerable<string> Results =>
        !Job.Type().HasReport ? ["files"]
        : Job.Kind != JobKind.Run ? ["report", "files"]
        : Job.Models.Any(model => model.ModeOnly) ? ["status", "report", "files"]
        : ["status", "report", "files", "draws", "sample", "simulations"];

    // The records of earlier formats say it only there.
    private bool IsAtModeByItsWarnings =>
        Job.Models.Any(model => model.ModeOnly)
        && !Job.Warnings.Any(warning => warning.StartsWith("NOT CONVERGED", StringComparison.Ordinal));
}

/// <summary>A run and its progress.</summary>
internal sealed class RunView(JobRecord job, JobQueue queue, HttpRequest request)
    : JobView(job, queue, request)
{
    public RunSubmission Request => Job.Run!;

    [Description("What became of each uploaded file.")]
    public IReadOnlyList<UploadedFile> Uploaded => Job.Uploaded;

    [Description("What it fits. Null for a run of an earlier version whose folder has not been read.")]
    public FittedData? Data => Job.Data;

    public IReadOnlyList<ModelProgress> Models => Job.Models;
}

/// <summary>A simulation and its progress.</summary>
internal sealed class SimulationView(JobRecord job, JobQueue queue, HttpRequest request)
    : JobView(job, queue, request)
{
    public string RunId => Job.RunId!;

    public SimulationSubmission Request => Job.Simulation!;

    public WorkProgress? Progress => Job.Work;
}

/// <summary>A job of any kind.</summary>
internal sealed class AnyJobView(JobRecord job, JobQueue queue, HttpRequest request)
    : JobView(job, queue, request)
{
    [Description("The run that it starts from. Null for a run.")]
    public string? RunId => Job.RunId;

    [Description("The fields of its kind's submission.")]
    public object Request => Job.Request();

    [Description("The fits that it makes.")]
    public IReadOnlyList<ModelProgress> Models => Job.Models;

    public WorkProgress? Progress => Job.Work;
}

/// <summary>One page of a list, newest first.</summary>
/// <param name="Items">The jobs on this page.</param>
/// <param name="Total">The jobs on all pages.</param>
/// <param name="Next">The path of the next page, or null after the last.</param>
internal sealed record Paged<T>(IReadOnlyList<T> Items, int Total, string? Next);

/// <summary>A whole list.</summary>
internal sealed record Listed<T>(IReadOnlyList<T> Items);
