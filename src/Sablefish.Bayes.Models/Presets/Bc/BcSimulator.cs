using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>
/// Draws a stock from the prior of a generative model, and observes it. The equations are written out again in plain
/// arithmetic on purpose: a simulator that shared the density's code would share its faults, and calibration could not see them.
/// </summary>
internal sealed class BcSimulator
{
    private readonly BcLayout layout;
    private readonly BcSettings settings;
    private readonly GenerativeSettings known;
    private readonly BcBiology biology;
    private readonly RandomStream random;
    private readonly int[] cells;
    private readonly Func<double, double>[] curves;
    private readonly double[][] selectivity;
    private readonly Dictionary<string, double> options;
    private readonly Dictionary<(string Fleet, int Year), double> f = [];
    private readonly Dictionary<int, (double[] Numbers, double[] Z)> states = [];

    public BcSimulator(BcLayout layout, RandomStream random)
    {
        (this.layout, settings, biology, this.random) = (layout, layout.Settings, layout.Biology, random);
        known = settings.Generative
            ?? throw new ArgumentException("The model is not generative.", nameof(layout));
        CompositionKind[] simulated = [LogisticNormal.Kind, DirichletMultinomial.Kind];
        foreach (
            CompositionKind kind in settings
                .Fleets.SelectMany(fleet => new[] { fleet.AgeLikelihood.Kind, fleet.LengthLikelihood.Kind })
                .Except(simulated)
        )
            throw new InvalidModelException($"The simulator does not know the {kind.Name} likelihood.");
        if (settings.RecruitmentCurve != BevertonHolt.Shape)
            throw new InvalidModelException(
                $"The simulator does not know {settings.RecruitmentCurve.Name} recruitment."
            );
        cells = [.. Enumerable.Range(0, biology.Cohorts.Cells)];
        curves = Array.ConvertAll(layout.Periods, DrawSelectivity);
        selectivity = Array.ConvertAll(curves, AtAge);
        options = layout.Options.ToDictionary(
            option => option.Name,
            option => Draw(option.Column, option.Prior!, 0)
        );
        foreach (FleetObservations fishery in layout.Observed.Fisheries)
        {
            foreach (
                (int year, double logF) in Walk(
                    fishery.Landings.Years,
                    known.FirstLogF,
                    layout.SigmaF(fishery)
                )
            )
                f[(fishery.Fleet.Name, year)] = Math.Exp(logF);
        }

        RunHistory();
    }

    /// <summary>The unconstrained parameters by name. Those of the indices are there once they have been observed.</summary>
    public Dictionary<string, double> Truth { get; } = [];

    /// <summary>Whether the stock can bear its initial F.</summary>
    public bool Persists => states[layout.Observed.FirstYear].Numbers[0] > 0;

    /// <summary>Data with the years, fleets, sexes and classes of the pattern.</summary>
    public FisheryData Observe(FisheryData pattern) =>
        pattern with
        {
            Catches =
            [
                .. pattern.Catches.Select(record =>
                    f.ContainsKey((record.Fleet, record.Year)) ? Catch(record) : record
                ),
            ],
            Indices = [.. layout.Observed.Fleets.SelectMany(fleet => Index(fleet, pattern.Indices))],
            Ages =
            [
                .. pattern
                    .Ages.Where(sample => states.ContainsKey(sample.Year))
                    .Select(sample => Composition(sample, "age_theta", settings.Ages, ChanceOfAge)),
            ],
            Lengths =
            [
                .. pattern
                    .Lengths.Where(sample => states.ContainsKey(sample.Year))
                    .Select(sample =>
                        Composition(sample, "length_theta", settings.LengthBins.Count, (fleet, cell, bin) =>
                            ChanceOfLength(fleet, sample.Year, cell, bin)
                        )
                    ),
            ],
        };

    /// <summary>That a selected fish of an age and sex is in a bin.</summary>
    private double ChanceOfLength(FleetSettings fleet, int year, int cell, int bin)
    {
        bool selects = settings is { LengthSums: LengthSums.Fine, SelectivityAtMeanLength: false };
        Func<double, double> curve = curves[layout.PeriodOf(fleet, year)];
        double chance = 0;
        foreach (
            (int step, double length) in biology
                .Midpoints.Index()
                .Where(step => biology.Grid.BinOf(step.Index) == bin)
        )
            chance += biology.LengthKey[cell][step] * (selects ? curve(length) : 1);
        return selects && chance > 0 ? chance / Selectivity(fleet, year)[cell] : chance;
    }

    private double ChanceOfAge(FleetSettings fleet, int cell, int read) =>
        layout.Observed.AgeingError[cell % settings.Ages, read]
        * (
            fleet.Reporting is { } curve
                ? Growth.Ogive(biology.MeanLength[cell], curve.Length50, curve.Length95)
                : 1
        );

    private void RunHistory()
    {
        int ages = settings.Ages,
            sexes = settings.Sexes.Count;
        double b0 = Draw(BcLayout.LogB0, settings.B0, 0),
            h = settings.Steepness.Centre.GetValueOrDefault();
        if (settings.Steepness is BetaPrior beta)
        {
            do h = Beta.InvCDF(beta.A, beta.B, random.Uniform());
            while (h is not (> 0.2 and < 1));
            Truth[BcLayout.LogitSteepness] = Math.Log((h - 0.2) / (1 - h));
        }

        double[] m = [.. settings.Sexes.Select(sex => Draw(BcLayout.LogMortality(sex.Sex), sex.M, 0))];
        if (settings.Sexes[0].M is JeffreysPrior)
            m[0] = m[1] / settings.MRatio.GetValueOrDefault();
        (double[] numbers, double r0) = Start(b0, h, m);
        if (layout.InitialYearClasses is { } initial)
        {
            foreach ((string name, double mean) in initial.Names.Zip(initial.Means))
                Truth[name] = mean + random.Normal();
            numbers =
            [
                .. numbers.Select(
                    (fish, k) => fish * Math.Exp(initial.Sds[k % ages] * Truth[initial.Names[k % ages]])
                ),
            ];
        }

        for (int year = layout.Observed.FirstYear; year <= layout.Observed.LastYear; year++)
        {
            double[] z =
            [
                .. Fishing(year, fleet => f.GetValueOrDefault((fleet.Name, year)))
                    .Select((fishing, k) => m[k / ages] + fishing),
            ];
            states[year] = (numbers, z);
            double spawners = cells.Sum(k => numbers[k] * biology.Fecundity[k]);
            double deviation = layout.RecruitmentYears.Contains(year + 1)
                ? Truth[BcLayout.RecruitmentDeviation(year + 1)] = settings.MeanDeviation + random.Normal()
                : 0;
            double recruits =
                4
                * h
                * r0
                * spawners
                / (b0 * (1 - h) + (5 * h - 1) * spawners)
                * Math.Exp(settings.SigmaR * deviation);
            double[] alive = [.. cells.Select(k => numbers[k] * Math.Exp(-z[k]))];
            numbers =
            [
                .. cells.Select(k =>
                    k % ages == 0 ? recruits / sexes : alive[k - 1] + (k % ages == ages - 1 ? alive[k] : 0)
                ),
            ];
        }
    }

    /// <summary>The numbers of the first year, in equilibrium with the initial F.</summary>
    private (double[] Numbers, double R0) Start(double b0, double h, double[] m)
    {
        int ages = settings.Ages;
        double[] PerRecruit(double[] fishing) =>
            [
                .. cells.Select(k =>
                    Math.Exp(-m[k / ages] * (k % ages) - fishing[(k - k % ages)..k].Sum())
                    / settings.Sexes.Count
                    / (k % ages == ages - 1 ? 1 - Math.Exp(-m[k / ages] - fishing[k]) : 1)
                ),
            ];
        double Spawners(double[] numbers) => cells.Sum(k => numbers[k] * biology.Fecundity[k]);

        double[] fished = PerRecruit(
            Fishing(layout.Observed.FirstYear, fleet => Option(BcLayout.InitialF, fleet))
        );
        double unfished = Spawners(PerRecruit(new double[cells.Length])),
            r0 = b0 / unfished;
        double recruits = r0 * (1 - (1 - h) * (unfished / Spawners(fished) - 1) / (5 * h - 1));
        return ([.. fished.Select(perRecruit => recruits * perRecruit)], r0);
    }

    /// <summary>The mortality that the fleets cause at these rates, by age and sex.</summary>
    private double[] Fishing(int year, Func<FleetSettings, double> rate)
    {
        (double F, double[] Selected, double D)[] fleets =
        [
            .. settings.Fleets.Select(fleet =>
                (rate(fleet), Selectivity(fleet, year), fleet.ReleaseMortality)
            ),
        ];
        return
        [
            .. cells.Select(k =>
                fleets.Sum(fleet =>
                    fleet.F * fleet.Selected[k] * (biology.Retained[k] + fleet.D * (1 - biology.Retained[k]))
                )
            ),
        ];
    }

    private Func<double, double> DrawSelectivity(SelectivityPeriod period)
    {
        FleetSettings fleet = Fleet(period.Owner);
        double[] drawn =
        [
            .. period.Parameters.Select(each => Draw(each.Column, each.Prior!, each.Range.Lower)),
        ];
        double alpha = drawn.ElementAtOrDefault(0);
        double beta = drawn.ElementAtOrDefault(1);
        double At(double length) =>
            fleet.Selectivity.Shape.Name switch
            {
                "normal" => Math.Exp(-0.5 * Math.Pow((length - alpha) / beta, 2)),
                "gamma" => Math.Pow(length / ((alpha - 1) * beta), alpha - 1)
                    * Math.Exp(alpha - 1 - length / beta),
                "logistic" => 1 / (1 + Math.Pow(19, (alpha - length) / beta)),
                _ => throw new InvalidModelException(
                    $"The simulator does not know the {fleet.Selectivity.Shape.Name} selectivity of fleet '{fleet.Name}'."
                ),
            };
        return At;
    }

    private double[] AtAge(Func<double, double> curve) =>
        [
            .. cells.Select(k =>
                settings.SelectivityAtMeanLength
                    ? curve(biology.MeanLength[k])
                    : biology
                        .Midpoints.Zip(biology.LengthKey[k], (length, share) => share * curve(length))
                        .Sum()
            ),
        ];

    /// <summary>A draw above a bound, if the parameter is estimated.</summary>
    private double Draw(string name, Prior prior, double lower)
    {
        if (prior is not LogNormalPrior logNormal)
            return prior.Centre.GetValueOrDefault();
        double value;
        do value = logNormal.Median * Noise(logNormal.Sd);
        while (value <= lower);
        Truth[name] = Math.Log(value - lower);
        return value;
    }

    private IEnumerable<(int Year, double Value)> Walk(int[] years, NormalPrior first, double sd)
    {
        double value = first.Mean;
        for (int i = 0; i < years.Length; i++)
            yield return (
                years[i],
                value += random.Normal() * (i == 0 ? first.Sd : sd * Math.Sqrt(years[i] - years[i - 1]))
            );
    }

    private CatchRecord Catch(CatchRecord record)
    {
        FleetSettings fleet = Fleet(record.Fleet);
        ((double[] numbers, double[] z), double rate) = (states[record.Year], f[(fleet.Name, record.Year)]);
        double Selected(int k) => numbers[k] * biology.Weight[k] * Selectivity(fleet, record.Year)[k];
        double Tonnes(Func<int, double> share) =>
            1000 * cells.Sum(k => Selected(k) * share(k) * rate / z[k] * (1 - Math.Exp(-z[k])));
        Truth[layout.Fishing(fleet, record.Year)] = Math.Log(
            rate * cells.Sum(k => Selected(k) * biology.Retained[k])
        );
        return record with
        {
            LandedTonnes = Tonnes(k => biology.Retained[k]) * Noise(fleet.CatchSd),
            ReleasedTonnes =
                record.ReleasedTonnes > 0
                    ? Tonnes(k => 1 - biology.Retained[k]) * Noise(fleet.ReleaseSd.GetValueOrDefault())
                    : null,
        };
    }

    private IEnumerable<IndexRecord> Index(FleetObservations observed, IReadOnlyList<IndexRecord> pattern)
    {
        FleetSettings fleet = observed.Fleet;
        bool walks = fleet.Catchability == CatchabilityKind.RandomWalk;
        (NormalPrior first, double step) = walks
            ? (known.LogQ, settings.SigmaQ)
            : (known.LogQ with { Sd = 0 }, 0);
        foreach ((int year, double logQ) in Walk(observed.Index.Years, first, step))
        {
            double expected = Math.Exp(logQ) * cells.Sum(k => Available(fleet, year, k) * biology.Weight[k]);
            Truth[layout.Catchability(fleet, year)] = Math.Log(expected);
            IndexRecord real = pattern.First(record => record.Fleet == fleet.Name && record.Year == year);
            double stated = Math.Sqrt(
                Math.Log(1 + Math.Pow(real.Cv.GetValueOrDefault(), 2))
                    + Math.Pow(Option(BcLayout.ExtraSd, fleet), 2)
            );
            yield return real with
            {
                Value = expected * Noise(fleet.IndexCv ? stated : known.IndexSd),
            };
        }
    }

    private CompositionSample Composition(
        CompositionSample sample,
        string theta,
        int classes,
        Func<FleetSettings, int, int, double> chance
    )
    {
        FleetSettings fleet = Fleet(sample.Fleet);
        bool IsSampled(int k) =>
            sample.Sex == Sex.Both || sample.Sex == settings.Sexes[k / settings.Ages].Sex;
        double[] seen = [.. cells.Select(k => IsSampled(k) ? Available(fleet, sample.Year, k) : 0)];
        double[] observed = new double[sample.Proportions.Count];
        for (int c = sample.FirstClass; c < classes; c++)
            observed[Math.Min(c - sample.FirstClass, observed.Length - 1)] += cells.Sum(k =>
                seen[k] * chance(fleet, k, c)
            );
        observed =
            Option(theta, fleet) is > 0 and double precision && sample.SampleSize is double size
                ? Counts(observed, (int)size, precision * size)
                : [.. observed.Select(value => value * Noise(known.CompositionSd))];
        double total = observed.Sum();
        return sample with { Proportions = [.. observed.Select(value => value / total)] };
    }

    /// <summary>A Dirichlet-multinomial sample, by Pólya's urn: each fish drawn makes its own class likelier.</summary>
    private double[] Counts(double[] expected, int size, double precision)
    {
        double[] counts = new double[expected.Length];
        double least = settings.LeastProportion * expected.Sum();
        expected = [.. expected.Select(value => value + least)];
        double scale = precision / expected.Sum();
        for (int fish = 0; fish < size; fish++)
        {
            double ticket = random.Uniform() * (precision + fish);
            int drawn = 0;
            while (drawn < counts.Length - 1 && (ticket -= scale * expected[drawn] + counts[drawn]) >= 0)
                drawn++;
            counts[drawn]++;
        }

        return counts;
    }

    private double Available(FleetSettings fleet, int year, int cell) =>
        states[year].Numbers[cell]
        * Selectivity(fleet, year)[cell]
        * Math.Exp(-fleet.Timing * states[year].Z[cell]);

    private double[] Selectivity(FleetSettings fleet, int year) => selectivity[layout.PeriodOf(fleet, year)];

    /// <summary>0 if the fleet does not have it.</summary>
    private double Option(string component, FleetSettings fleet) =>
        options.GetValueOrDefault($"{component}_{fleet.Name}");

    private FleetSettings Fleet(string name) => settings.Fleets.First(fleet => fleet.Name == name);

    private double Noise(double sd) => Math.Exp(sd * random.Normal());
}
