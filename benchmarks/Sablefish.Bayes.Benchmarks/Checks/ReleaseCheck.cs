namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Whole jobs, from start to exit, beside the same in version 0.1.0, whose ready config is the paper's text.</summary>
internal static class ReleaseCheck
{
    private const double Target = 3;

    public static async Task RunAsync(Bench bench)
    {
        string release = Environment.GetEnvironmentVariable("SABLEFISH_RELEASE")
            ?? throw new MissingException("set SABLEFISH_RELEASE to the sablefish.dll of version 0.1.0.");

        Table table = new("Beside version 0.1.0", "Job", "Seconds then", "Seconds now", "Times as fast");
        foreach ((string label, string command) in new[] { ("five models", "run"), ("17 peels", "retro") })
        {
            string[] Arguments(string config) =>
                [command, config, "--data", Bench.Data, "--out", bench.EmptyFolder($"release-{command}")];
            Outcome then = await Outcome.OfAsync("dotnet", [release, .. Arguments("bc")], allowedExit: 3);
            Outcome now = await Bench.SablefishAsync(Arguments(PrintedText.Config));
            bench.Expect(now.ExitCode == 0, $"{label} converge");
            bench.Expect(then.Seconds >= Target * now.Seconds, $"{label}, {Target} times as fast as 0.1.0");
            table.Add(label, then.Seconds, now.Seconds, then.Seconds / now.Seconds);
        }

        Page.Performance.Publish("release", table);
    }
}
