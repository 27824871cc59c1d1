using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Benchmarks;

/// <summary>What a program printed and cost. Its peak resident memory is sampled while it runs, and leaves out its children.</summary>
internal sealed record Outcome(
    int ExitCode,
    string Output,
    string Error,
    double Seconds,
    double PeakMegabytes
)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public static async Task<Outcome> OfAsync(
        string program,
        IEnumerable<string> arguments,
        int allowedExit = 0
    )
    {
        long start = Stopwatch.GetTimestamp(),
            peak = 0;
        using Process process = Start(
            new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        for (Task exit = process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(50)) != exit; )
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended since we last looked.
            }
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0 || process.ExitCode == allowedExit
            ? new(process.ExitCode, await output, await error, seconds, peak / 1e6)
            : throw new BenchException(
                $"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}:\n{await error}"
            );
    }

    private static Process Start(ProcessStartInfo program)
    {
        try
        {
            return Process.Start(program)!;
        }
        catch (Win32Exception)
        {
            throw new MissingException($"{program.FileName} is not installed.");
        }
    }
}
