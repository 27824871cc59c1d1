using System.Security.Cryptography;
using Sablefish.Bayes.Service.JobTypes;
using Sablefish.Bayes.Service.Results;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>The service's folder. A job is put together under <c>.incoming</c>, and is accepted by one rename into <c>jobs</c>. It is deleted by one rename into <c>.deleted</c>.</summary>
internal sealed class JobStore : IDisposable
{
    private const int NewestFormat = 1;
    private const string RecordName = "job.json",
        UploadName = "upload";
    private readonly IDisposable held;
    private readonly Lock deleting = new();

    private JobStore(string root, IDisposable held) => (Root, this.held) = (root, held);

    public string Root { get; }

    private string Jobs => Path.Combine(Root, "jobs");

    private string Incoming => Path.Combine(Root, ".incoming");

    private string Deleted => Path.Combine(Root, ".deleted");

    public static JobStore Open(string path)
    {
        path = UnicodeNames.OnDisk(path);
        if (File.Exists(path))
            throw new InputException(path, null, "this is a file. The store needs a folder.");
        string root = Path.TrimEndingDirectorySeparator(Directory.CreateDirectory(path).FullName);
        string marker = Path.Combine(root, "store.json");
        if (File.Exists(marker))
            JsonFile.Load<Marker>(marker, NewestFormat);
        FileStream held = FileLock.TryAcquire(Path.Combine(root, ".lock"))
            ?? throw new InputException(path, null, "another service is using this store.");
        var store = new JobStore(root, held);
        JsonFile.Save(new Marker(NewestFormat), marker);
        Remove(store.Incoming);
        store.FinishDeleting();
        Directory.CreateDirectory(store.Jobs);
        return store;
    }

    /// <summary>An ordinary run folder or simulation folder, which the other commands can read.</summary>
    public string Results(JobKind kind, string id) => Path.Combine(Root, JobType.Of(kind).Collection, id);

    public string Results(JobRecord job) => Results(job.Kind, job.Id);

    public string Upload(string id) => Path.Combine(Jobs, id, UploadName);

    /// <summary>A folder that is removed on disposal, unless it has been accepted as a job.</summary>
    public Draft NewDraft() =>
        new(Directory.CreateDirectory(Path.Combine(Incoming, NewId(), UploadName)).Parent!.FullName);

    public void Accept(Draft draft, JobRecord job)
    {
        SealedJson.Save(job, Path.Combine(draft.Root, RecordName));
        AtomicFile.Patiently(draft.Root, () => Directory.Move(draft.Root, Path.Combine(Jobs, job.Id)));
    }

    public void Save(JobRecord job) => SealedJson.Save(job, Path.Combine(Jobs, job.Id, RecordName));

    /// <summary>The bytes of a job's upload and results.</summary>
    public long Measure(JobRecord job) => SizeOf(Upload(job.Id)) + SizeOf(Results(job));

    public void ClearResults(JobRecord job) => Remove(Results(job));

    /// <summary>From here on the job is gone, although its files stay until <see cref="FinishDeleting"/>.</summary>
    public void Delete(JobRecord job)
    {
        string folder = Path.Combine(Jobs, job.Id);
        Directory.CreateDirectory(Deleted);
        AtomicFile.Patiently(folder, () => Directory.Move(folder, Path.Combine(Deleted, job.Id)));
    }

    /// <summary>Removes the files of deleted jobs, including any that a killed service left.</summary>
    public void FinishDeleting()
    {
        lock (deleting)
        {
            foreach (string folder in Directory.Exists(Deleted) ? Directory.GetDirectories(Deleted) : [])
            {
                foreach (JobType type in JobType.All)
                    Remove(Results(type.Kind, Path.GetFileName(folder)));
                Remove(folder);
            }
        }
    }

    /// <summary>In order of acceptance. A damaged record is named and left alone; one of a newer format is an error.</summary>
    public IReadOnlyList<JobRecord> ReadAll(Action<string> warn)
    {
        List<JobRecord> jobs = [];
        foreach (string folder in Directory.GetDirectories(Jobs))
        {
            string file = Path.Combine(folder, RecordName);
            AtomicFile.RemoveLeftovers(file);
            JobRecord? job = File.Exists(file)
                ? SealedJson.TryLoad<JobRecord>(file, JobRecord.NewestFormat)
                : null;
            if (job is not null && job.Id == Path.GetFileName(folder) && HasRequest(job))
                jobs.Add(job with { Bytes = job.Bytes ?? Measure(job) });
            else
                warn(
                    $"{file} is missing or damaged, so this job is left out. Its upload and results are untouched."
                );
        }
        return [.. jobs.OrderBy(job => job.Sequence)];
    }

    public void Dispose() => held.Dispose();

    private static string NewId() =>
        FormattableString.Invariant(
            $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(10, lowercase: true)}"
        );

    private static bool HasRequest(JobRecord job) =>
        job.Kind switch
        {
            JobKind.Run => job.Run?.Config is not null,
            JobKind.Simulation => job is { Simulation: not null, RunId: not null },
            _ => job is { Options: not null, RunId: not null },
        };

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
            AtomicFile.Patiently(folder, () => Directory.Delete(folder, recursive: true));
    }

    private static long SizeOf(string folder)
    {
        try
        {
            return Directory.Exists(folder) ? JobResults.In(folder).Sum(file => file.Length) : 0;
        }
        catch (IOException)
        {
            // A worker that has yet to stop has renamed a file.
            return 0;
        }
    }

    private sealed record Marker(int Format);

    internal sealed class Draft(string root) : IDisposable
    {
        public string Root => root;

        public string Id => Path.GetFileName(root);

        public string Upload => Path.Combine(root, UploadName);

        public void Dispose() => Remove(root);
    }
}
