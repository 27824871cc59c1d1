using System.Net;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Service.Results;

namespace Sablefish.Bayes.Service.Api;

/// <summary>Which jobs to list.</summary>
/// <param name="Request">The request that asks.</param>
/// <param name="Limit">How many.</param>
/// <param name="After">The id of the last job on the page before.</param>
/// <param name="State">One state, or several with commas.</param>
internal sealed record ListQuery(
    HttpRequest Request,
    [FromQuery(Name = "limit")] int? Limit,
    [FromQuery(Name = "after")] string? After,
    [FromQuery(Name = "state")] string? State
);

/// <summary>The routes that every kind of job has. Reading never touches the disk.</summary>
internal sealed class JobRoutes(
    JobQueue queue,
    ResultChecks checks,
    Repairs repairs,
    CancellationToken shutdown
)
{
    private const int DefaultPageSize = 50;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    // An unchanged job is sent again every 15 s, so that proxies keep the stream open.
    private const int TicksOfSilence = 75;

    private delegate T View<T>(JobRecord job, HttpRequest request);

    public void Map(RouteGroupBuilder api)
    {
        AnyJobView Any(JobRecord job, HttpRequest request) => new(job, queue, request);
        foreach (JobType type in JobType.All)
        {
            if (type.Kind == JobKind.Run)
                Map(api, type, (job, request) => new RunView(job, queue, request));
            else if (type.Kind == JobKind.Simulation)
                Map(api, type, (job, request) => new SimulationView(job, queue, request));
            else
                Map(api, type, Any);
        }
        api.MapGet("/jobs", ([AsParameters] ListQuery query) => List(query, _ => true, Any))
            .WithTags("Service")
            .WithName("listJobs")
            .WithSummary("List the jobs of every kind, newest first.");
        api.MapGet("/runs/{id}/jobs", (string id, [AsParameters] ListQuery query) =>
                ListOfRun(id, query, _ => true, Any)
            )
            .WithTags("Runs")
            .WithName("listJobsOfRun")
            .WithSummary("List the jobs of every kind that start from one run, newest first.");
    }

    private void Map<T>(RouteGroupBuilder api, JobType type, View<T> view)
    {
        JobKind kind = type.Kind;
        string plural = Views.Tag(type);
        RouteGroupBuilder jobs = api.MapGroup(type.Collection).WithTags(plural);
        jobs.MapGet("", ([AsParameters] ListQuery query) => List(query, job => job.Kind == kind, view))
            .WithName($"list{plural}")
            .WithSummary("List them, newest first.");
        jobs.MapGet("/{id}", (string id, HttpRequest request) => view(queue.Find(kind, id).Record, request))
            .WithName($"get{kind}")
            .WithSummary("Read its state and progress.");
        jobs.MapGet("/{id}/events", (string id, HttpRequest request) =>
            {
                // nginx would otherwise hold the events back until its buffer is full.
                request.HttpContext.Response.Headers["X-Accel-Buffering"] = "no";
                return TypedResults.ServerSentEvents(
                    FollowAsync(queue.Find(kind, id), job => view(job, request))
                );
            })
            .WithName($"follow{kind}")
            .WithSummary(
                "Follow it as server-sent events: 'progress' as it changes, and 'end' once. Each holds the whole job."
            );
        jobs.MapPatch("/{id}", async (string id, HttpRequest request) =>
                view(await RenameAsync(queue.Find(kind, id), request), request)
            )
            .WithName($"rename{kind}")
            .Takes(typeof(Submission))
            .WithSummary("Change its name or note. One that is left out stays, and an empty one is removed.");
        jobs.MapPost("/{id}/cancel", async (string id, HttpRequest request) =>
                view(await queue.CancelAsync(queue.Find(kind, id)), request)
            )
            .WithName($"cancel{kind}")
            .WithSummary("Cancel it. Its checkpoints are kept.");
        jobs.MapPost("/{id}/resume", async (string id, HttpRequest request, CancellationToken gone) =>
                view(await ResumeAsync(queue.Find(kind, id), gone), request)
            )
            .WithName($"resume{kind}")
            .WithSummary(
                "Queue it again if it was cancelled or failed, or repair it if its results are damaged."
            );
        jobs.MapDelete("/{id}", async (string id, bool? all) =>
            {
                foreach (
                    JobRecord deleted in await queue.DeleteAsync(
                        queue.Find(kind, id),
                        withFollowers: all == true
                    )
                )
                    checks.Forget(deleted);
                return TypedResults.NoContent();
            })
            .WithName($"delete{kind}")
            .WithSummary(
                "Delete it and its files, once it has ended. A run that other jobs start from needs all=true, and takes them with it."
            );
        if (kind == JobKind.Run)
            return;
        api.MapGet($"/runs/{{id}}/{type.Collection}", (string id, [AsParameters] ListQuery query) =>
                ListOfRun(id, query, job => job.Kind == kind, view)
            )
            .WithTags(plural)
            .WithName($"list{plural}OfRun")
            .WithSummary("List those of one run, newest first.");
    }

    private async Task<JobRecord> RenameAsync(Job job, HttpRequest request)
    {
        Submission words = await ApiJson.ReadAsync(request, typeof(Submission));
        ServiceLimits.CheckWords(words);
        return await queue.AmendAsync(job, record => record.Called(words));
    }

    private Task<JobRecord> ResumeAsync(Job job, CancellationToken gone) =>
        job.Record.State == JobState.Finished ? repairs.RepairAsync(job, gone) : queue.ResumeAsync(job);

    private Paged<T> ListOfRun<T>(string id, ListQuery query, Func<JobRecord, bool> wanted, View<T> view)
    {
        string run = queue.Find(JobKind.Run, id).Record.Id;
        return List(query, job => job.RunId == run && wanted(job), view);
    }

    private Paged<T> List<T>(ListQuery query, Func<JobRecord, bool> wanted, View<T> view)
    {
        HttpRequest request = query.Request;
        ServiceLimits.CheckRange(query.Limit, 1, ServiceLimits.PageSize, "limit");
        JobState[] states = query.State is null
            ? Enum.GetValues<JobState>()
            : [.. query.State.Split(',').Select(StateNamed)];

        // A page starts after a job and not at a count, so new submissions do not shift it.
        long before = query.After is null
            ? long.MaxValue
            : queue.SequenceOf(query.After)
                ?? throw new RefusalException(
                    HttpStatusCode.NotFound,
                    "There is no job with the id in 'after'."
                );
        JobRecord[] jobs = [.. queue.NewestFirst.Where(job => states.Contains(job.State) && wanted(job))];
        JobRecord[] page = [.. jobs.Where(job => job.Sequence < before).Take(query.Limit ?? DefaultPageSize)];
        string? next = null;
        if (page.Length > 0 && page[^1].Id != jobs[^1].Id)
        {
            var onward = new Dictionary<string, string?>
            {
                ["limit"] = request.Query["limit"],
                ["state"] = query.State,
                ["after"] = page[^1].Id,
            };
            next = QueryHelpers.AddQueryString(request.PathBase + request.Path, onward);
        }
        return new([.. page.Select(job => view(job, request))], jobs.Length, next);
    }

    private static JobState StateNamed(string word) =>
        Enum.GetNames<JobState>().Contains(word, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<JobState>(word, ignoreCase: true)
            : throw RefusalException.Field(
                "state",
                "it must be queued, running, finished, failed or cancelled."
            );

    private async IAsyncEnumerable<SseItem<T>> FollowAsync<T>(
        Job job,
        Func<JobRecord, T> view,
        [EnumeratorCancellation] CancellationToken gone = default
    )
    {
        (JobRecord? sent, int? position, int silent) = (null, null, 0);
        using var timer = new PeriodicTimer(Tick);
        do
        {
            JobRecord now = job.Record;
            if (ReferenceEquals(now, sent) && queue.PositionOf(now) == position && ++silent < TicksOfSilence)
                continue;
            (sent, position, silent) = (now, queue.PositionOf(now), 0);
            yield return new(view(now), now.HasEnded() ? "end" : "progress");
            if (now.HasEnded())
                yield break;
        } while (await timer.WaitForNextTickAsync(gone) && !shutdown.IsCancellationRequested);
    }
}
