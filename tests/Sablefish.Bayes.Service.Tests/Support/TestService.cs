using System.Collections.Concurrent;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Hosting;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>A service in this process, on a free loopback port, with a store of its own.</summary>
internal sealed class TestService : IAsyncDisposable
{
    public const string AnyPort = "http://127.0.0.1:0";
    private readonly ScratchFolder scratch = new();
    private Server server;

    public ServerOptions Options { get; set; }

    public Client Client { get; private set; }

    public string Store => scratch["store"];

    public ConcurrentQueue<string> Log { get; } = [];

    public static async Task<TestService> Start(Func<ServerOptions, ServerOptions> adjust = null)
    {
        var service = new TestService();
        service.Options = new(AnyPort, service.Store) { Threads = 2, Log = service.Log.Enqueue };
        service.Options = adjust?.Invoke(service.Options) ?? service.Options;
        await service.Restart();
        return service;
    }

    /// <summary>One whose first job runs until it is stopped, and costs nothing.</summary>
    public static Task<TestService> Stalled(Func<ServerOptions, ServerOptions> adjust = null)
    {
        var stalling = new GatedRunner(workers => Task.Delay(Timeout.Infinite, workers.Cancellation));
        return Start(options => (adjust?.Invoke(options) ?? options) with { Runner = stalling });
    }

    public async Task Restart(Action between = null)
    {
        await Stop();
        between?.Invoke();
        server = await Server.StartAsync(Options);
        Client = new(server.Addresses.Single());
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        scratch.Dispose();
    }

    private async Task Stop()
    {
        Client?.Dispose();
        if (server is not null)
            await server.DisposeAsync();
        server = null;
    }
}

/// <summary>Does real work, but only once its gate lets it. Chains that have begun to sample then wait for <paramref name="goOn"/>.</summary>
internal sealed class GatedRunner(Func<Workers, Task> gate, Task goOn = null) : IJobRunner, IUnitRunner
{
    public int Places => 1;

    public IUnitRunner Units(Action<string> waiting) => this;

    public async Task RunAsync(JobFolder job, Workers workers, IRunObserver observer)
    {
        await gate(workers);
        IRunObserver watching = goOn is null ? observer : new Pausing(observer, goOn, workers.Cancellation);
        await LocalUnits.Runner.RunAsync(job, workers, watching);
    }

    private sealed class Pausing(IRunObserver observer, Task goOn, CancellationToken cancellation)
        : IRunObserver
    {
        public void FitFinished(FitRecord fit, bool reused) => observer.FitFinished(fit, reused);

        public void ChainProgress(string model, int chain, FitPhase phase, int done, int planned)
        {
            observer.ChainProgress(model, chain, phase, done, planned);
            if (phase == FitPhase.Sampling && done > 0)
                goOn.Wait(cancellation);
        }
    }
}
