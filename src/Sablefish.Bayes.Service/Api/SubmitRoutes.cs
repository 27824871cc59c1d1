using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.JobTypes;

namespace Sablefish.Bayes.Service.Api;

/// <summary>The routes that start a job. They answer 202 only once its inputs have been checked and stored.</summary>
internal sealed class SubmitRoutes(JobQueue queue, JobStore store, HeavyWork heavy)
{
    private const string KeyHeader = "Idempotency-Key";
    private const int LongestKey = 255;

    public void Map(RouteGroupBuilder api)
    {
        foreach (JobType type in JobType.All)
        {
            bool isRun = type.Kind == JobKind.Run;
            RouteHandlerBuilder submit = isRun
                ? api.MapPost("/runs", SubmitRunAsync)
                : api.MapPost(
                    $"/runs/{{id}}/{type.Collection}",
                    (string id, HttpRequest request, [FromHeader(Name = KeyHeader)] string? key) =>
                        SubmitFollowerAsync(type, id, request, key)
                );
            submit
                .Produces(StatusCodes.Status202Accepted, Views.TypeOf(type.Kind))
                .WithTags(Views.Tag(type))
                .WithName($"submit{type.Kind}")
                .Takes(type.Request, orFiles: isRun)
                .WithSummary(type.Summary);
            api.MapPost(
                    $"/{type.Collection}/{{id}}/repeat",
                    (string id, HttpRequest request, [FromHeader(Name = KeyHeader)] string? key) =>
                        RepeatAsync(queue.Find(type.Kind, id).Record, request, key)
                )
                .Produces(StatusCodes.Status202Accepted, Views.TypeOf(type.Kind))
                .WithTags(Views.Tag(type))
                .WithName($"repeat{type.Kind}")
                .WithSummary("Submit its request and files again, as a new job.");
        }
    }

    private async Task<IResult> SubmitRunAsync(
        HttpRequest request,
        [FromHeader(Name = KeyHeader)] string? key
    )
    {
        Admit(request, key);
        Upload upload = await Upload.ReadAsync(request);
        return await SubmitAsync(request, key, upload.SaveIn);
    }

    private async Task<IResult> SubmitFollowerAsync(
        JobType type,
        string run,
        HttpRequest request,
        string? key
    )
    {
        RequireFinished(run);
        Admit(request, key);
        Submission asked = await ApiJson.ReadAsync(request, type.Request);
        return await SubmitAsync(request, key, draft =>
            JobRecord.Of(draft.Id, type.Kind, asked) with
            {
                RunId = run,
            }
        );
    }

    private Task<IResult> RepeatAsync(JobRecord earlier, HttpRequest request, string? key)
    {
        if (earlier.RunId is { } run)
            RequireFinished(run);
        Admit(request, key);
        string files = store.Upload(earlier.Id);
        new JobInputs(store, queue, earlier, files).RequireAsAccepted();
        return SubmitAsync(request, key, draft =>
        {
            if (earlier.UploadHash is not null)
                UploadedFiles.Copy(files, draft.Upload);
            Submission asked = earlier.Request() with { Name = earlier.Name, Note = earlier.Note };
            return JobRecord.Of(draft.Id, earlier.Kind, asked) with
            {
                RunId = earlier.RunId,
                UploadHash = earlier.UploadHash,
            };
        });
    }

    private void RequireFinished(string run)
    {
        if (queue.Find(JobKind.Run, run).Record.State != JobState.Finished)
            throw new RefusalException(HttpStatusCode.Conflict, "This needs a run that has finished.");
    }

    /// <summary>What can be refused before the body is read.</summary>
    private void Admit(HttpRequest request, string? key)
    {
        if (request.ContentLength > ServiceLimits.UploadBytes)
            throw Problems.TooLarge();
        if (key is { Length: 0 or > LongestKey })
            throw RefusalException.Field(KeyHeader, $"it must have 1 to {LongestKey} characters.");
        queue.RefuseIfFull(key);
    }

    private async Task<IResult> SubmitAsync(
        HttpRequest request,
        string? key,
        Func<JobStore.Draft, JobRecord> describe
    )
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        JobRecord accepted = await heavy.RunAsync(
            async () =>
            {
                using JobStore.Draft draft = store.NewDraft();
                JobRecord job = describe(draft) with { IdempotencyKey = key };
                queue.RefuseIfFull(key);
                if (queue.Earlier(job) is { } earlier)
                    return earlier;
                JobRecord sound = await new JobInputs(store, queue, job, draft.Upload).CheckAsync(
                    cancellation
                );
                return await queue.AddAsync(draft, sound);
            },
            cancellation
        );
        return TypedResults.Accepted<object>(
            Views.UrlOf(accepted, request),
            Views.Of(accepted, queue, request)
        );
    }
}
