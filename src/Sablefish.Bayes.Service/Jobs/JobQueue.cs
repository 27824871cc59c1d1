using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Net;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>
/// Every job and its state. A change that a client asks for is on the disk before it is answered. Changes take turns; reading
/// takes no lock.
/// </summary>
internal sealed class JobQueue : IDisposable
{
    private readonly JobStore store;
    private readonly Action<string> log;
    private readonly SemaphoreSlim gate = new(1),
        wake = new(0);
    private readonly ConcurrentDictionary<string, Job> byId = [],
        byKey = [];
    private volatile ImmutableList<Job> all,
        waiting;

    public JobQueue(JobStore store, int mostWaiting, Action<string> log)
    {
        (this.store, MostWaiting, this.log) = (store, mostWaiting, log);
        // A job that was running when the service stopped waits for its turn again.
        IReadOnlyList<JobRecord> stored = store.ReadAll(message => log($"warning: {message}"));
        all = [.. stored.Select(job => new Job(job.HasEnded() ? job : job with { State = JobState.Queued }))];
        waiting = all.RemoveAll(job => job.Record.HasEnded());
        all.ForEach(Index);
    }

    public int MostWaiting { get; }

    /// <summary>The number of jobs that wait for their turn.</summary>
    public int Length => waiting.Count;

    public IEnumerable<JobRecord> NewestFirst => all.Reverse().Select(job => job.Record);

    public Job Find(JobKind kind, string id) =>
        byId.TryGetValue(id, out Job? job) && job.Record.Kind == kind
            ? job
            : throw new RefusalException(
                HttpStatusCode.NotFound,
                $"There is no {(kind == JobKind.Run ? "run" : "simulation")} with this id."
            );

    /// <summary>1 for the next job to start, and null for one that is not waiting.</summary>
    public int? PositionOf(JobRecord job) =>
        job.State == JobState.Queued
            ? Math.Max(waiting.FindIndex(other => other.Record.Id == job.Id), 0) + 1
            : null;

    /// <summary>A repeated request needs no room.</summary>
    public void RefuseIfFull(string? idempotencyKey)
    {
        if (Length >= MostWaiting && (idempotencyKey is null || !byKey.ContainsKey(idempotencyKey)))
            throw new RefusalException(
                HttpStatusCode.TooManyRequests,
                $"The queue is full: {MostWaiting} jobs may wait. Try again later."
            );
    }

    /// <summary>The job that was accepted under the same idempotency key, if there is one.</summary>
    public JobRecord? Earlier(JobRecord job) =>
        job.IdempotencyKey is null || !byKey.TryGetValue(job.IdempotencyKey, out Job? earlier) ? null
        : earlier.Record.AsksTheSameAs(job) ? earlier.Record
        : throw RefusalException.Field(
            "Idempotency-Key",
            $"this key was used for another request, which became {earlier.Record.Id}."
        );

    public Task<JobRecord> AddAsync(JobStore.Draft draft, JobRecord record) =>
        InTurnAsync(() =>
        {
            if (Earlier(record) is { } earlier)
                return earlier;
            RefuseIfFull(null);
            record = record with
            {
                Sequence = all.IsEmpty ? 1 : all[^1].Record.Sequence + 1,
                SubmittedAt = DateTimeOffset.UtcNow,
            };
            store.Accept(draft, record);
            var job = new Job(record);
            Index(job);
            all = all.Add(job);
            Enqueue(job);
            return record;
        });

    public Task<JobRecord> CancelAsync(Job job) =>
        InTurnAsync(() =>
        {
            if (job.Record.State == JobState.Cancelled)
                return job.Record;
            if (job.Record.HasEnded())
                throw new RefusalException(HttpStatusCode.Conflict, "This job has already ended.");
            DateTimeOffset now = DateTimeOffset.UtcNow;
            JobRecord cancelled = Commit(job, record =>
                record with
                {
                    State = JobState.Cancelled,
                    EndedAt = now,
                }
            );
            waiting = waiting.Remove(job);
            // Not Cancel, which would run the job's own continuations here, inside the turn.
            _ = job.Stop?.CancelAsync();
            return cancelled;
        });

    /// <summary>A finished job is queued again only if its results are <paramref name="damaged"/>.</summary>
    public Task<JobRecord> ResumeAsync(Job job, bool damaged) =>
        InTurnAsync(() =>
        {
            if (!job.Record.HasEnded() || (job.Record.State == JobState.Finished && !damaged))
                return job.Record;
            RefuseIfFull(null);
            JobRecord queued = Commit(job, record =>
                record with
                {
                    State = JobState.Queued,
                    EndedAt = null,
                    Converged = null,
                    Error = null,
                }
            );
            Enqueue(job);
            return queued;
        });

    /// <summary>Waits for the next job, and marks it as running. The taker must hand it back with <see cref="ReleaseAsync"/>.</summary>
    public async Task<Job> TakeAsync(CancellationToken shutdown)
    {
        while (true)
        {
            shutdown.ThrowIfCancellationRequested();
            if (await InTurnAsync(() => TryTake(shutdown)) is { } job)
                return job;
            await wake.WaitAsync(shutdown);
        }
    }

    /// <summary>Records how a job ended, unless it was cancelled first. With no outcome, the service's next start takes it up.</summary>
    public Task ReleaseAsync(Job job, Func<JobRecord, JobRecord>? outcome) =>
        InTurnAsync(() =>
        {
            job.Stop = null;
            DateTimeOffset now = DateTimeOffset.UtcNow;
            Note(job, record =>
                outcome is not null && record.State == JobState.Running
                    ? outcome(record) with
                    {
                        EndedAt = now,
                    }
                    : record
            );
            return job;
        });

    public void Dispose()
    {
        gate.Dispose();
        wake.Dispose();
    }

    private Job? TryTake(CancellationToken shutdown)
    {
        if (waiting.Find(job => job.Stop is null) is not { } next)
            return null;
        next.Stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        Note(next, record => record with { State = JobState.Running, StartedAt = record.StartedAt ?? now });
        waiting = waiting.Remove(next);
        return next;
    }

    private void Enqueue(Job job)
    {
        waiting = waiting.Add(job);
        wake.Release();
    }

    private void Index(Job job)
    {
        byId[job.Record.Id] = job;
        if (job.Record.IdempotencyKey is { } key)
            byKey[key] = job;
    }

    private JobRecord Commit(Job job, Func<JobRecord, JobRecord> change)
    {
        store.Save(change(job.Record));
        return job.Change(change);
    }

    /// <summary>A change that holds even if the disk is full. A restart then finds an earlier state, and repeats the job.</summary>
    private void Note(Job job, Func<JobRecord, JobRecord> change)
    {
        try
        {
            Commit(job, change);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log($"warning: the state of {job.Change(change).Id} could not be saved. {error.Message}");
        }
    }

    private async Task<T> InTurnAsync<T>(Func<T> change)
    {
        await gate.WaitAsync();
        try
        {
            return change();
        }
        finally
        {
            gate.Release();
        }
    }
}
