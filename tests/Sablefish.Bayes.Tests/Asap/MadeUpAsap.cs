using System.Text;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.Asap;

/// <summary>
/// An invented ASAP 3 model with random options: its input file, and a point with ASAP's objective there, worked out in plain loops
/// that share nothing with the product. It has two fleets, four selectivity blocks, and three indices of which the second is not used.
/// </summary>
internal sealed class MadeUpAsap
{
    public const int FirstYear = 2001;
    public const int Years = 10;
    public const int Ages = 6;

    private const double SpawningTime = 0.3;

    private static readonly int[] AllYears = [.. Enumerable.Range(0, Years)];
    private static readonly int[] AllAges = [.. Enumerable.Range(0, Ages)];

    private readonly Random random;
    private readonly double[][] mortality;
    private readonly double[][] maturity;
    private readonly double[][][] weights;
    private readonly Curve[] blocks;
    private readonly Source[] fleets;
    private readonly Source[] indices;
    private readonly double[] recruitCvs;
    private readonly double[] recruitDeviations;
    private readonly double[] numberDeviations;
    private readonly double[] guesses;
    private readonly double recruitLambda;
    private readonly double numbersLambda;
    private readonly bool countsEggs;
    private readonly bool sizeIsR0;
    private readonly bool estimatesQ;
    private readonly bool qWalks;
    private readonly Value size;
    private readonly Value steepness;

    public MadeUpAsap(int seed)
    {
        random = new(seed);
        mortality = ByYearAndAge((t, a) => 0.35 - 0.02 * a + 0.01 * (t / 5));
        maturity = ByYearAndAge((_, a) => Math.Min(1, 0.1 + 0.3 * a));
        weights =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => ByYearAndAge((_, a) => (0.3 + 0.5 * a) * Between(0.9, 1.1))),
        ];
        (countsEggs, sizeIsR0, estimatesQ, qWalks) = (
            Toss(),
            Toss(),
            random.Next(4) > 0,
            random.Next(3) == 0
        );

        // In a plain model each fleet has blocks of its own and of one shape, so that every penalty on F can be imported.
        bool isPlain = Toss();
        int shape = random.Next(1, 4);
        blocks =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(block => RandomCurve(isPlain ? shape : random.Next(1, 4), _ => isPlain || block < 3)),
        ];
        int[][] assigned = isPlain
            ?
            [
                [.. AllYears.Select(t => t < 4 ? 0 : 1)],
                [.. AllYears.Select(t => t < 7 ? 2 : 3)],
            ]
            :
            [
                [.. AllYears.Select(t => t / 3 % 2)],
                [.. AllYears.Select(t => t < 5 ? 1 : 2)],
            ];
        fleets = [.. assigned.Select(byYear => RandomFleet(byYear, isPlain))];
        indices = [.. Enumerable.Range(0, 3).Select(_ => RandomIndex(isPlain))];

        recruitCvs = [.. AllYears.Select(t => t < 3 ? 0.4 : 0.7)];
        double[] drawn = [.. AllYears.Select(_ => Between(-0.5, 0.5))];
        recruitDeviations = [.. drawn.Select(deviation => deviation - drawn.Average())];
        numberDeviations = [.. AllAges.Skip(1).Select(_ => Between(-0.3, 0.3))];
        guesses = [.. AllAges.Select(a => Math.Round(20000 * Math.Exp(-0.5 * a)))];
        (recruitLambda, numbersLambda) = (Pick(0, 1, 1, 0.5), Pick(0, 2));
        size = RandomValue(sizeIsR0 ? 25000 : 70000);
        steepness = Toss() ? new(1, 1, false, 0) : RandomValue(0.7);
    }

    public Dictionary<int, double> SpawningBiomass { get; } = [];

    private IEnumerable<Source> Used => [indices[0], indices[2]];

    public string Input()
    {
        StringBuilder text = new("# ASAP VERSION 3.0\n");
        void Rows(string label, IEnumerable<IEnumerable<double>> rows)
        {
            text.Append("# ").Append(label).Append('\n');
            foreach (IEnumerable<double> row in rows)
                text.AppendJoin(' ', row.Select(value => Invariant($"{value}"))).Append('\n');
        }
        void Row(string label, params IEnumerable<double> values) => Rows(label, [values]);
        void ByFleet(string label, Func<Source, int, double> value) =>
            Rows(label, AllYears.Select(t => fleets.Select(fleet => value(fleet, t))));
        void Walks(string of, Source[] sources)
        {
            Row($"lambda of the first {of}", sources.Select(each => each.First.Lambda));
            Row($"CV of the first {of}", sources.Select(_ => Value.Cv));
            Row($"lambda of the steps of {of}", sources.Select(each => each.StepLambda));
            Row($"CV of the steps of {of}", sources.Select(_ => Value.Cv));
        }
        static double Flag(bool isOn) => isOn ? 1 : 0;
        static double Phase(bool isOn) => isOn ? 2 : -1;

        Row("dimensions", Years, FirstYear, Ages, fleets.Length, blocks.Length, indices.Length);
        Rows("M", mortality);
        Row("fecundity option and spawning time", Flag(countsEggs), SpawningTime);
        Rows("maturity", maturity);
        Row("matrices", weights.Length);
        Rows("weights", weights.SelectMany(matrix => matrix));
        Row("pointers", fleets[0].Matrix + 1, 1, fleets[1].Matrix + 1, 1, 1, 1, 2, 3);
        Rows("blocks", fleets.Select(fleet => fleet.Blocks.Select(block => block + 1.0)));
        Row("shapes", blocks.Select(curve => (double)curve.Shape));
        Rows("selectivity", blocks.SelectMany(curve => curve.Rows()));
        Row("start ages", fleets.Select(fleet => fleet.FirstAge + 1.0));
        Row("end ages", Ages, Ages);
        Row("reported F", 3, 5, 1);
        Row("constants", 0);
        Row("release mortality", 0, 0);
        Rows(
            "catch",
            fleets.SelectMany(fleet => AllYears.Select(t => fleet.AtAge[t].Append(fleet.Totals[t])))
        );
        Rows("discards", Enumerable.Repeat(new double[Ages + 1], 2 * Years));
        Rows("released", Enumerable.Repeat(new double[Ages], 2 * Years));

        Row("index units", indices.Select(index => index.InNumbers ? 2.0 : 1));
        Row("units of ages", 2, 2, 2);
        Row("index weights", indices.Select(index => index.Matrix + 1.0));
        Row("months", indices.Select(index => index.Month));
        Row("links", indices.Select(index => (double)index.Link));
        Row("index shapes", indices.Select(index => (double)index.Curve.Shape));
        Row("index start ages", indices.Select(index => index.FirstAge + 1.0));
        Row("index end ages", indices.Select(index => index.LastAge + 1.0));
        Row("fit ages", indices.Select(index => Flag(index.FitsAges)));
        Row("use", 1, 0, 1);
        Rows("index selectivity", indices.SelectMany(index => index.Curve.Rows()));
        Rows(
            "indices",
            indices.SelectMany(index =>
                AllYears.Select(t =>
                    (double[])
                        [FirstYear + t, index.Totals[t], index.Cvs[t], .. index.AtAge[t], index.Sizes[t]]
                )
            )
        );

        Row(
            "phases",
            1,
            3,
            3,
            2,
            Phase(estimatesQ),
            Phase(qWalks),
            Phase(size.IsEstimated),
            Phase(steepness.IsEstimated)
        );
        Row("recruitment CVs", recruitCvs);
        Row("index lambdas", indices.Select(index => index.Lambda));
        Row("catch lambdas", fleets.Select(fleet => fleet.Lambda));
        Row("discard lambdas", 0, 0);
        ByFleet("catch CVs", (fleet, t) => fleet.Cvs[t]);
        ByFleet("discard CVs", (_, _) => 0);
        ByFleet("catch sample sizes", (fleet, t) => fleet.Sizes[t]);
        ByFleet("discard sample sizes", (_, _) => 0);
        Walks("F", fleets);
        Row("numbers and recruits", numbersLambda, Value.Cv, recruitLambda);
        Walks("q", indices);
        Row("steepness and size", steepness.Lambda, Value.Cv, size.Lambda, Value.Cv);

        Row("numbers flag", 2);
        Row("numbers", guesses);
        Row("first F and q", fleets.Concat(indices).Select(each => each.First.Guess));
        Row("stock", Flag(sizeIsR0), size.Guess, steepness.Guess, 5);
        Row("ignore guesses", 0);
        Row("projections", 0, 1, 1, FirstYear + Years, FirstYear + Years, -1, 3, -99, 1);
        Row("output", 0, 0, 1000, 200, 1, 0, FirstYear, FirstYear + 5, 1);
        Row("test value", -23456);
        return text + "# Fleet Names\n#$otter trawl\n#$gillnet\n# Survey Names\n#$spring\n#$old\n#$autumn\n";
    }

    /// <summary>Writes the input and ASAP's two files of results, and returns the input's path and the objective.</summary>
    public (string Path, double Objective) Write(string folder)
    {
        double objective = Objective();
        IEnumerable<double> point =
        [
            .. blocks.SelectMany(curve => curve.Values).Select(value => value.Estimate),
            .. fleets.Select(fleet => fleet.LogFirst),
            .. fleets.SelectMany(fleet => fleet.Steps),
            .. recruitDeviations,
            .. numberDeviations,
            .. Used.Select(index => index.LogFirst),
            .. Used.SelectMany(index => index.Steps),
            .. Used.SelectMany(index => index.Curve.Values).Select(value => value.Estimate),
            Math.Log(size.Estimate),
            steepness.Estimate,
        ];
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "stock.dat"), Input());
        File.WriteAllLines(
            Path.Combine(folder, "STOCK.PAR"),
            [
                Invariant($"# Objective function value = {objective:G6}"),
                .. point.Select(value => Invariant($"{value}")),
            ]
        );
        File.WriteAllLines(
            Path.Combine(folder, "stock.rep"),
            [
                "Spawning Stock, Obs Recruits",
                "init",
                .. SpawningBiomass.Select(year => Invariant($"{year.Key}  {year.Value:G6}")),
            ]
        );
        return (Path.Combine(folder, "stock.dat"), objective);
    }

    private static double Sd(double cv) => Math.Sqrt(Math.Log(1 + cv * cv));

    private static double Normal(double cv, params IEnumerable<double> residuals) =>
        Math.Log(Sd(cv)) + residuals.Sum(residual => 0.5 * Math.Pow(residual / Sd(cv), 2));

    private static double[][] ByYearAndAge(Func<int, int, double> value) =>
        [.. AllYears.Select(t => AllAges.Select(a => value(t, a)).ToArray())];

    private double Objective()
    {
        double Selected(Source fleet, int t, int a) => blocks[fleet.Blocks[t]].At(a);
        double F(Source fleet, int t, int a) =>
            Math.Exp(fleet.LogFirst + fleet.Steps.Take(t).Sum()) * Selected(fleet, t, a);
        double[][] z = ByYearAndAge((t, a) => mortality[t][a] + fleets.Sum(fleet => F(fleet, t, a)));
        double[][] n = Numbers(z);
        double Mean(int t, int a) => n[t][a] * (1 - Math.Exp(-z[t][a])) / z[t][a];

        double total =
            size.Penalty
            + steepness.Penalty
            + blocks
                .Concat(Used.Select(index => index.Curve))
                .SelectMany(curve => curve.Values)
                .Sum(value => value.Penalty);
        total += recruitLambda * AllYears.Sum(t => Normal(recruitCvs[t], recruitDeviations[t]));
        total +=
            numbersLambda
            * (guesses.Sum(Math.Log) + Normal(Value.Cv, AllAges.Select(a => Math.Log(n[0][a] / guesses[a]))));
        foreach (Source fleet in fleets)
        {
            total += fleet.First.Penalty + fleet.StepLambda * Normal(Value.Cv, fleet.Steps);
            foreach (int t in AllYears)
            {
                double tonnes = fleet.Counted.Sum(a =>
                    F(fleet, t, a) * Mean(t, a) * weights[fleet.Matrix][t][a]
                );
                total +=
                    fleet.Lambda * Normal(fleet.Cvs[t], Math.Log((fleet.Totals[t] + 1e-5) / (tonnes + 1e-5)));
                total += fleet.Totals[t] > 0 ? fleet.Multinomial(t, a => F(fleet, t, a) * Mean(t, a)) : 0;
            }
        }

        foreach (Source index in Used)
        {
            double Seen(int t, int a) =>
                (index.Link > 0 ? Selected(fleets[index.Link - 1], t, a) : index.Curve.At(a))
                * (index.Month == -1 ? Mean(t, a) : n[t][a] * Math.Exp(-z[t][a] * (index.Month - 1) / 12));
            int[] years = [.. AllYears.Where(t => index.Totals[t] > 0)];
            double[] logRatios =
            [
                .. years.Select(t =>
                    Math.Log(
                        index.Totals[t]
                            / index.Counted.Sum(a =>
                                Seen(t, a) * (index.InNumbers ? 1 : weights[index.Matrix][t][a])
                            )
                    )
                ),
            ];

            // A q with no penalty is at its best value, as it is at ASAP's estimates.
            if (estimatesQ && !qWalks && index.First.Lambda == 0)
            {
                double[] precisions = [.. years.Select(t => Math.Pow(Sd(index.Cvs[t]), -2))];
                index.First = index.First with
                {
                    Estimate = Math.Exp(logRatios.Zip(precisions, (r, p) => r * p).Sum() / precisions.Sum()),
                };
            }
            total += index.First.Penalty + (qWalks ? index.StepLambda * Normal(Value.Cv, index.Steps) : 0);
            foreach ((int i, int t) in years.Index())
            {
                total +=
                    index.Lambda
                    * Normal(index.Cvs[t], logRatios[i] - index.LogFirst - index.Steps.Take(i).Sum());
                total += index.FitsAges ? index.Multinomial(t, a => Seen(t, a)) : 0;
            }
        }
        return total;
    }

    private double[][] Numbers(double[][] z)
    {
        double Eggs(int t, int a) => maturity[t][a] * (countsEggs ? 1 : weights[1][t][a]);
        double[] m = mortality[^1];
        double perRecruit = AllAges.Sum(a =>
            Math.Exp(-m.Take(a).Sum() - SpawningTime * m[a])
            * Eggs(Years - 1, a)
            / (a == Ages - 1 ? 1 - Math.Exp(-m[a]) : 1)
        );
        double r0 = sizeIsR0 ? size.Estimate : size.Estimate / perRecruit;
        double h = steepness.Estimate;

        double[][] n = ByYearAndAge(
            (t, a) => t == 0 && a > 0 ? guesses[a] * Math.Exp(numberDeviations[a - 1]) : 0
        );
        double Spawners(int t) => AllAges.Sum(a => n[t][a] * Math.Exp(-SpawningTime * z[t][a]) * Eggs(t, a));
        foreach (int t in AllYears)
        {
            double parents = Spawners(Math.Max(t - 1, 0));
            n[t][0] =
                4
                * h
                * r0
                * parents
                / (r0 * perRecruit * (1 - h) + (5 * h - 1) * parents)
                * Math.Exp(recruitDeviations[t]);
            for (int a = 0; a < Ages && t > 0; a++)
                n[t][Math.Min(a + 1, Ages - 1)] += n[t - 1][a] * Math.Exp(-z[t - 1][a]);
            SpawningBiomass[FirstYear + t] = Spawners(t);
        }
        return n;
    }

    private Value RandomValue(double guess, bool? isEstimated = null) =>
        isEstimated ?? random.Next(3) > 0
            ? new(guess, guess * Between(0.8, 1.2), true, Pick(0, 0, 1.5))
            : new(guess, guess, false, 1);

    /// <summary>Values that act on nothing stay at their guesses, as ASAP would leave them.</summary>
    private Curve RandomCurve(int shape, Func<int, bool>? acts = null)
    {
        double[] typical = shape switch
        {
            1 => [0.1, 0.4, 0.7, 0.8, 0.8, 0.6],
            2 => [2, 0.7],
            _ => [2, 0.7, 4.5, 1.2],
        };
        return new(
            shape,
            [
                .. typical.Select(
                    (guess, i) => acts?.Invoke(i) == false ? new(guess, guess, true, 1) : RandomValue(guess)
                ),
            ]
        );
    }

    private Source RandomFleet(int[] byYear, bool isPlain)
    {
        double[] logF = [.. AllYears.Select(t => !isPlain && t == 6 ? -60 : Math.Log(Between(0.1, 0.2)))];
        return new(this, [.. logF.Select(each => each < -50 ? 0 : Between(2000, 3000))])
        {
            Blocks = byYear,
            FirstAge = random.Next(2),
            First = new(0.1, Math.Exp(logF[0]), true, Pick(0, 1)),
            Steps = [.. logF.Skip(1).Zip(logF, (later, earlier) => later - earlier)],
            StepLambda = isPlain ? Pick(0, 2) : 0,
        };
    }

    private Source RandomIndex(bool isPlain)
    {
        double[] values = [.. AllYears.Select(t => t is 0 or 4 ? Pick(0, -999) : Between(20, 40))];
        int link = isPlain && Toss() ? random.Next(1, 3) : -1;
        int shape = random.Next(1, 4);
        bool isPartial = shape == 1 && Toss();
        return new(this, values)
        {
            InNumbers = Toss(),
            FitsAges = random.Next(4) > 0,
            Month = Pick(-1, 1, 4.5, 10),
            Link = link,
            Curve = RandomCurve(shape, a => link < 0 && !(isPartial && a is 0 or Ages - 1)),
            FirstAge = isPartial ? 1 : 0,
            LastAge = isPartial ? Ages - 2 : Ages - 1,
            First = RandomValue(0.001, estimatesQ),
            Steps =
            [
                .. values.Where(value => value > 0).Skip(1).Select(_ => qWalks ? Between(-0.1, 0.1) : 0),
            ],
            StepLambda = 4,
        };
    }

    private bool Toss() => random.Next(2) == 0;

    private double Between(double low, double high) => low + (high - low) * random.NextDouble();

    private double Pick(params double[] choices) => choices[random.Next(choices.Length)];

    private sealed record Value(double Guess, double Estimate, bool IsEstimated, double Lambda)
    {
        public const double Cv = 0.6;

        public double Penalty => IsEstimated ? Lambda * Normal(Cv, Math.Log(Estimate / Guess)) : 0;
    }

    private sealed record Curve(int Shape, Value[] Values)
    {
        /// <summary>The file has rows for all three shapes.</summary>
        public IEnumerable<double[]> Rows() =>
            Enumerable
                .Range(
                    Shape == 1 ? 0
                        : Shape == 2 ? -Ages
                        : -Ages - 2,
                    Ages + 6
                )
                .Select(i =>
                    Values.ElementAtOrDefault(i) is { } value
                        ? (double[])[value.Guess, value.IsEstimated ? 2 : -2, value.Lambda, Value.Cv]
                        : [0, 0, 0, 0]
                );

        public double At(int a) => Shape == 1 ? Values[a].Estimate : Unscaled(a) / AllAges.Max(Unscaled);

        private double Unscaled(int a)
        {
            double Rise(int i) => 1 / (1 + Math.Exp((Values[i].Estimate - (a + 1)) / Values[i + 1].Estimate));
            return Shape == 2 ? Rise(0) : Rise(0) * (1 - Rise(2));
        }
    }

    /// <summary>A fleet or an index. Ages and blocks count from 0.</summary>
    private sealed class Source(MadeUpAsap model, double[] totals)
    {
        public double[] Totals => totals;

        public double[][] AtAge { get; } =
            ByYearAndAge((_, a) => a == 5 && model.Toss() ? 0 : model.Between(5, 50));

        public double[] Cvs { get; } = [.. AllYears.Select(t => t == 2 ? 3 : model.Pick(0.1, 0.3))];

        public double[] Sizes { get; } = [.. AllYears.Select(_ => model.Pick(0, 12.5, 40))];

        public int Matrix { get; } = model.random.Next(3);

        public double Lambda { get; } = model.Pick(1, 1, 0.5);

        public int[] Blocks { get; init; } = [];

        public int FirstAge { get; init; }

        public int LastAge { get; init; } = Ages - 1;

        public required Value First { get; set; }

        public required double[] Steps { get; init; }

        public double StepLambda { get; init; }

        public bool InNumbers { get; init; }

        public bool FitsAges { get; init; }

        public double Month { get; init; }

        public int Link { get; init; }

        public Curve Curve { get; init; } = new(1, []);

        public double LogFirst => Math.Log(First.Estimate);

        public int[] Counted => AllAges[FirstAge..(LastAge + 1)];

        public double Multinomial(int t, Func<int, double> expected) =>
            -Sizes[t]
            * Counted.Sum(a =>
                AtAge[t][a] / Counted.Sum(b => AtAge[t][b]) * Math.Log(expected(a) / Counted.Sum(expected))
            );
    }
}
