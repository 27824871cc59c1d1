using System.Diagnostics;

namespace Sablefish.Bayes.Service.Tests;

[Collection(nameof(ServedRun))]
public class ProcessTests(ServedRun uninterrupted)
{
    [Fact]
    public async Task AKilledServiceCarriesOnToTheSameResults()
    {
        using var store = new ScratchFolder();
        string run,
            queued,
            folder;
        await using (var first = await Child.Serve(store.Root))
        {
            run = await first.Client.Submit();
            queued = await first.Client.Submit(
                Client.Stock(fields: [("mode_only", "true"), ("models", "low")])
            );
            folder = store[$"runs/{run.Split('/')[^1]}"];
            await UntilCheckpoint(folder, first.Process);
        }
        Assert.False(File.Exists(Path.Combine(folder, "status.csv")), "The run ended before the kill.");

        await using var second = await Child.Serve(store.Root);
        await second.Client.Reaches(run, "finished");
        await second.Client.Reaches(queued, "finished");

        foreach (var result in new[] { "status", "draws?model=low", "draws?model=high" })
        {
            var expected = (await uninterrupted.Client.Get($"{uninterrupted.Path}/{result}")).Is(200);
            Assert.Equal(expected.Bytes, (await second.Client.Get($"{run}/{result}")).Bytes);
        }
    }

    [Fact]
    public async Task APlainRunLoadsNoWebServer()
    {
        using var scratch = new ScratchFolder();
        await using var run = new Child(
            "run",
            SmallStock.Write(scratch.Root),
            "--out",
            scratch["run"],
            "--threads",
            "1"
        );
        await UntilCheckpoint(scratch["run"], run.Process);

        var loaded = run.Process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName).ToList();

        Assert.Contains("System.Text.Json.dll", loaded);
        Assert.DoesNotContain(loaded, name => name.Contains("AspNetCore"));
    }

    private static async Task UntilCheckpoint(string run, Process process)
    {
        while (!File.Exists(Path.Combine(run, "low", "checkpoint.bin")))
        {
            Assert.False(
                process.HasExited || File.Exists(Path.Combine(run, "status.csv")),
                "No checkpoint was seen."
            );
            Assert.True(DateTime.Now - process.StartTime < TimeSpan.FromMinutes(5), "The run did not start.");
            await Task.Delay(10);
        }
    }

    /// <summary>The command in a process of its own, which disposal kills without warning.</summary>
    private sealed class Child : IAsyncDisposable
    {
        public Child(params string[] arguments)
        {
            var start = Shell.SablefishProcess(arguments);
            start.RedirectStandardError = start.RedirectStandardOutput = true;
            start.Environment.Remove("SABLEFISH_TOKEN");
            Process = Process.Start(start);
        }

        public Process Process { get; }

        public Client Client { get; private set; }

        public static async Task<Child> Serve(string store)
        {
            var child = new Child("serve", "--urls", TestService.AnyPort, "--store", store, "--threads", "1");
            string line;
            do line = await child.Process.StandardError.ReadLineAsync()
                ?? throw new IOException("The service ended before it listened.");
            while (!line.StartsWith("Listening on ", StringComparison.Ordinal));
            child.Client = new(line.Split(' ')[^1]);
            return child;
        }

        public async ValueTask DisposeAsync()
        {
            Process.Kill();
            await Process.WaitForExitAsync();
            Process.Dispose();
            Client?.Dispose();
        }
    }
}
