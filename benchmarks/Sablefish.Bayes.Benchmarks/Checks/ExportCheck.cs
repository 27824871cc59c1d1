namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The time of exporting every draw against that of fitting them, and its memory against that of a tenth of the draws.</summary>
internal static class ExportCheck
{
    public static async Task RunAsync(Bench bench)
    {
        string run = bench.EmptyFolder("exported");
        Outcome fit = await Bench.SablefishAsync("run", "bc", "--data", Bench.Data, "--out", run);
        Table table = new("Export", "Command", "Draws", "Seconds", "Peak memory (MB)", "Files (MB)");
        async Task<(Outcome Outcome, int Draws)> ExportAsync(params string[] options)
        {
            Outcome outcome = await Bench.SablefishAsync(["export", run, .. options]);
            var export = DrawExport.Open(Path.Combine(run, "export"));
            double megabytes = new DirectoryInfo(export.Folder).GetFiles().Sum(file => file.Length) / 1e6;
            table.Add("`export`", export.Draws, outcome.Seconds, outcome.PeakMegabytes, megabytes);
            Directory.Delete(export.Folder, recursive: true);
            return (outcome, export.Draws);
        }

        (Outcome all, int draws) = await ExportAsync();
        (Outcome tenth, _) = await ExportAsync("--draws", $"{draws / 10}");
        table.Add("`run bc`", draws, fit.Seconds, fit.PeakMegabytes, null);
        bench.Expect(all.Seconds <= fit.Seconds, "exporting every draw is no slower than fitting them");
        bench.Expect(
            all.PeakMegabytes <= 2 * tenth.PeakMegabytes,
            "ten times the draws are exported in at most twice the memory"
        );
        table.Notes.Add($"On {Bench.DataName}, with {Environment.ProcessorCount} cores.");
        Page.Performance.Publish("export", table);
    }
}
