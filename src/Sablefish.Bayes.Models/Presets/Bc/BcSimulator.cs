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
    private readonly Dictionary<string, Parameter> parameters;
    private readonly VonBertalanffyBiology biology;
    private readonly RandomStream random;
    private readonly int[] cells;
    private readonly Func<double, double>[] curves;
    private readonly double[][] selectivity;
    private readonly Dictionary<string, double> options;
    private readonly Dictionary<(string Fleet, int Year), double> f = [];
    private readonly Dictionary<int, (double[] Numbers, double[] Z)> states = [];

    /// <param name="layout">The model's settings and years.</param>
    /// <param name="priors">Those of its generative variant.</param>
    /// <param name="random">For every draw.</param>
    public BcSimulator(BcLayout layout, ParameterSet priors, RandomStream random)
    {
        this.layout = layout;
        this.random = random;
        settings = layout.Settings;
        biology = layout.Biology;
        parameters = priors.All.ToDictionary(parameter => parameter.Name);
        cells = [.. Enumerable.Range(0, biology.Cohorts.Cells)];
        curves = Array.ConvertAll(layout.Periods, DrawSelectivity);
        selectivity = Array.ConvertAll(curves, AtAge);
        options = layout.Options.ToDictionary(option => option.Name, option => Draw(option.Name));
        foreach (FleetObservations fishery in layout.Observed.Fisheries)
        {
            double stepSd = Math.Min(layout.SigmaF(fishery), StandIns.StepInLogF);
            foreach ((int year, double logF) in Walk(fishery.Landings.Years, StandIns.FirstLogF, stepSd))
                f[(fishery.Fleet.Name, year)] = Math.Exp(logF);
        }

        RunHistory();
    }

    /// <summary>The unconstrained parameters by name. Those of harvests and indices are there once they have been observed.</summary>
    public Dictionary<string, double> Truth { get; } = [];

    /// <summary>Whether the stock can bear its initial F.</summary>
    public bool Persists => states[layout.Observed.FirstYear].Numbers[0] > 0;

    /// <summary>In words, the parts of a model for which it has no equations.</summary>
    public static IEnumerable<string> UnknownParts(BcSettings settings)
    {
        SelectivityShape[] shapes = [NormalDome.Shape, GammaDome.Shape, LogisticRise.Shape];
        CompositionKind[] likelihoods = [LogisticNormal.Kind, DirichletMultinomial.Kind];
        if (settings.RecruitmentCurve != BevertonHolt.Shape)
            yield return $"{settings.RecruitmentCurve.Name} recruitment";
        foreach (FleetSettings fleet in settings.Fleets)
        {
            // A config may move a shape's bounds, but not its curve.
            if (!shapes.Any(shape => shape.Curve == fleet.Selectivity.Shape.Curve))
                yield return $"the {fleet.Selectivity.Shape.Name} selectivity of '{fleet.Name}'";
            foreach (
                CompositionKind kind in new[]
                {
                    fleet.AgeLikelihood.Kind,
                    fleet.LengthLikelihood.Kind,
                }.Except(likelihoods)
            )
                yield return $"the {kind.Name} likelihood of '{fleet.Name}'";
        }
        foreach (string name in settings.FurtherPriors.Keys)
            yield return $"a prior given by name to {name}";
    }

    /// <summary>New numbers for one of the variant's observations, of which it reads only the years, sexes, bins and sizes.</summary>
    public IEnumerable<double> Observe(Observed data)
    {
        FleetSettings fleet = Fleet(data.Fleet);
        return data switch
        {
            ObservedCatch { IsOfReleases: false } => data.Years.Select(year => Landings(fleet, year)),
            ObservedCatch => data.Years.Select(year => Releases(fleet, year)),
            AbundanceIndex => Index(layout.Observed.Fleets.First(each => each.Fleet.Name == fleet.Name)),
            Compositions each => each
                .Samples.OrderBy(sample => sample.Sex)
                .SelectMany(sample => Composition(fleet, data.Source, sample)),
            _ => throw new ArgumentException(
                $"The simulator does not know {data.Source} data.",
                nameof(data)
            ),
        };
    }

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
        int ages = settings.Ages;
        int sexes = settings.Sexes.Count;
        double b0 = Draw("B0");
        double h = Draw("h");
        double[] m =
        [
            .. settings.Sexes.Select(sex => layout.IsTied(sex) ? 0 : Draw(BcLayout.Mortality(sex.Sex))),
        ];
        if (layout.IsTied(settings.Sexes[0]))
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
        double[] drawn = [.. period.Parameters.Select(each => Draw(each.Name))];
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

    /// <summary>A parameter's value, which is drawn within its bounds if it is estimated.</summary>
    private double Draw(string name)
    {
        Parameter parameter = parameters[name];
        if (parameter.Prior is FixedValue known)
            return known.Value;

        LogNormalPrior prior = (LogNormalPrior)parameter.Prior!;
        (double lower, double upper) = parameter.Range;
        double value;
        do value = prior.Median * Noise(prior.Sd);
        while (value <= lower || value >= upper);
        Truth[parameter.Column] =
            Math.Log(value - lower) - (double.IsFinite(upper) ? Math.Log(upper - value) : 0);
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

    private double Landings(FleetSettings fleet, int year)
    {
        double landable = cells.Sum(k => SelectedWeight(fleet, year, k) * biology.Retained[k]);
        Truth[layout.Fishing(fleet, year)] = Math.Log(f[(fleet.Name, year)] * landable);
        return Caught(fleet, year, k => biology.Retained[k]) * Noise(fleet.CatchSd);
    }

    private double Releases(FleetSettings fleet, int year) =>
        Caught(fleet, year, k => 1 - biology.Retained[k]) * Noise(fleet.ReleaseSd ?? StandIns.SeriesSd);

    /// <summary>Baranov's catch, in kt, of this share of each age and sex.</summary>
    private double Caught(FleetSettings fleet, int year, Func<int, double> share)
    {
        double[] z = states[year].Z;
        double rate = f[(fleet.Name, year)];
        return cells.Sum(k =>
            SelectedWeight(fleet, year, k) * share(k) * rate / z[k] * (1 - Math.Exp(-z[k]))
        );
    }

    private double SelectedWeight(FleetSettings fleet, int year, int cell) =>
        states[year].Numbers[cell] * biology.Weight[cell] * Selectivity(fleet, year)[cell];

    private IEnumerable<double> Index(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        IEnumerable<(int Year, double LogQ)> catchabilities =
            fleet.Catchability == CatchabilityKind.RandomWalk
                ? Walk(observed.Index.Years, StandIns.FirstLogQ, settings.SigmaQ)
                : observed.Index.Years.Select(year => (year, 0.0));
        double extraVariance = Math.Pow(Option(BcLayout.ExtraSd, fleet), 2);
        foreach ((int i, (int year, double logQ)) in catchabilities.Index())
        {
            double expected = Math.Exp(logQ) * cells.Sum(k => Available(fleet, year, k) * biology.Weight[k]);
            Truth[layout.Catchability(fleet, year)] = Math.Log(expected);
            yield return expected
                * Noise(
                    fleet.IndexCv ? Math.Sqrt(observed.IndexVariances[i] + extraVariance) : StandIns.SeriesSd
                );
        }
    }

    private double[] Composition(FleetSettings fleet, string source, BinnedSample sample)
    {
        bool IsSampled(int k) =>
            sample.Sex == Sex.Both || sample.Sex == settings.Sexes[k / settings.Ages].Sex;
        double Chance(int k, int recorded) =>
            source == "age"
                ? ChanceOfAge(fleet, k, recorded)
                : ChanceOfLength(fleet, sample.Year, k, recorded);
        double[] seen = [.. cells.Select(k => IsSampled(k) ? Available(fleet, sample.Year, k) : 0)];
        double[] expected =
        [
            .. sample.Bins.Select(bin =>
                bin.Classes.Sum(recorded => cells.Sum(k => seen[k] * Chance(k, recorded)))
            ),
        ];

        double[] observed = sample.Size is double size
            ? Counts(expected, (int)size, Option($"{source}_theta", fleet) * size)
            : [.. expected.Select(value => value * Noise(StandIns.CompositionSd))];
        double total = observed.Sum();
        return [.. observed.Select(value => value / total)];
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
