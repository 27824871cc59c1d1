using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Net;
using Sablefish.Bayes.Service.JobTypes;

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
        wakeLong = new(0),
        wakeQuick = new(0);
    private readonly ConcurrentDictionary<string, Job> byId = [],
        byKey = [];

    // A client that deletes the jobs of one page can still ask for the next.
    private readonly ConcurrentDictionary<string, long> sequences = [];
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

    public Job? TryFind(JobKind kind, string id) =>
        byId.TryGetValue(id, out Job? job) && job.Record.Kind == kind ? job : null;

    public Job Find(JobKind kind, string id) =>
        TryFind(kind, id)
        ?? throw new RefusalException(
            HttpStatusCode.NotFound,
            $"There is no such {JobType.Of(kind).Noun}. It may have been deleted."
        );

    public long? SequenceOf(string id) => sequences.TryGetValue(id, out long sequence) ? sequence : null;

    /// <summary>1 for the next job to start, and null for one that is not waiting.</summary>
    public int? PositionOf(JobRecord job)
    {
        if (job.State != JobState.Queued)
            return null;
        bool quick = job.Type().IsQuick;
        return 1
            + waiting.TakeWhile(other => other.Record.Id != job.Id).Count(other => other.IsQuick == quick);
    }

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
            if (record.RunId is { } run)
                Find(JobKind.Run, run);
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

    /// <summary>Changes what is said of a job, and not its state.</summary>
    public Task<JobRecord> AmendAsync(Job job, Func<JobRecord, JobRecord> change) =>
        InTurnAsync(job, () => Commit(job, change));

    public Task<JobRecord> CancelAsync(Job job) => InTurnAsync(job, () =>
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

    /// <summary>Queues a cancelled or failed job again.</summary>
    public Task<JobRecord> ResumeAsync(Job job) =>
        InTurnAsync(job, () =>
            job.Record.State is JobState.Cancelled or JobState.Failed ? Requeue(job) : job.Record
        );

    /// <summary>Queues a finished job again, with its results or <paramref name="fromNothing"/>.</summary>
    public Task<JobRecord> RedoAsync(Job job, bool fromNothing) => InTurnAsync(job, () =>
        {
            if (job.Record.State != JobState.Finished)
                return job.Record;
            RefuseIfFull(null);
            if (fromNothing)
                store.ClearResults(job.Record);
            return Requeue(job);
        });

    /// <summary>Deletes a job that has ended, and returns it with any that started from it.</summary>
    public async Task<IReadOnlyList<JobRecord>> DeleteAsync(Job job, bool withFollowers)
    {
        // A job that was cancelled a moment ago may still be writing.
        for (
            int tries = 0;
            tries < 100 && WithFollowers(job).Any(each => each.Record.HasEnded() && each.Stop is not null);
            tries++
        )
            await Task.Delay(TimeSpan.FromMilliseconds(100));
        IReadOnlyList<JobRecord> deleted = await InTurnAsync(job, () =>
            Delete(WithFollowers(job), withFollowers)
        );
        try
        {
            store.FinishDeleting();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log(
                $"warning: some files of {job.Record.Id} stay until the next deletion or start. {error.Message}"
            );
        }
        return deleted;
    }

    /// <summary>Waits for the next job, and marks it as running. The taker must hand it back with <see cref="ReleaseAsync"/>.</summary>
    public async Task<Job> TakeAsync(bool quick, CancellationToken shutdown)
    {
        while (true)
        {
            shutdown.ThrowIfCancellationRequested();
            if (await InTurnAsync(() => TryTake(quick, shutdown)) is { } job)
                return job;
            await (quick ? wakeQuick : wakeLong).WaitAsync(shutdown);
        }
    }

    /// <summary>Records how a job ended, unless it was cancelled first. With no outcome, the service's next start takes it up.</summary>
    public Task ReleaseAsync(Job job, Func<JobRecord, JobRecord>? outcome) =>
        InTurnAsync(() =>
        {
            job.Stop = null;
            DateTimeOffset now = DateTimeOffset.UtcNow;
            long bytes = store.Measure(job.Record);
            job.Change(record => record with { WaitingFor = null, Bytes = bytes });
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
        wakeLong.Dispose();
        wakeQuick.Dispose();
    }

    /// <summary>The run comes last, so that no job is ever left without it.</summary>
    private Job[] WithFollowers(Job job) => [.. all.Where(other => other.Record.RunId == job.Record.Id), job];

    private JobRecord[] Delete(Job[] jobs, bool mayBeSeveral)
    {
        if (jobs.FirstOrDefault(job => !job.Record.HasEnded() || job.Stop is not null) is { } busy)
        {
            string subject = busy == jobs[^1] ? "It" : $"Its {busy.Record.Type().Noun}";
            string remedy = busy.Record.HasEnded() ? "Try again in a moment" : "Cancel that first";
            throw new RefusalException(HttpStatusCode.Conflict, $"{subject} is still under way. {remedy}.");
        }
        if (jobs.Length > 1 && !mayBeSeveral)
            throw new RefusalException(
                HttpStatusCode.Conflict,
                "Other jobs start from this run. Delete them first, or add all=true."
            );
        foreach (Job job in jobs)
        {
            store.Delete(job.Record);
            all = all.Remove(job);
            byId.TryRemove(job.Record.Id, out _);
            if (job.Record.IdempotencyKey is { } key)
                byKey.TryRemove(key, out _);
        }
        return [.. jobs.Select(job => job.Record)];
    }

    private JobRecord Requeue(Job job)
    {
        RefuseIfFull(null);
        JobRecord queued = Commit(job, record =>
            record with
            {
                State = JobState.Queued,
                EndedAt = null,
                Converged = null,
                Succeeded = null,
                Error = null,
            }
        );
        Enqueue(job);
        return queued;
    }

    private Job? TryTake(bool quick, CancellationToken shutdown)
    {
        if (waiting.Find(job => job.Stop is null && job.IsQuick == quick) is not { } next)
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
        (job.IsQuick ? wakeQuick : wakeLong).Release();
    }

    private void Index(Job job)
    {
        byId[job.Record.Id] = job;
        sequences[job.Record.Id] = job.Record.Sequence;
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

    /// <summary>The job may have been deleted while the change waited for its turn.</summary>
    private Task<T> InTurnAsync<T>(Job job, Func<T> change) =>
        InTurnAsync(() =>
        {
            Find(job.Record.Kind, job.Record.Id);
            return change();
        });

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
