using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Results;

namespace Sablefish.Bayes.Service.Api;

/// <summary>The routes that runs and simulations share: list, read, follow, cancel and resume. Reading never touches the disk.</summary>
internal sealed class JobRoutes(JobQueue queue, ResultChecks checks, CancellationToken shutdown)
{
    private const int DefaultPageSize = 50;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    // An unchanged job is sent again every 15 s, so that proxies keep the stream open.
    private const int TicksOfSilence = 75;

    public void Map(RouteGroupBuilder api)
    {
        Map(api, JobKind.Run, job => new RunView(job, queue));
        Map(api, JobKind.Simulation, job => new SimulationView(job, queue));
        api.MapGet(
                "/runs/{id}/simulations",
                (string id, HttpRequest request, int? limit, string? after, string? state) =>
                {
                    string run = queue.Find(JobKind.Run, id).Record.Id;
                    return List(
                        request,
                        JobKind.Simulation,
                        job => job.RunId == run,
                        job => new SimulationView(job, queue),
                        limit,
                        after,
                        state
                    );
                }
            )
            .WithTags("Simulations")
            .WithName("listSimulationsOfRun")
            .WithSummary("List one run's simulations, newest first.");
    }

    private void Map<T>(RouteGroupBuilder api, JobKind kind, Func<JobRecord, T> view)
    {
        RouteGroupBuilder jobs = api.MapGroup(Views.Collection(kind)).WithTags($"{kind}s");
        jobs.MapGet("", (HttpRequest request, int? limit, string? after, string? state) =>
                List(request, kind, _ => true, view, limit, after, state)
            )
            .WithName($"list{kind}s")
            .WithSummary("List them, newest first.");
        jobs.MapGet("/{id}", (string id) => view(queue.Find(kind, id).Record))
            .WithName($"get{kind}")
            .WithSummary("Read its state and progress.");
        jobs.MapGet("/{id}/events", (string id) =>
                TypedResults.ServerSentEvents(FollowAsync(queue.Find(kind, id), view))
            )
            .WithName($"follow{kind}")
            .WithSummary(
                "Follow it as server-sent events: 'progress' as it changes, and 'end' once. Each holds the whole job."
            );
        jobs.MapPost("/{id}/cancel", async (string id) => view(await queue.CancelAsync(queue.Find(kind, id))))
            .WithName($"cancel{kind}")
            .WithSummary("Cancel it. Its checkpoints are kept.");
        jobs.MapPost("/{id}/resume", async (string id, CancellationToken gone) =>
                view(await ResumeAsync(queue.Find(kind, id), gone))
            )
            .WithName($"resume{kind}")
            .WithSummary("Queue it again if it was cancelled or failed, or if its results are damaged.");
    }

    private async Task<JobRecord> ResumeAsync(Job job, CancellationToken gone)
    {
        bool damaged =
            job.Record.State == JobState.Finished && await checks.CanBeMendedAsync(job.Record, gone);
        return await queue.ResumeAsync(job, damaged);
    }

    private Paged<T> List<T>(
        HttpRequest request,
        JobKind kind,
        Func<JobRecord, bool> wanted,
        Func<JobRecord, T> view,
        int? limit,
        string? after,
        string? state
    )
    {
        ServiceLimits.CheckRange(limit, 1, ServiceLimits.PageSize, "limit");
        bool HasState(JobState candidate) =>
            state is null || state.Equals(candidate.ToString(), StringComparison.OrdinalIgnoreCase);
        if (!Enum.GetValues<JobState>().Any(HasState))
            throw RefusalException.Field(
                "state",
                "it must be queued, running, finished, failed or cancelled."
            );

        // A page starts after a job and not at a count, so new submissions do not shift it.
        long before = after is null ? long.MaxValue : queue.Find(kind, after).Record.Sequence;
        JobRecord[] jobs =
        [
            .. queue.NewestFirst.Where(job => job.Kind == kind && HasState(job.State) && wanted(job)),
        ];
        JobRecord[] page = [.. jobs.Where(job => job.Sequence < before).Take(limit ?? DefaultPageSize)];
        string? next = null;
        if (page.Length > 0 && page[^1].Id != jobs[^1].Id)
        {
            var query = new Dictionary<string, string?>
            {
                ["limit"] = request.Query["limit"],
                ["state"] = state,
                ["after"] = page[^1].Id,
            };
            next = QueryHelpers.AddQueryString(request.Path, query);
        }
        return new([.. page.Select(view)], jobs.Length, next);
    }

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
