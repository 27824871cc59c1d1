using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Units;

/// <summary>Decides where a job's units run.</summary>
internal interface IUnitRunner
{
    /// <summary>Returns once every unit is published. If one fails, it lets the others end and then throws the first failure.</summary>
    Task RunAsync(JobFolder job, Workers workers, IRunObserver observer);
}

/// <summary>Runs the units side by side on this machine.</summary>
internal sealed class LocalUnits : IUnitRunner
{
    public static IUnitRunner Runner { get; } = new LocalUnits();

    public async Task RunAsync(JobFolder job, Workers workers, IRunObserver observer)
    {
        // With one unit more than threads, each thread has work while a fit waits at the end of a round. More would only hold draws in memory.
        using var places = new SemaphoreSlim(workers.Threads + 1);
        (int done, Lock counting) = (0, new());
        Telemetry.UnitsWaiting(job.Units.Count);
        await Task.WhenAll(
            job.Units.Select(async unit =>
            {
                try
                {
                    await places.WaitAsync(workers.Cancellation);
                }
                finally
                {
                    Telemetry.UnitsWaiting(-1);
                }
                try
                {
                    await unit.RunAsync(workers, observer);
                    lock (counting)
                        observer.UnitsFinished(++done, job.Units.Count);
                }
                finally
                {
                    places.Release();
                }
            })
        );
    }
}
