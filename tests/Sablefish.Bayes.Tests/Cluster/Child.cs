using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Sablefish.Bayes.Tests.Cluster;

/// <summary>A process that a test watches while it runs, and that does not outlive the test.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string> lines = [];

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Log => string.Join('\n', lines);

    public static Child Sablefish(params string[] arguments) => new(Shell.SablefishProcess(arguments));

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task Until(Func<bool> met)
    {
        for (var waited = Stopwatch.StartNew(); !met(); await Task.Delay(10))
            Assert.True(
                !Process.HasExited && waited.Elapsed < TimeSpan.FromMinutes(2),
                $"Waited in vain:\n{Log}"
            );
    }

    public Task Says(string text) => Until(() => Log.Contains(text));

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> Terminate()
    {
        await Signal("TERM");
        return await Exit();
    }

    public async Task Signal(string name) =>
        (await Shell.Run(new("sh", ["-c", $"kill -s {name} {Process.Id}"]))).Exits(0);

    public async Task<int> Exit()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return Process.ExitCode;
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }
}
