namespace Sablefish.Bayes.Sampling;

/// <summary>Shares a fixed number of threads among the pieces of work of all fits in a job.</summary>
internal sealed class Workers(int threads, CancellationToken cancellation)
{
    private TaskFactory factory = new(
        cancellation,
        default,
        default,
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler
    );

    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The same threads, for work that is cancelled separately.</summary>
    public Workers Until(CancellationToken other) =>
        new(threads, other) { factory = new(other, default, default, factory.Scheduler) };

    public Task<T> Run<T>(Func<T> work) => factory.StartNew(work);

    public Task Run(Action work) => factory.StartNew(work);

    /// <summary>Runs the pieces side by side, and returns their results in order.</summary>
    public Task<T[]> Map<T>(int count, Func<int, T> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(i => Run(() => work(i))));

    public Task For(int count, Action<int> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(i => Run(() => work(i))));
}
