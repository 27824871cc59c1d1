using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>How the search for the mode grows with the parameters, in a made-up stock with an F for each of 30 fisheries in each year.</summary>
internal static class ManyFisheriesCheck
{
    private const int Fisheries = 30;
    private const int LastYear = 2020;
    private const double MostGrowth = 8;

    public static async Task RunAsync(Bench bench)
    {
        Table table = new("The mode with 30 fisheries", "Years", "Seconds", "Times the first", "Peak MB");
        List<double> seconds = [];
        foreach (int years in (int[])[30, 60, 120])
        {
            string folder = bench.EmptyFolder($"many-fisheries-{years}");
            string[] run = ["run", Write(folder, years), "--mode-only", "--out", Path.Combine(folder, "run")];
            Outcome outcome = await Bench.SablefishAsync(run);
            seconds.Add(outcome.Seconds);
            table.Add(years, outcome.Seconds, outcome.Seconds / seconds[0], outcome.PeakMegabytes);
        }

        bench.Expect(seconds[^1] <= MostGrowth * seconds[0], "the mode with four times the years");
        Page.Performance.Publish("many-fisheries", table);
    }

    /// <summary>Returns the config's path.</summary>
    private static string Write(string folder, int years)
    {
        Random random = new(1);
        int first = LastYear - years + 1;
        string[] fisheries = [.. Enumerable.Range(1, Fisheries).Select(number => Invariant($"f{number}"))];
        IEnumerable<string> catches =
            from year in Enumerable.Range(first, years)
            from fishery in fisheries
            select Invariant($"{year},{fishery},{40 * LogNormal.Sample(random, 0, 0.3):F2}");
        IEnumerable<string> index =
            from t in Enumerable.Range(0, years)
            let trend = 60 + 40 * Math.Exp(-t / 15.0)
            select Invariant($"{first + t},survey,{trend * LogNormal.Sample(random, 0, 0.15):F2}");
        Directory.CreateDirectory(Path.Combine(folder, "data"));
        File.WriteAllLines(Path.Combine(folder, "data", "catch.csv"), ["year,fleet,landed_t", .. catches]);
        File.WriteAllLines(Path.Combine(folder, "data", "indices.csv"), ["year,fleet,value", .. index]);

        static string Fleet(string name, string kind) =>
            $$"""
                [model.fleets.{{name}}]
                kind = "{{kind}}"
                selectivity = "logistic"
                alpha = { kind = "normal", mean = 50, sd = 2 }
                beta = { kind = "lognormal", median = 12, sd = 0.2 }
                """;
        string config = Path.Combine(folder, "config.toml");
        File.WriteAllLines(
            config,
            [
                """
                format = 1
                family = "bc"
                data = "data"
                [model]
                ages = 12
                a50 = 4
                a95 = 6
                size_limit = 0
                length_bins = { first_midpoint = 12.5, width = 5, count = 24 }
                sigma_R = 0.5
                priors.B0 = { kind = "lognormal", median = 50, sd = 0.5 }
                priors.h = { kind = "beta", a = 12, b = 4 }
                priors.M = { kind = "lognormal", median = 0.2, sd = 0.1 }
                sexes.both = { Linf = 95, K = 0.18, L1 = 22, cv = 0.1, c1 = 1e-5, c2 = 3 }
                """,
                .. fisheries.Select(name => Fleet(name, "fishery")),
                Fleet("survey", "survey"),
            ]
        );
        return config;
    }
}
