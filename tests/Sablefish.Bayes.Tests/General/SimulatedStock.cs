using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>A simulated stock of ages 1 to 10, in plain loops that share nothing with the product.</summary>
internal sealed class SimulatedStock
{
    public const int FirstYear = 1996;
    public const int LastYear = 2020;
    public const double R0 = 30;
    public const double Steepness = 0.75;
    public const double M = 0.25;
    public const double SigmaR = 0.5;

    private const int Ages = 10;
    private const int Fish = 150;
    private const double IndexCv = 0.15;

    private readonly Dictionary<string, List<string>> tables = new()
    {
        ["catch"] = ["year,fleet,landed_t"],
        ["indices"] = ["year,fleet,value,cv"],
        ["ages"] = [$"year,fleet,sample_size,{string.Join(',', Enumerable.Range(1, Ages))}"],
        ["weights"] = [$"year,{string.Join(',', Enumerable.Range(1, Ages))}"],
    };

    private readonly Random random = new(2020);

    public SimulatedStock()
    {
        double[] numbers = AtAge(age => R0 * Math.Exp(-M * (age - 1)) / (age == Ages ? 1 - Math.Exp(-M) : 1));
        double b0 = Spawners(numbers, FirstYear);
        for (int year = FirstYear; year <= LastYear + 1; year++)
        {
            double parents = year == FirstYear ? b0 : SpawningBiomass[year - 1];
            Deviations[year] = Normal.Sample(random, 0, SigmaR);
            double curve =
                4 * Steepness * R0 * parents / (b0 * (1 - Steepness) + parents * (5 * Steepness - 1));
            numbers[0] = curve * Math.Exp(Deviations[year] - SigmaR * SigmaR / 2);
            SpawningBiomass[year] = Spawners(numbers, year);
            if (year <= LastYear)
                numbers = FishAndAge(numbers, year);
        }
    }

    public const string Config = """
        # Its folder has the tables catch, indices, ages and weights.
        format = 1
        family = "age_structured"
        data = "data"

        [model]
        first_age = 1
        ages = 10
        a50 = 3
        a95 = 5
        sigma_R = 0.5

        [model.priors]
        R0 = { kind = "uniform", scale = "log", lower = 1, upper = 6 }
        h = { kind = "scaled_beta", mean = 0.75, sd = 0.1 }
        M = { kind = "lognormal", median = 0.25, sd = 0.15 }

        [model.fleets.trawl]
        kind = "fishery"
        selectivity = "logistic"
        alpha = { kind = "uniform", lower = 1, upper = 7 }
        beta = { kind = "lognormal", median = 2, sd = 0.5 }
        blocks = [{ from = 2010 }]
        age_likelihood = "multinomial"

        [model.fleets.survey]
        kind = "survey"
        timing = 0.5
        selectivity = "age_walk"
        walk_ages = [1, 4]
        step = { kind = "normal", mean = 0.5, sd = 0.5 }
        age_likelihood = "multinomial"

        """;

    public Dictionary<int, double> SpawningBiomass { get; } = [];

    public Dictionary<int, double> Deviations { get; } = [];

    /// <summary>The true parameters, as the vector of that config holds them.</summary>
    public Dictionary<string, double> Truth()
    {
        static double Logit(double x, double lower, double upper) => Math.Log((x - lower) / (upper - x));
        return new(Deviations.ToDictionary(each => $"rec_dev_{each.Key}", each => each.Value))
        {
            ["logit_R0"] = Logit(R0, Math.Exp(1), Math.Exp(6)),
            ["logit_h"] = Logit(Steepness, 0.2, 1),
            ["log_M"] = Math.Log(M),
            ["logit_alpha_trawl"] = Logit(3, 1, 7),
            ["logit_alpha_trawl_2010"] = Logit(4, 1, 7),
            ["log_beta_trawl"] = Math.Log(2),
            ["log_beta_trawl_2010"] = Math.Log(2),
            ["step_2_survey"] = 0.5,
            ["step_3_survey"] = 0.5,
            ["step_4_survey"] = 0.5,
        };
    }

    /// <summary>Writes a config, with the data beside it, and returns its path.</summary>
    public string Write(string folder, string config)
    {
        Directory.CreateDirectory(Path.Combine(folder, "data"));
        foreach ((string name, List<string> rows) in tables)
            File.WriteAllLines(Path.Combine(folder, "data", $"{name}.csv"), rows);
        File.WriteAllText(Path.Combine(folder, "config.toml"), config);
        return Path.Combine(folder, "config.toml");
    }

    private static double[] AtAge(Func<int, double> value) => [.. Enumerable.Range(1, Ages).Select(value)];

    private static double Ogive(int age, double at50, double step) =>
        1 / (1 + Math.Pow(19, (at50 - age) / step));

    // The fish grow lighter over the years.
    private static double Weight(int age, int year) =>
        3 * Math.Pow(1 - Math.Exp(-0.3 * age), 3) * (1 - 0.005 * (Math.Min(year, LastYear) - FirstYear));

    private static double Spawners(double[] numbers, int year) =>
        AtAge(age => numbers[age - 1] * Weight(age, year) * Ogive(age, 3, 2)).Sum();

    private static string Join(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => Invariant($"{value}")));

    private double[] FishAndAge(double[] numbers, int year)
    {
        double effort = Math.Min(0.03 * (year - FirstYear + 1), year < 2012 ? 0.45 : 0.2);
        double[] f = AtAge(age => effort * Ogive(age, year < 2010 ? 3 : 4, 2));
        double[] survivors = AtAge(age => numbers[age - 1] * Math.Exp(-M - f[age - 1]));
        double[] caught = AtAge(age =>
            (numbers[age - 1] - survivors[age - 1]) * f[age - 1] / (M + f[age - 1])
        );
        double[] surveyed = AtAge(age =>
            Math.Sqrt(numbers[age - 1] * survivors[age - 1]) * Math.Exp(0.5 * Math.Min(age - 4, 0))
        );
        double Weighed(double[] fish) => AtAge(age => fish[age - 1] * Weight(age, year)).Sum();

        double index = 0.7 * Weighed(surveyed) * Math.Exp(Normal.Sample(random, 0, IndexCv));
        tables["catch"].Add(Invariant($"{year},trawl,{1000 * Weighed(caught)}"));
        tables["indices"].Add(Invariant($"{year},survey,{index},{IndexCv}"));
        tables["weights"].Add(Invariant($"{year},{Join(AtAge(age => Weight(age, year)))}"));
        tables["ages"]
            .Add(
                Invariant($"{year},trawl,{Fish},{string.Join(',', Multinomial.Sample(random, caught, Fish))}")
            );
        tables["ages"]
            .Add(
                Invariant(
                    $"{year},survey,{Fish},{string.Join(',', Multinomial.Sample(random, surveyed, Fish))}"
                )
            );
        return AtAge(age => age == 1 ? 0 : survivors[age - 2] + (age == Ages ? survivors[age - 1] : 0));
    }
}
