using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>
/// The stock of flatfish.toml, in plain loops over year, sex, age and length that share nothing with the product. Its data have no
/// error, so that at the true parameters the model must expect each number that was observed. Sex 0 is male.
/// </summary>
internal sealed class SimulatedFlatfish
{
    public const int FirstYear = 2000;
    public const int LastYear = 2013;

    private const int Oldest = 12;
    private const int Steps = 33;
    private const double R0 = 200;
    private const double SigmaR = 0.4;
    private const double SurveyTiming = 0.4;

    private static readonly int[] Ages = [.. Enumerable.Range(0, Oldest + 1)];
    private static readonly int[] AgeBins = [1, 2, 3, 4, 5, 6, 8, 10];
    private static readonly int[] LengthBins = [12, 16, 20, 24, 28, 32, 36, 40, 48];
    private static readonly string[] Sexes = ["male", "female"];
    private static readonly double[] Linf = [40, 50];
    private static readonly double[] K = [0.3, 0.25];

    private readonly Dictionary<(int Sex, int Age, double Time), double[]> keys = [];
    private readonly Dictionary<string, List<string>> tables = new()
    {
        ["catch"] = ["year,fleet,landed_t"],
        ["indices"] = ["year,fleet,value,sd,timing"],
        ["ages"] =
        [
            $"year,fleet,sex,part,sample,from_cm,to_cm,ageing_error,sample_size,{string.Join(',', AgeBins)}",
        ],
        ["lengths"] = ["year,fleet,sex,part,sample,sample_size,14,18,22,26,30,34,38,44,52"],
        ["releases"] = ["year,fleet,value,cv"],
        ["mean_sizes"] = ["year,fleet,part,measure,value,cv"],
        ["sizes_at_age"] = ["year,fleet,sex,age,ageing_error,measure,value,sample_size"],
        ["ageing_sd"] =
        [
            "key,true_age,sd",
            .. Ages.SelectMany(
                _ => (string[])["burn", "surface"],
                (age, key) => Invariant($"{key},{age},{ReadingSd(key, age)}")
            ),
        ],
    };

    public SimulatedFlatfish(double femaleShare = 0.5)
    {
        double[] shares = [1 - femaleShare, femaleShare];
        Random random = new(2013);
        double[][] numbers = [Unfished(0, R0 * shares[0]), Unfished(1, R0 * shares[1])];
        B0 = Spawners(numbers);
        for (int year = FirstYear; year <= LastYear + 1; year++)
        {
            double spawners = SpawningBiomass[year] = Spawners(numbers);
            Deviations[year] = Normal.Sample(random, 0, SigmaR);
            double curve = 4 * 0.8 * R0 * spawners / (B0 * 0.2 + spawners * 3);
            foreach ((int sex, double share) in shares.Index())
                numbers[sex][0] = share * curve * Math.Exp(Deviations[year] - SigmaR * SigmaR / 2);
            if (year <= LastYear)
                numbers = FishAndAge(numbers, year);
        }
    }

    private delegate double Fish(int sex, int age, int step);

    public static string Config { get; } =
        File.ReadAllText(Places.Repository("tests/Sablefish.Bayes.Tests/General/flatfish.toml"));

    public double B0 { get; }

    public Dictionary<int, double> SpawningBiomass { get; } = [];

    public Dictionary<int, double> Deviations { get; } = [];

    /// <summary>By year, what else an index or the releases could have measured.</summary>
    public Dictionary<string, Dictionary<int, double>> Measures { get; } = [];

    /// <summary>By column of the vector, the true parameters that are not at the centres of their priors.</summary>
    public Dictionary<string, double> Truth() =>
        new(Deviations.ToDictionary(each => $"rec_dev_{each.Key}", each => each.Value))
        {
            ["log_retention_at50_trawl_2008"] = Math.Log(32),
        };

    /// <summary>Writes a config, with the data beside it, and returns its path.</summary>
    public string Write(string folder, string config)
    {
        Directory.CreateDirectory(Path.Combine(folder, "data"));
        foreach ((string name, List<string> rows) in tables)
            File.WriteAllLines(Path.Combine(folder, "data", $"{name}.csv"), rows);
        File.WriteAllText(Path.Combine(folder, "config.toml"), config);
        return Path.Combine(folder, "config.toml");
    }

    private static double Length(int step) => 5 + 2 * step;

    private static double Weight(int step) => 1e-5 * Math.Pow(Length(step), 3);

    private static double Ogive(int step, double at50, double to95) =>
        1 / (1 + Math.Pow(19, (at50 - Length(step)) / to95));

    private static double ReadingSd(string key, int age) => (key == "burn" ? 0.05 : 0.12) * (age + 2);

    private static double MeanLength(int sex, int age, double time)
    {
        double At(double years) => Linf[sex] + (14 - Linf[sex]) * Math.Exp(-K[sex] * (years - 1));
        IEnumerable<int> beyond = Enumerable.Range(0, age == Oldest ? 2 * Oldest + 1 : 1);
        return age + time < 1
            ? 4 + 10 * (age + time)
            : beyond.Sum(k => Math.Exp(-0.2 * k) * At(age + k + time)) / beyond.Sum(k => Math.Exp(-0.2 * k));
    }

    /// <summary>The integral of 1 / length over a year's growth, from mid-year, over that of age 5.</summary>
    private static double M(int sex, int age)
    {
        double Lorenzen(int at)
        {
            double from = MeanLength(sex, at, 0.5);
            return MathNet.Numerics.Integrate.OnClosedInterval(
                t => 1 / (Linf[sex] + (from - Linf[sex]) * Math.Exp(-K[sex] * t)),
                0,
                1
            );
        }

        return 0.2 * Math.Exp(sex == 0 ? 0.2 : 0) * Lorenzen(age) / Lorenzen(5);
    }

    private static double[] Unfished(int sex, double recruits) =>
        [
            .. Ages.Select(age =>
                recruits
                * Math.Exp(-Ages[..age].Sum(younger => M(sex, younger)))
                / (age == Oldest ? 1 - Math.Exp(-M(sex, age)) : 1)
            ),
        ];

    private static double Total(Fish fish) =>
        Enumerable
            .Range(0, 2)
            .Sum(sex => Ages.Sum(age => Enumerable.Range(0, Steps).Sum(step => fish(sex, age, step))));

    private static double Weighed(Fish fish) =>
        Total((sex, age, step) => fish(sex, age, step) * Weight(step));

    private static Fish Of(Fish fish, int only) => (sex, age, step) => sex == only ? fish(sex, age, step) : 0;

    private static Fish ReadAs(Fish fish, string key, int bin)
    {
        double Below(int age, int edge) =>
            edge == 0 ? 0
            : edge == AgeBins.Length ? 1
            : Normal.CDF(age + 0.5, ReadingSd(key, age), AgeBins[edge]);
        double[] chances = [.. Ages.Select(age => Below(age, bin + 1) - Below(age, bin))];
        return (sex, age, step) => fish(sex, age, step) * chances[age];
    }

    private static string AgesOf(Fish fish, string key) =>
        Join(AgeBins.Select((_, bin) => Total(ReadAs(fish, key, bin))));

    private static string LengthsOf(Fish fish)
    {
        int BinOf(int step) => Math.Max(0, LengthBins.Count(edge => edge < Length(step)) - 1);
        return Join(
            LengthBins.Select(
                (_, bin) => Total((sex, age, step) => BinOf(step) == bin ? fish(sex, age, step) : 0)
            )
        );
    }

    private static string Join(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => Invariant($"{value}")));

    /// <summary>The share of an age in each step of length, when a fraction of the year has gone.</summary>
    private double[] Key(int sex, int age, double time)
    {
        double mean = MeanLength(sex, age, time);
        double cv =
            age + time < 1 ? 0.15
            : age == Oldest ? 0.08
            : 0.15 - 0.07 * (mean - 14) / (Linf[sex] - 14);
        double Below(int step) =>
            step == 0 ? 0
            : step == Steps ? 1
            : Normal.CDF(mean, cv * mean, 4 + 2 * step);
        return keys.GetValueOrDefault((sex, age, time))
            ?? (
                keys[(sex, age, time)] = [
                    .. Enumerable.Range(0, Steps).Select(step => Below(step + 1) - Below(step)),
                ]
            );
    }

    private double Spawners(double[][] numbers) =>
        Weighed(
            (sex, age, step) =>
                sex == 1 && age > 0
                    ? numbers[1][age] * Key(1, age, 0)[step] / (1 + Math.Exp(-0.3 * (Length(step) - 30)))
                    : 0
        );

    private double[][] FishAndAge(double[][] numbers, int year)
    {
        double f = 0.05 + 0.025 * (year - FirstYear);
        double Kept(int step) => 1 / (1 + Math.Exp(-(Length(step) - (year < 2008 ? 28 : 32)) / 2));
        double Caught(int sex, int age, int step) => f * Key(sex, age, 0.5)[step] * Ogive(step, 24, 8);
        double Z(int sex, int age) =>
            M(sex, age)
            + Enumerable
                .Range(0, Steps)
                .Sum(step => Caught(sex, age, step) * (Kept(step) + 0.6 * (1 - Kept(step))));
        double[][] z = [.. numbers.Select((_, sex) => Ages.Select(age => Z(sex, age)).ToArray())];

        Fish all = (sex, age, step) =>
            numbers[sex][age] * Caught(sex, age, step) * (1 - Math.Exp(-z[sex][age])) / z[sex][age];
        Fish Surveyed(double time) =>
            (sex, age, step) =>
                numbers[sex][age]
                * Math.Exp(-time * z[sex][age])
                * Key(sex, age, time)[step]
                * Ogive(step, 15, 6);
        Fish landed = (sex, age, step) => all(sex, age, step) * Kept(step);
        Fish released = (sex, age, step) => all(sex, age, step) * (1 - Kept(step));

        // One survey was late.
        double timing = year == 2005 ? 0.7 : SurveyTiming;
        Add("catch", $"{year},trawl,{1000 * Weighed(landed)}");
        Add(
            "indices",
            $"{year},survey,{0.7 * Weighed(Surveyed(timing))},0.1,{(year == 2005 ? timing : null)}"
        );
        Add("releases", $"{year},trawl,{Weighed(released) / Weighed(all)},0.1");
        Observe(year, Surveyed(SurveyTiming), landed, released);
        Measure("numbers", year, Total(Surveyed(SurveyTiming)));
        Measure("recruits", year, numbers[0][0] + numbers[1][0]);
        Measure("f", year, f);
        Measure("cpue", year, Weighed(landed) / f);
        Measure("tonnes", year, 1000 * Weighed(released));
        Measure("thousands", year, 1000 * Total(released));

        double Survivors(int sex, int age) => numbers[sex][age] * Math.Exp(-z[sex][age]);
        return
        [
            .. numbers.Select(
                (_, sex) =>
                    Ages.Select(age =>
                            age == 0 ? 0 : Survivors(sex, age - 1) + (age == Oldest ? Survivors(sex, age) : 0)
                        )
                        .ToArray()
            ),
        ];
    }

    private void Observe(int year, Fish surveyed, Fish landed, Fish released)
    {
        string key = year < 2006 ? "surface" : "burn";
        Add("lengths", $"{year},trawl,both,released,,100,{LengthsOf(released)}");
        Add("ages", $"{year},trawl,both,landed,,,,{key},100,{AgesOf(landed, key)}");
        Add("mean_sizes", $"{year},trawl,released,weight,{Weighed(released) / Total(released)},0.1");
        Add(
            "mean_sizes",
            $"{year},trawl,landed,length,{Total((sex, age, step) => landed(sex, age, step) * Length(step)) / Total(landed)},0.1"
        );
        foreach ((int sex, string name) in Sexes.Index().Where(_ => year % 3 == 0))
        {
            Add("lengths", $"{year},survey,{name},,all,200,{LengthsOf(Of(surveyed, sex))}");
            foreach (int from in (int[])[20, 28, 36])
            {
                Fish between = (each, age, step) =>
                    Length(step) > from && Length(step) < from + 4 ? surveyed(each, age, step) : 0;
                Add(
                    "ages",
                    $"{year},survey,{name},,,{from},{from + 4},{key},20,{AgesOf(Of(between, sex), key)}"
                );
            }

            Fish sixOrSeven = ReadAs(Of(surveyed, sex), key, bin: 5);
            Add(
                "sizes_at_age",
                $"{year},survey,{name},6,{key},weight,{Weighed(sixOrSeven) / Total(sixOrSeven)},10"
            );
        }
    }

    private void Add(string table, FormattableString row) => tables[table].Add(Invariant(row));

    private void Measure(string name, int year, double value) =>
        (Measures[name] = Measures.GetValueOrDefault(name) ?? [])[year] = value;
}
