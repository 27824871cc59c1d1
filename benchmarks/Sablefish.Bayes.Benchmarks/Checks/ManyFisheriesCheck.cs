namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>How the search for the mode grows with the parameters, in a made-up stock with an F for each of 30 fisheries in each year.</summary>
internal static class ManyFisheriesCheck
{
    private const int Fisheries = 30;
    private const double MostGrowth = 8;

    public static async Task RunAsync(Bench bench)
    {
        Table table = new("The mode with 30 fisheries", "Years", "Seconds", "Times the first", "Peak MB");
        List<double> seconds = [];
        foreach (int years in (int[])[30, 60, 120])
        {
            string folder = bench.EmptyFolder($"many-fisheries-{years}");
            string config = ManyFisheries.Write(folder, Fisheries, years);
            string[] run = ["run", config, "--mode-only", "--out", Path.Combine(folder, "run")];
            Outcome outcome = await Bench.SablefishAsync(run);
            seconds.Add(outcome.Seconds);
            table.Add(years, outcome.Seconds, outcome.Seconds / seconds[0], outcome.PeakMegabytes);
        }

        bench.Expect(seconds[^1] <= MostGrowth * seconds[0], "the mode with four times the years");
        Page.Performance.Publish("many-fisheries", table);
    }
}
