using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>What it costs Stan to sample the BC model, and TMB to hold it. What could not be measured, for want of a peer, is null.</summary>
internal sealed record Peers(
    JsonNode? Tuned,
    JsonNode? PapersWay,
    double? TmbMegabytes,
    double? StanMegabytes
)
{
    public static bool HasStan => Environment.GetEnvironmentVariable("CMDSTAN") is { Length: > 0 };

    public static Task<Outcome> RunAsync(string options, params string[] more) =>
        Outcome.OfAsync(
            "Rscript",
            [
                Places.Repository("benchmarks/peers/bench"),
                "--data",
                Bench.Data,
                .. options.Split(' '),
                .. more,
            ]
        );

    /// <summary>Whether at least TMB can run. It says which peers cannot.</summary>
    public static async Task<bool> ArePresentAsync()
    {
        try
        {
            await Outcome.OfAsync("Rscript", ["-e", "library(TMB); library(jsonlite); library(posterior)"]);
        }
        catch (Exception absent) when (absent is MissingException or BenchException)
        {
            Console.WriteLine("Both peers are left out: they need R with TMB, jsonlite and posterior.");
            return false;
        }

        if (!HasStan)
            Console.WriteLine("Stan is left out: CMDSTAN does not name a CmdStan folder.");
        return true;
    }

    public static async Task<Peers> MeasureAsync()
    {
        if (!await ArePresentAsync())
            return new(null, null, null, null);
        // The first call compiles both, so that neither the memory nor the two calls below meet a compiler.
        await RunAsync(HasStan ? "--model baseOM" : "--only tmb");
        Outcome tmb = await RunAsync("--only tmb");
        if (!HasStan)
            return new(null, null, tmb.PeakMegabytes, null);

        // One core each. The paper's way takes 1,023 gradients a draw, so it gets one short chain.
        Task<Outcome> tuned = RunAsync(
            "--only stan --ess --metric pilot --warmup 150 --delta 0.95 --cores 1"
        );
        Task<Outcome> paper = RunAsync(
            "--only stan --ess --metric diag --coordinates increments --chains 1 --warmup 150 --draws 150"
        );
        long peak = 0;
        for (Task both = Task.WhenAll(tuned, paper); await Task.WhenAny(both, Task.Delay(2000)) != both; )
            peak = Process.GetProcessesByName("sabom").Select(PeakOf).Append(peak).Max();
        return new(
            (await tuned).Json["stan"]!["sampling"],
            (await paper).Json["stan"]!["sampling"],
            tmb.PeakMegabytes,
            peak / 1e6
        );
    }

    private static long PeakOf(Process process)
    {
        using (process)
            return process.PeakWorkingSet64;
    }
}
