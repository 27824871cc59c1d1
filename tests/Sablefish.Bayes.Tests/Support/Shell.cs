using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;
using Sablefish.Bayes.Cli;

namespace Sablefish.Bayes.Tests;

/// <summary>What a command printed, and its exit code.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public List<Dictionary<string, string>> Rows => Csv.Rows(Output);

    /// <summary>Asserts the exit code, showing standard error if it differs.</summary>
    public Outcome Exits(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}:\n{Error}");
        return this;
    }
}

/// <summary>Runs the sablefish command, or another program, and captures what it prints.</summary>
internal static class Shell
{
    public static Task<Outcome> Sablefish(params string[] arguments) =>
        Sablefish(arguments, CancellationToken.None);

    public static async Task<Outcome> Sablefish(string[] arguments, CancellationToken cancellation)
    {
        using StringWriter output = new(),
            error = new();
        int code = await Task.Run(
            () => CommandLine.RunAsync(arguments, new Terminal(output, error), cancellation),
            CancellationToken.None
        );
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>The command as a child process, for what only a process has: its environment and its signals.</summary>
    public static ProcessStartInfo SablefishProcess(params string[] arguments) =>
        new(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(CommandLine).Assembly.Location, .. arguments]
        );

    public static async Task<Outcome> Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var (output, error) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        await process.WaitForExitAsync();
        return new Outcome(process.ExitCode, await output, await error);
    }
}

internal static class Csv
{
    public static List<Dictionary<string, string>> Rows(string text)
    {
        using var parser = CsvReader.FromText(
            text,
            new CsvReaderOptions { Separator = ',', HasHeader = false }
        );
        var records = new List<string[]>();
        while (parser.Read())
            records.Add([.. Enumerable.Range(0, parser.FieldCount).Select(parser.GetString)]);
        return [.. records.Skip(1).Select(record => records[0].Zip(record).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column] switch
        {
            "NA" or "" => double.NaN,
            "Inf" => double.PositiveInfinity,
            var text => double.Parse(text, CultureInfo.InvariantCulture),
        };
}
