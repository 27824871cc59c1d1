using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sablefish.Bayes.Service.Api;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Service.Page;
using Sablefish.Bayes.Service.Results;

namespace Sablefish.Bayes.Service.Hosting;

/// <summary>A running service. Disposing of it stops its jobs where the next start can take them up.</summary>
internal sealed class Server : IAsyncDisposable
{
    private const int RequestThreads = 16;
    private readonly CancellationTokenSource shutdown = new();
    private readonly JobStore store;
    private readonly WebApplication app;
    private Task working = Task.CompletedTask;

    private Server(ServerOptions options, IReadOnlyList<IPEndPoint> endpoints, JobStore store)
    {
        (this.store, Queue) = (store, new JobQueue(store, options.MostWaiting, options.Log));
        app = Build(endpoints);
        Sessions? sessions = options.Token is { } token
            ? new(Path.Combine(store.Root, "sessions.json"), token, options.Log)
            : null;
        var guard = new Guard(options.Token, options.Hosts, sessions);
        app.UseForwardedHeaders(FromAnyProxy());
        app.Use(new Problems(options.Log).AnswerAsync);
        app.Use(guard.CheckAsync);
        app.UseRouting();
        app.MapOpenApi();
        ServiceRoutes.Map(app, Queue, guard);
        PageRoutes.Map(app);
        RouteGroupBuilder api = app.MapGroup(Views.Prefix);
        HeavyWork heavy = app.Services.GetRequiredService<HeavyWork>();
        var checks = new ResultChecks(store, heavy, options.Log);
        new LookRoutes(Queue, store, heavy).Map(api);
        new JobRoutes(Queue, checks, new Repairs(Queue, store, checks), shutdown.Token).Map(api);
        new SubmitRoutes(Queue, store, heavy).Map(api);
        new DownloadRoutes(Queue, store, heavy, checks).Map(api);
    }

    public JobQueue Queue { get; }

    public IReadOnlyList<string> Addresses => [.. app.Urls];

    public static async Task<Server> StartAsync(ServerOptions options)
    {
        IReadOnlyList<IPEndPoint> endpoints = options.Endpoints();
        JobStore store = JobStore.Open(options.Store);
        Server? server = null;
        try
        {
            server = new Server(options, endpoints, store);
            await server.app.StartAsync();
        }
        catch (Exception error)
        {
            if (server is not null)
                await server.app.DisposeAsync();
            store.Dispose();
            if (error is SocketException)
                throw new IOException($"Cannot listen on {options.Urls}: {error.Message}", error);
            throw;
        }

        // Chains hold pool threads for seconds, and beyond its minimum the pool adds only a thread or two a second.
        ThreadPool.GetMinThreads(out int least, out int ports);
        ThreadPool.SetMinThreads(
            Math.Max(least, options.Threads * options.Runner.Places + RequestThreads),
            ports
        );
        server.working = new Dispatcher(
            server.Queue,
            store,
            options.Runner,
            options.Threads,
            options.Log
        ).RunAsync(server.shutdown.Token);
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await shutdown.CancelAsync();
        await app.StopAsync();
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
        Queue.Dispose();
        store.Dispose();
        shutdown.Dispose();
    }

    /// <summary>The scheme and the sub-path only shape the links in the sender's own answer, so anyone may state them. The host is not among them.</summary>
    private static ForwardedHeadersOptions FromAnyProxy()
    {
        var forwarded = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedPrefix,
        };
        forwarded.KnownProxies.Clear();
        forwarded.KnownIPNetworks.Clear();
        return forwarded;
    }

    private static WebApplication Build(IReadOnlyList<IPEndPoint> endpoints)
    {
        // The empty builder reads no settings file or environment variable, either of which could open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = ServiceLimits.UploadBytes;
                foreach (IPEndPoint endpoint in endpoints)
                    kestrel.Listen(endpoint);
            });
        builder
            .Services.AddRoutingCore()
            .AddOpenApi(ApiDocument.Configure)
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton<HeavyWork>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<JsonOptions>(json => ApiJson.Configure(json.SerializerOptions));
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the program that started the service.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
