using Sablefish.Bayes.Storage.Runs;
using Temporalio.Client;

namespace Sablefish.Bayes.Tests.Cluster;

[Collection(nameof(TinyRun))]
public sealed class TemporalTests(TinyRun whole, DevelopmentServer server)
    : IClassFixture<DevelopmentServer>,
        IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ProgramFact("temporal")]
    public async Task TwoWorkersOneKilledInMidChainGiveTheLocalDraws()
    {
        string address = await server.AddressAsync();
        using Child first = await Worker(address),
            second = await Worker(address);
        Task<Outcome> run = Send(whole.RunInto(scratch["spread"], "--draws", "1500", "--temporal", address));

        static bool TookLow(Child worker) => worker.Log.Contains("unit 1 of 2");
        await first.Until(() =>
            run.IsCompleted
            || ((TookLow(first) || TookLow(second)) && File.Exists(scratch["spread/low/checkpoint.bin"]))
        );
        var (victim, survivor) = TookLow(first) ? (first, second) : (second, first);
        victim.Kill();

        Outcome local = await Shell.Sablefish(whole.RunInto(scratch["local"], "--draws", "1500"));
        Assert.Equal(local.Output, (await run).Exits(local.Code).Output);
        Assert.Contains("low: resuming from its checkpoint", survivor.Log);
        TinyRun.AssertSameFiles(scratch["local"], scratch["spread"]);

        // The draws are megabytes, and none of that went through the server.
        TemporalClient client = await TemporalClient.ConnectAsync(new(address));
        await foreach (var workflow in client.ListWorkflowsAsync(""))
        {
            var history = await client.GetWorkflowHandle(workflow.Id).FetchHistoryAsync();
            Assert.All(history.Events, step => Assert.InRange(step.CalculateSize(), 0, 2000));
        }
        Assert.Equal(0, await survivor.Terminate());
    }

    [ProgramFact("temporal")]
    public async Task AWorkerSimulatesTunesAndReportsAFailure()
    {
        string address = await server.AddressAsync();

        // With no worker the job waits, and an interruption withdraws it.
        using (var waiting = Child.Sablefish(whole.SimulateInto(scratch["spread"], "--temporal", address)))
        {
            await waiting.Says("Waiting for a free worker");
            Assert.Equal(130, await waiting.Terminate());
        }
        using Child worker = await Worker(address);
        (await Send(whole.SimulateInto(scratch["spread"], "--temporal", address))).Exits(3);
        TinyRun.AssertSameFiles(whole.Simulation, scratch["spread"]);
        Assert.Equal(6, worker.Log.Split("spread: unit").Length - 1);

        File.WriteAllText(scratch["tune.toml"], "[simulation]\nreplicates = 5\ntune.tolerance = 0.05\n");
        (
            await Send(
                whole.SimulateInto(
                    scratch["tuned"],
                    "--tune",
                    "--config",
                    scratch["tune.toml"],
                    "--temporal",
                    address
                )
            )
        ).Exits(3);
        (
            await Send(whole.SimulateInto(scratch["tuned here"], "--tune", "--config", scratch["tune.toml"]))
        ).Exits(3);
        TinyRun.AssertSameFiles(scratch["tuned here"], scratch["tuned"]);
        Assert.Contains("tuned: unit", worker.Log);

        // The mode lies on the floor of B0, so the fit is refused.
        string config = SmallStock.Write(
            scratch["unfit"],
            SmallStock.Settings + "model.priors.B0.sd = 0.001\nmodel.B0_min = 49.9"
        );
        string[] unfit = ["run", config, "--models", "high", "--mode-only", "--out"];
        Outcome here = await Send([.. unfit, scratch["failed here"]]),
            there = await Send([.. unfit, scratch["failed"], "--temporal", address]);
        Assert.Equal(here.Exits(1).Error, there.Exits(1).Error);
        Assert.Equal(RunState.Failed, new RunFolder(scratch["failed"]).ReadManifest().State);
    }

    [ProgramFact("temporal")]
    public async Task TheServiceHandsARunToAWorkerInOneTraceAndReportsItsQueue()
    {
        string address = await server.AddressAsync(),
            url = $"http://127.0.0.1:{Child.FreePort()}";
        using var collector = new OtlpListener();
        using Child service = new(
            collector.Exporting(["serve", "--urls", url, "--store", scratch.Root, "--temporal", address])
        );
        using Child worker = new(collector.Exporting(["worker", "--temporal", address]));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var upload = new MultipartFormDataContent
        {
            { new StringContent(File.ReadAllText(whole.Config)), "files", "small.toml" },
        };
        foreach (string file in Directory.GetFiles(Path.Combine(whole.Run, "data")))
            upload.Add(new StringContent(File.ReadAllText(file)), "files", $"data/{Path.GetFileName(file)}");

        await service.Says("Listening");
        string run =
            $"{(await http.PostAsync($"{url}/api/v1/runs", upload)).EnsureSuccessStatusCode().Headers.Location}";
        await http.GetStringAsync($"{url}{run}/events");

        byte[] local = File.ReadAllBytes(Path.Combine(whole.Run, "low/draws.parquet"));
        Assert.Equal(local, await http.GetByteArrayAsync($"{url}{run}/draws?model=low"));
        await Task.WhenAll(worker.Terminate(), service.Terminate());
        Assert.Contains("run/unit/model/sampling/chain", collector.Spans);
        Assert.Equal([0], collector.Points("sablefish.queue.length"));
    }

    [ProgramFact("temporal")]
    public async Task ARunOutlastsALostConnectionAnotherCallersStopAndAFrozenWorker()
    {
        string address = await server.AddressAsync();
        using var relay = new Relay(address);
        using Child staying = Child.Sablefish(whole.RunInto(scratch.Root, "--temporal", relay.Address)),
            leaving = Child.Sablefish(whole.RunInto(scratch.Root, "--temporal", address));
        await staying.Says("Waiting for a free worker");
        await leaving.Says("Waiting for a free worker");

        relay.Drop();
        await Task.WhenAll(staying.Says("which does not answer"), Task.Delay(TimeSpan.FromSeconds(2)));
        relay.Restore();
        await staying.Until(() => staying.Log.Split("Waiting for a free worker").Length > 2);
        Assert.Equal(130, await leaving.Terminate());

        using Child frozen = await Worker(address);
        await frozen.Until(() =>
            ((string[])["low", "high"]).Any(model => File.Exists(scratch[$"{model}/.lock"]))
        );
        await frozen.Signal("STOP");
        using Child other = await Worker(address);

        Assert.True(await staying.Exit() == 3, staying.Log);
        Assert.Contains("waiting for another process", other.Log);
        TinyRun.AssertSameFiles(whole.Run, scratch.Root);
    }

    [ProgramFact("temporal")]
    public async Task AJobOfTheServiceFailsOnAnUnknownNamespace()
    {
        string url = $"http://127.0.0.1:{Child.FreePort()}";
        var start = Shell.SablefishProcess(
            "serve",
            "--urls",
            url,
            "--store",
            scratch.Root,
            "--temporal",
            await server.AddressAsync()
        );
        start.Environment["TEMPORAL_NAMESPACE"] = "misspelt";
        using Child service = new(start);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new StringContent(
            """{"config":"bc","models":["baseOM"]}""",
            null,
            "application/json"
        );

        await service.Says("Listening");
        var run = (await http.PostAsync($"{url}/api/v1/runs", request)).Headers.Location;

        Assert.Matches("\"state\":\"failed\".*misspelt", await http.GetStringAsync($"{url}{run}/events"));
    }

    [Fact]
    public async Task AServerThatIsNotThereIsNamed()
    {
        // The port is ours, and nothing listens on it.
        using var closed = new System.Net.Sockets.TcpClient(
            new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0)
        );
        string address = $"{closed.Client.LocalEndPoint}";

        Assert.Contains(
            $"cannot connect to the Temporal server at {address}",
            (await Send(["worker", "--temporal", address])).Exits(1).Error
        );
    }

    private static async Task<Outcome> Send(string[] command)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        return await Shell.Sablefish(command, patience.Token);
    }

    private static async Task<Child> Worker(string address)
    {
        var worker = Child.Sablefish("worker", "--temporal", address, "--threads", "1");
        await worker.Says("Taking work");
        return worker;
    }
}
