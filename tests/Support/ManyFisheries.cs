using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Sablefish.Bayes.Testing;

/// <summary>A made-up stock with many parameters: an F for each fishery in each year.</summary>
internal static class ManyFisheries
{
    private const int LastYear = 2020;

    /// <summary>Returns the config's path.</summary>
    public static string Write(string folder, int count, int years)
    {
        Random random = new(1);
        int first = LastYear - years + 1;
        string[] fisheries = [.. Enumerable.Range(1, count).Select(number => Invariant($"f{number}"))];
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
