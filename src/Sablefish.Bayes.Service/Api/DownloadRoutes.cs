using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Api;

/// <summary>A file of a finished job.</summary>
/// <param name="Path">Within the job's folder.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Url">Its path on this service.</param>
internal sealed record ResultFile(string Path, long Bytes, string Url);

/// <summary>The results of finished jobs. Whatever is a stored file is checked, and takes HEAD, range and conditional requests.</summary>
internal sealed class DownloadRoutes(JobQueue queue, JobStore store, HeavyWork heavy, ResultChecks checks)
{
    private const string Parquet = "application/vnd.apache.parquet",
        Csv = "text/csv",
        Html = "text/html",
        Bytes = "application/octet-stream";
    private const int DefaultSampleSize = 1000;
    private static readonly RangeItemHeaderValue WholeFile = new(0, null);

    public void Map(RouteGroupBuilder api)
    {
        foreach (JobType type in JobType.All)
        {
            JobKind kind = type.Kind;
            RouteGroupBuilder job = api.MapGroup($"{type.Collection}/{{id}}").WithTags(Views.Tag(type));
            job.MapGet("/damage", async (string id, CancellationToken gone) =>
                    new Listed<string>(await checks.FindDamageAsync(Finished(kind, id), restore: false, gone))
                )
                .WithName($"list{kind}Damage")
                .WithSummary("Check all its files, and list those that are missing or have changed.");
            job.MapGet("/files", (string id, HttpRequest request) =>
                    new Listed<ResultFile>([.. Files(Finished(kind, id), request)])
                )
                .WithName($"list{kind}Files")
                .WithSummary("List the files of its folder.");
            MapFile(job, "/files/{**path}", Bytes, (string id, string path, HttpContext context) =>
                    SendAsync(context, Finished(kind, id), path)
                )
                .WithName($"get{kind}File")
                .WithSummary("Download any file of its folder.");
            if (!type.HasReport)
                continue;
            MapFile(job, "/report", Html, (string id, HttpContext context) =>
                    SendAsync(context, Finished(kind, id), "report.html")
                )
                .WithName($"get{kind}Report")
                .WithSummary("Read its report.");
        }

        RouteGroupBuilder run = api.MapGroup("runs/{id}").WithTags("Runs");
        MapFile(run, "/status", Csv, StatusAsync)
            .WithName("getStatus")
            .WithSummary("Download the status table, with format csv (the default) or json.");
        MapFile(run, "/draws", Parquet, DrawsAsync)
            .WithName("getDraws")
            .WithSummary("Download one model's draws. A run of one model need not name it.");
        run.MapGet("/sample", SampleAsync)
            .Produces<Stream>(200, Parquet, Csv)
            .WithName("getSample")
            .WithSummary(
                "Download a weighted sample of the ensemble's draws, with format parquet (the default) or csv."
            );
    }

    private static RouteHandlerBuilder MapFile(
        RouteGroupBuilder group,
        string pattern,
        string mediaType,
        Delegate handler
    )
    {
        group.MapMethods(pattern, [HttpMethods.Head], handler).ExcludeFromDescription();
        return group
            .MapGet(pattern, handler)
            .Produces<Stream>(200, mediaType)
            .Produces<Stream>(206, mediaType);
    }

    private async Task<IResult> StatusAsync(string id, string? format, HttpContext context)
    {
        JobRecord job = Finished(JobKind.Run, id);
        if (Choose(format, "csv", "json") == "csv")
            return await SendAsync(context, job, "status.csv");
        return TypedResults.Json((await OpenAsync(job, context)).StatusTable().ToJson());
    }

    private Task<IResult> DrawsAsync(string id, string? model, HttpContext context)
    {
        JobRecord job = Finished(JobKind.Run, id);
        IReadOnlyList<RunMember> members = new RunFolder(store.Results(job)).ReadManifest().Models;
        bool IsWanted(RunMember member) =>
            model is null
                ? members.Count == 1
                : member.Name.Equals(model, StringComparison.OrdinalIgnoreCase);
        RunMember member = members.FirstOrDefault(IsWanted)
            ?? throw RefusalException.Field(
                "model",
                $"name one of {string.Join(", ", members.Select(each => Spelling.Quote(each.Name)))}."
            );
        return member.ModeOnly ? throw NoDraws() : SendAsync(context, job, $"{member.Folder}/draws.parquet");
    }

    private async Task<IResult> SampleAsync(
        string id,
        int? size,
        long? seed,
        string? format,
        HttpContext context
    )
    {
        JobRecord job = Finished(JobKind.Run, id);
        string extension = Choose(format, "parquet", "csv");
        FinishedRun run = await OpenAsync(job, context);
        return await heavy.RunAsync(
            () =>
            {
                if (run.Fits.Any(fit => fit.Weight > 0 && fit.Record.ModeOnly))
                    throw NoDraws();
                int most = Math.Min(EnsembleSample.Largest(run), ServiceLimits.SampleSize);
                ServiceLimits.CheckRange(size, 1, most, "size");

                JobStore.Draft scratch = store.NewDraft();
                context.Response.RegisterForDispose(scratch);
                string file = Path.Combine(scratch.Root, "sample");
                var sample = new EnsembleSample(
                    run,
                    size ?? Math.Min(DefaultSampleSize, most),
                    seed ?? run.Manifest.Seed
                );
                if (extension == "csv")
                    sample.SaveCsv(file);
                else
                    sample.SaveParquet(file);
                return Task.FromResult<IResult>(
                    TypedResults.PhysicalFile(file, MediaType($".{extension}"), $"sample.{extension}")
                );
            },
            context.RequestAborted
        );
    }

    /// <summary>The path is used only if the folder or its records list it.</summary>
    private async Task<IResult> SendAsync(HttpContext context, JobRecord job, string path)
    {
        if (
            !Files(job, context.Request).Any(listed => listed.Path == path)
            && !JobResults.Open(store, job).Expected.Contains(path)
        )
            throw new RefusalException(HttpStatusCode.NotFound, "This job has no such file.");
        string tag = await checks.RequireAsync(
            job,
            path,
            RangeToSend(context.Request),
            context.RequestAborted
        );
        // The whole file goes to a client whose copy is another.
        if (context.Request.Headers.IfRange is [{ } held, ..] && held != $"\"{tag}\"")
            await checks.RequireAsync(job, path, WholeFile, context.RequestAborted);
        var file = new FileInfo(Path.Combine(store.Results(job), path));

        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'self'; "
            + "sandbox allow-same-origin allow-downloads";
        if (path == "report.html")
            context.Response.Headers.ContentDisposition = $"inline; filename={NameOfReport(job)}";
        return TypedResults.PhysicalFile(
            file.FullName,
            MediaType(file.Extension),
            path == "report.html" ? null : path.Replace('/', '-'),
            entityTag: new EntityTagHeaderValue($"\"{tag}\""),
            enableRangeProcessing: true
        );
    }

    /// <summary>What a saved report is called, such as <c>bc-simulation-ID-report.html</c>.</summary>
    private string NameOfReport(JobRecord job)
    {
        JobRecord run = queue.TryFind(JobKind.Run, job.RunId ?? job.Id)?.Record ?? job;
        string stock = run.Name ?? Path.GetFileNameWithoutExtension(run.Title());
        string safe = string.Concat(stock.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        return $"{safe}-{job.Type().Noun}-{job.Id}-report.html".TrimStart('-');
    }

    /// <summary>Several ranges are answered with the whole file.</summary>
    private static RangeItemHeaderValue? RangeToSend(HttpRequest request) =>
        HttpMethods.IsHead(request.Method) ? null
        : request.GetTypedHeaders().Range is { Unit.Value: "bytes", Ranges.Count: 1 } asked
            ? asked.Ranges.Single()
        : WholeFile;

    private IEnumerable<ResultFile> Files(JobRecord job, HttpRequest request)
    {
        string folder = store.Results(job);
        if (!Directory.Exists(folder))
            throw new RefusalException(HttpStatusCode.Gone, "The results have been removed from the store.");
        string url = Views.UrlOf(job, request);
        ResultFile Describe(FileInfo file)
        {
            string name = Checksums.NameOf(folder, file.FullName);
            return new(
                name,
                file.Length,
                $"{url}/files/{string.Join('/', name.Split('/').Select(Uri.EscapeDataString))}"
            );
        }
        return JobResults.In(folder).Select(Describe).OrderBy(file => file.Path, StringComparer.Ordinal);
    }

    private JobRecord Finished(JobKind kind, string id) =>
        queue.Find(kind, id).Record is { State: JobState.Finished } job
            ? job
            : throw new RefusalException(
                HttpStatusCode.Conflict,
                "This job has not finished, so it has no results."
            );

    private async Task<FinishedRun> OpenAsync(JobRecord job, HttpContext context)
    {
        await checks.RequireAsync(job, "ensemble.json", WholeFile, context.RequestAborted);
        return FinishedRun.Open(store.Results(job));
    }

    private static RefusalException NoDraws() =>
        new(HttpStatusCode.Conflict, "A model that was fitted at the mode only has no draws.");

    private static string Choose(string? format, string usual, string other) =>
        format is null || format == usual ? usual
        : format == other ? other
        : throw RefusalException.Field("format", $"it must be {usual} or {other}.");

    private static string MediaType(string extension) =>
        extension switch
        {
            ".parquet" => Parquet,
            ".csv" => Csv,
            ".json" => "application/json",
            ".xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            ".svg" => "image/svg+xml",
            ".png" => "image/png",
            ".html" => $"{Html}; charset=utf-8",
            _ => Bytes,
        };
}
