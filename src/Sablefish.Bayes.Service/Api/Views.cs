using System.ComponentModel;
using System.Text.Json.Serialization;
using Sablefish.Bayes.Service.Jobs;

namespace Sablefish.Bayes.Service.Api;

/// <summary>Where the API's resources are.</summary>
internal static class Views
{
    public const string Prefix = "/api/v1";

    public static string Collection(JobKind kind) => kind == JobKind.Run ? "runs" : "simulations";

    public static string UrlOf(JobRecord job) => $"{Prefix}/{Collection(job.Kind)}/{job.Id}";
}

/// <summary>What clients see of any job.</summary>
internal abstract class JobView(JobRecord job, JobQueue queue)
{
    [JsonPropertyOrder(-2)]
    public string Id => Job.Id;

    [JsonPropertyOrder(-1)]
    public JobState State => Job.State;

    [Description("1 for the next job to start. Null unless it is queued.")]
    public int? QueuePosition { get; } = queue.PositionOf(job);

    public DateTimeOffset SubmittedAt => Job.SubmittedAt;

    public DateTimeOffset? StartedAt => Job.StartedAt;

    public DateTimeOffset? EndedAt => Job.EndedAt;

    public long Seed => Job.Seed;

    [Description("Whether the results rest on converged draws alone. Null until the job has finished.")]
    public bool? Converged => Job.Converged;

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
            string self = Views.UrlOf(Job);
            Dictionary<string, string> links = new() { ["self"] = self, ["events"] = $"{self}/events" };
            foreach (string name in Job.State == JobState.Finished ? Results : [])
                links[name] = $"{self}/{name}";
            return links;
        }
    }

    protected JobRecord Job { get; } = job;

    protected abstract IEnumerable<string> Results { get; }
}

/// <summary>A run and its progress.</summary>
internal sealed class RunView(JobRecord job, JobQueue queue) : JobView(job, queue)
{
    public RunSubmission Request => Job.Run!;

    [Description("What became of each uploaded file.")]
    public IReadOnlyList<UploadedFile> Uploaded => Job.Uploaded;

    public IReadOnlyList<ModelProgress> Models => Job.Models;

    protected override IEnumerable<string> Results =>
        Job.Models.Any(model => model.ModeOnly)
            ? ["status", "report", "files"]
            : ["status", "report", "files", "draws", "sample", "simulations"];
}

/// <summary>A simulation and its progress.</summary>
internal sealed class SimulationView(JobRecord job, JobQueue queue) : JobView(job, queue)
{
    public string RunId => Job.RunId!;

    public SimulationSubmission Request => Job.Simulation!;

    public WorkProgress? Progress => Job.Work;

    protected override IEnumerable<string> Results => ["report", "files"];
}

/// <summary>One page of a list, newest first.</summary>
/// <param name="Items">The jobs on this page.</param>
/// <param name="Total">The jobs on all pages.</param>
/// <param name="Next">The path of the next page, or null after the last.</param>
internal sealed record Paged<T>(IReadOnlyList<T> Items, int Total, string? Next);

/// <summary>A whole list.</summary>
internal sealed record Listed<T>(IReadOnlyList<T> Items);
