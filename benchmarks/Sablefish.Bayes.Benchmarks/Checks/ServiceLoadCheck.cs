using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Many submissions at once and polling clients, on loopback: what is lost, and how long a status request takes.</summary>
internal static class ServiceLoadCheck
{
    private const int Submissions = 50,
        Pollers = 64;
    private const string Runs = "/api/v1/runs";
    private const string SmallRun = """
        format = 1
        family = "bc"
        data = "data"
        model = { last_year = 1982, priors.B0 = { kind = "lognormal", median = 50, sd = 0.2 } }
        sampler = { chains = 2, warmup = 50, draws = 50, max_tree_depth = 5 }
        """;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100),
        Idle = TimeSpan.FromSeconds(5),
        Patience = TimeSpan.FromMinutes(10);

    public static async Task RunAsync(Bench bench)
    {
        string store = bench.EmptyFolder("service");
        var start = new ProcessStartInfo(
            "dotnet",
            [Bench.Command, "serve", "--urls", "http://127.0.0.1:0", "--store", store]
        )
        {
            RedirectStandardError = true,
            Environment = { ["SABLEFISH_TOKEN"] = "" },
        };
        using Process server = Process.Start(start)!;
        try
        {
            string? line = await server.StandardError.ReadLineAsync();
            if (line?.Split(' ') is not ["Listening", "on", var address])
                throw new BenchException($"the service did not start: {line}");
            _ = server.StandardError.ReadToEndAsync();
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new(address),
                Timeout = Patience,
            };
            await MeasureAsync(bench, http, store);
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException or TimeoutException)
        {
            throw new BenchException($"a request failed, or the runs did not end: {error.Message}");
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    private static async Task MeasureAsync(Bench bench, HttpClient http, string store)
    {
        // One whole run and a spell of polling come first, so that neither measurement includes compilation.
        string first = await SubmitAsync(http, seed: 0)
            ?? throw new BenchException("the first run was refused.");
        await PollAsync(http, [first], EndOfAsync(http, first));
        Latencies idle = await PollAsync(http, [first], Task.Delay(Idle));

        List<string> known = [first];
        Task<string[]> endings = Task.WhenAll(
            Enumerable
                .Range(1, Submissions)
                .Select(async seed =>
                {
                    if (await SubmitAsync(http, seed) is not { } run)
                        return "refused";
                    lock (known)
                        known.Add(run);
                    string draws = Path.Combine(store, "runs", run.Split('/')[^1], "base", "draws.parquet");
                    return await EndOfAsync(http, run) && File.Exists(draws) ? "finished" : "lost";
                })
        );
        Latencies loaded = await PollAsync(http, known, endings.WaitAsync(Patience));
        int refused = (await endings).Count(ending => ending == "refused"),
            lost = (await endings).Count(ending => ending == "lost");

        var table = new Table(
            "Status requests",
            "Server",
            "Requests",
            "Not 200",
            "Median (ms)",
            "95% (ms)",
            "99% (ms)",
            "Slowest (ms)"
        );
        foreach ((string name, Latencies polls) in new[] { ("idle", idle), ("sampling", loaded) })
            table.Add(
                name,
                polls.Sorted.Length,
                polls.Failures,
                polls.At(0.5),
                polls.At(0.95),
                polls.At(0.99),
                polls.At(1)
            );
        double Ratio(double probability) => loaded.At(probability) / idle.At(probability);
        table.Add("sampling / idle", null, null, Ratio(0.5), Ratio(0.95), Ratio(0.99), null);
        int faults = refused + lost + idle.Failures + loaded.Failures;
        string verdict = bench.Expect(
            faults == 0,
            "service: every run finishes and every request is answered"
        );
        table.Notes.Add(
            $"Of {Submissions} submissions, {refused} were refused and {lost} lost, on {Environment.ProcessorCount} cores. "
                + $"The target of no loss and no error is {verdict}."
        );
        Page.Performance.Publish("service-load", table);
    }

    /// <summary>The run's path, or null if it was not accepted.</summary>
    private static async Task<string?> SubmitAsync(HttpClient http, int seed)
    {
        using var run = new MultipartFormDataContent
        {
            { new StringContent(SmallRun), "files", "small.toml" },
            { new StringContent($"{seed}"), "seed" },
        };
        foreach (string file in Directory.GetFiles(Bench.ShippedData, "*.csv"))
            run.Add(new ByteArrayContent(File.ReadAllBytes(file)), "files", Path.GetFileName(file));
        using HttpResponseMessage answer = await http.PostAsync(Runs, run);
        return answer.IsSuccessStatusCode ? answer.Headers.Location!.ToString() : null;
    }

    /// <summary>Follows a run's events to their end, and returns whether it finished.</summary>
    private static async Task<bool> EndOfAsync(HttpClient http, string run)
    {
        await http.GetStringAsync($"{run}/events");
        return (string?)(await http.GetFromJsonAsync<JsonNode>(run))!["state"] == "finished";
    }

    private static async Task<Latencies> PollAsync(HttpClient http, List<string> runs, Task until)
    {
        ConcurrentBag<(double Milliseconds, bool Ok)> polls = [];
        await Task.WhenAll(
            Enumerable
                .Range(0, Pollers)
                .Select(async client =>
                {
                    await Task.Delay(Pause * client / Pollers);
                    for (int turn = client; !until.IsCompleted; turn++)
                    {
                        string run;
                        lock (runs)
                            run = runs[turn % runs.Count];
                        long start = Stopwatch.GetTimestamp();
                        using HttpResponseMessage answer = await http.GetAsync(run);
                        polls.Add(
                            (Stopwatch.GetElapsedTime(start).TotalMilliseconds, answer.IsSuccessStatusCode)
                        );
                        await Task.Delay(Pause);
                    }
                })
        );
        await until;
        return new([.. polls.Select(poll => poll.Milliseconds).Order()], polls.Count(poll => !poll.Ok));
    }

    private sealed record Latencies(double[] Sorted, int Failures)
    {
        public double At(double probability) => Moments.Quantile(Sorted, probability);
    }
}
