using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>How a gradient of a model with estimated lengths grows with its years, samples and fleets. Its data are made up.</summary>
internal static class LengthScalingCheck
{
    private const double Most = 12;
    private const int Gradients = 60;
    private const int Ages = 30;
    private const int Steps = 40;

    private const string Stock = """
        format = 1
        data = "data"

        [model]
        first_age = 0
        ages = 30
        two_sexes = true
        sigma_R = 0.6
        l50 = 45
        maturity_slope = 0.3
        lengths = { first = 10, last = 88, width = 2 }
        growth.female = { L1 = 25, Linf = 65, K = 0.25, spread_young = 0.1, spread_old = 0.1, c1 = 1e-5, c2 = 3 }
        growth.male = { L1 = 25, Linf = 55, K = 0.3, spread_young = 0.1, spread_old = 0.1, c1 = 1e-5, c2 = 3 }

        [model.priors]
        R0 = { kind = "lognormal", median = 20, sd = 1 }
        h = { kind = "fixed", value = 0.7 }
        M = { kind = "lognormal", median = 0.12, sd = 0.3 }
        K_f = { kind = "lognormal", median = 0.25, sd = 0.3 }
        K_m = { kind = "lognormal", median = 0.3, sd = 0.3 }

        """;

    private const string Gear = """
        age_likelihood = "multinomial"
        at_length.selectivity = "logistic"
        at_length.alpha = { kind = "normal", mean = 35, sd = 5 }
        at_length.beta = { kind = "lognormal", median = 8, sd = 0.5 }

        """;

    private const string Fishery = """
        kind = "fishery"
        retention.at50 = { kind = "normal", mean = 40, sd = 5 }
        retention.width = { kind = "fixed", value = 2 }
        retention.mortality = { kind = "fixed", value = 0.5 }

        """;

    public static Task RunAsync(Bench bench)
    {
        Size usual = new(Years: 40, Fleets: 4, LengthsAged: 3);
        (string Name, Size Size)[] larger =
        [
            ("40 years to 400", usual with { Years = 400 }),
            ("480 samples of ages to 4,800", usual with { LengthsAged = 30 }),
            ("4 fleets to 40", usual with { Fleets = 40 }),
        ];

        Table table = new(
            "A gradient with estimated lengths",
            "Measure",
            "From",
            "To",
            "Ratio",
            "Target",
            ""
        );
        void Add(string name, double from, double to) =>
            table.Add(name, from, to, to / from, $"at most {Most}", bench.Expect(to / from <= Most, name));
        (double microseconds, double kilobytes) = Cost(usual, bench.EmptyFolder("length-scaling"));
        foreach ((string name, Size size) in larger)
        {
            (double time, double memory) = Cost(size, bench.EmptyFolder("length-scaling"));
            Add($"µs: {name}", microseconds, time);
            Add($"kB: {name}", kilobytes, memory);
        }

        Page.Performance.Publish("length-scaling", table);
        return Task.CompletedTask;
    }

    /// <summary>The least processor time of some fused gradients, and the memory that one thread needs for them.</summary>
    private static (double Microseconds, double Kilobytes) Cost(Size size, string folder)
    {
        var model = (AgeStructuredModel)AssessmentLoader.Load(new(Write(size, folder))).Models[0].Model;
        var tape = Tape.ForGradient(model.Objective.Point, model.Objective.Value);
        TapePlayer player = tape.CreatePlayer();
        player.Fuse();

        double[] point = model.Parameters.Vector.Start;
        double[] gradient = new double[point.Length];
        double Time(int turn)
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            return double.IsFinite(player.Evaluate(point, gradient))
                ? (Environment.CpuUsage.TotalTime - start).TotalMicroseconds
                : throw new BenchException("the density is not finite.");
        }

        return (Enumerable.Range(0, Gradients).Min(Time), tape.Schedule.Length * sizeof(double) / 1e3);
    }

    /// <summary>Half of the fleets are fisheries and half are surveys, and every one is sampled in every year.</summary>
    private static string Write(Size size, string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, "data"));
        int[] years = [.. Enumerable.Range(2020 - size.Years, size.Years)];
        string[] fisheries = [.. Enumerable.Range(0, size.Fleets / 2).Select(i => $"fishery{i}")];
        string[] surveys = [.. Enumerable.Range(0, size.Fleets / 2).Select(i => $"survey{i}")];
        void Save(string table, string header, IEnumerable<string> rows) =>
            File.WriteAllLines(Path.Combine(folder, "data", $"{table}.csv"), rows.Prepend(header));
        IEnumerable<string> Each(IEnumerable<string> fleets, string rest) =>
            from fleet in fleets
            from year in years
            select Invariant($"{year},{fleet},{rest}");
        static string Counts(int classes) => string.Join(',', Enumerable.Repeat(2, classes));

        Save("catch", "year,fleet,landed_t", Each(fisheries, Invariant($"{4000.0 / fisheries.Length}")));
        Save("releases", "year,fleet,value,cv", Each(fisheries, "100,0.3"));
        Save("indices", "year,fleet,value,cv", Each(surveys, "100,0.2"));
        Save(
            "lengths",
            $"year,fleet,part,{string.Join(',', Enumerable.Range(0, Steps).Select(step => 11 + 2 * step))}",
            Each([.. fisheries, .. surveys], $"landed,{Counts(Steps)}")
        );
        Save(
            "ageing_sd",
            "true_age,sd",
            Enumerable.Range(0, Ages + 1).Select(age => Invariant($"{age},{0.3 + 0.1 * age}"))
        );
        Save(
            "ages",
            $"year,fleet,sex,from_cm,to_cm,{string.Join(',', Enumerable.Range(0, Ages + 1))}",
            from sex in (string[])["male", "female"]
            from length in Enumerable.Range(0, size.LengthsAged).Select(step => 20 + 2 * step)
            from row in Each(surveys, Invariant($"{sex},{length},{length + 2},{Counts(Ages + 1)}"))
            select row
        );

        string config = Path.Combine(folder, "config.toml");
        File.WriteAllLines(
            config,
            [
                Stock,
                .. fisheries.Select(name => $"[model.fleets.{name}]\n{Fishery}{Gear}"),
                .. surveys.Select(name => $"[model.fleets.{name}]\nkind = \"survey\"\ntiming = 0.5\n{Gear}"),
            ]
        );
        return config;
    }

    private sealed record Size(int Years, int Fleets, int LengthsAged);
}
