using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.Math;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>
/// A small invented stock of one sex, two fisheries and a survey, whose objective is worked out in plain loops from the equations of
/// Stock Synthesis 3.30.25, with none of the product's code. It writes the inputs and results that such a run would leave.
/// </summary>
internal sealed partial record PlainModel
{
    private const int FirstYear = 1991;
    private const int Years = 10;
    private const int Oldest = 7;
    private const int EarlyYears = 3;
    private const double LogR0 = 8.2;
    private const double Steepness = 0.7;
    private const double SigmaR = 0.6;
    private const double Added = 0.001;
    private const double SurveyTime = 0.75;

    private static readonly double[] RampYears = [1987, 1993, 1997, 2002];

    /// <summary>1 is Pope's, 2 estimates every F, 3 is hybrid, and 4 estimates the second fishery's.</summary>
    public int MethodOfF { get; init; } = 3;

    /// <summary>Of the first fishery, before the first year.</summary>
    public double InitialF { get; init; }

    public bool StartsOnCurve { get; init; }

    public bool SecondCountsFish { get; init; }

    /// <summary>After 1, recruits settle on the next 1 January at age 1.</summary>
    public double SpawningMonth { get; init; } = 1;

    /// <summary>0 is one rate, 1 has breakpoints, and 2 is Lorenzen's.</summary>
    public int MortalityType { get; init; }

    /// <summary>Whether weights follow from growth, and not from a table.</summary>
    public bool Grows { get; init; }

    public int SpreadPattern { get; init; }

    public double PlusGroupCode { get; init; } = -999;

    /// <summary>Only 0.4 of the one sex spawns.</summary>
    public bool CountsFemales { get; init; }

    public int IndexUnits { get; init; } = 1;

    public int IndexError { get; init; }

    public bool FloatsWithBias { get; init; }

    /// <summary>Of the first fishery's age at 50%, in 1994 to 1997.</summary>
    public int DeviationLink { get; init; }

    public int AgeLikelihood { get; init; }

    public int TopBinsPooled { get; init; }

    public double RecruitmentLambda { get; init; } = 1;

    public double LateWeight { get; init; } = 1;

    private int SettlementAge => SpawningMonth > 1 ? 1 : 0;

    private double SpawningTime => (SpawningMonth - 1) / 12;

    private double MaxF => MethodOfF == 1 ? 0.9 : 3;

    private double Q => IndexError < 0 ? 1.3 : -0.3;

    /// <summary>The objective, and each year's spawning biomass.</summary>
    public (double Objective, double[] Spawners) Solve()
    {
        double r0 = Exp(LogR0);
        double[] m = ByAge(Mortality);
        double s0 = Spawners(Equilibrium(r0, m), m);
        double[] z = Total(0, [InitialF, 0]);
        double recruits = r0;
        if (StartsOnCurve)
        {
            double perRecruit = Spawners(Equilibrium(1, z), z);
            recruits =
                (4 * Steepness * r0 * perRecruit - (1 - Steepness) * s0) / ((5 * Steepness - 1) * perRecruit);
        }
        double[] equilibrium = Equilibrium(recruits, z);
        double objective =
            InitialF > 0 ? CatchTerm(EquilibriumCatch, InitialF * Exposed(equilibrium, z, 0, 0), 0.2) : 0;

        double[] numbers = ByAge(age => equilibrium[age] * (age > 0 ? Strength(FirstYear - age) : 1));
        double[] spawners = new double[Years];
        double[] seen = new double[Years];
        for (int t = 0; t < Years; t++)
        {
            int year = FirstYear + t;
            double Recruits() =>
                Strength(year)
                * 4
                * Steepness
                * r0
                * (spawners[t] + 0.1)
                / (s0 * (1 - Steepness) + (5 * Steepness - 1) * (spawners[t] + 0.1));
            if (SettlementAge == 0)
            {
                spawners[t] = Spawners(numbers, m);
                numbers[0] = Recruits();
            }
            double[] f = Rates(t, numbers);
            z = Total(t, f);
            spawners[t] = Spawners(numbers, z);
            for (int fleet = 0; fleet < 2; fleet++)
                objective +=
                    Catch(t, fleet) > 0
                        ? CatchTerm(Catch(t, fleet), f[fleet] * Exposed(numbers, z, t, fleet), CatchSd(t))
                        : 0;

            double[] surveyed = ByAge(age =>
                numbers[age] * Exp(-z[age] * SurveyTime) * Selectivity(t, 2, age)
            );
            seen[t] = IndexUnits switch
            {
                0 => surveyed.Sum(),
                1 => ByAge(age => surveyed[age] * Weight(age, SurveyTime)).Sum(),
                30 => spawners[t],
                32 => spawners[t] * Exp(Deviation(year)),
                33 => numbers[0],
                _ => Deviation(year),
            };
            objective +=
                AgeTerm(t, surveyed)
                + AgeTerm(t + 1, ByAge(age => numbers[age] * Met(z, age) * Selectivity(t, 0, age)));

            double[] left = ByAge(age => numbers[age] * Exp(-z[age]));
            numbers = ByAge(age => age == 0 ? 0 : left[age - 1] + (age == Oldest ? left[age] : 0));
            if (SettlementAge == 1)
                numbers[1] = Recruits();
        }
        double deviations = DeviationLink > 0 ? Enumerable.Range(3, 4).Sum(t => Pow(Wobble(t), 2) / 2) : 0;
        return (objective + IndexTerm(seen) + RecruitmentTerm() + deviations, spawners);
    }

    private static double[] ByAge(Func<int, double> of) => [.. Enumerable.Range(0, Oldest + 1).Select(of)];

    private static double Logistic(double x) => 1 / (1 + Exp(-x));

    private static double Deviation(int year) =>
        year < FirstYear - EarlyYears ? 0 : Round(0.5 * Sin(2.1 * year), 3);

    private static double Wobble(int t) => Round(Cos(1.7 * t), 2);

    private static double CatchSd(int t) => t < 3 ? 0.2 : 0.05;

    private static double EstimatedF(int t, int fleet) => 0.1 + 0.01 * t + 0.03 * fleet;

    private static double Count(int t, int age) => Round(30 * Exp(-0.4 * age) * (1.2 + Sin(t + age)));

    private static double IndexSd(int t) => 0.2 + 0.01 * t;

    private static double EquilibriumCatch => 150;

    private static double Adjustment(int year) =>
        year < FirstYear - EarlyYears
            ? 0
            : 0.9
                * Min(
                    1,
                    Min(
                        (year - RampYears[0]) / (RampYears[1] - RampYears[0]),
                        (RampYears[3] - year) / (RampYears[3] - RampYears[2])
                    )
                );

    private static double Strength(int year) => Exp(Deviation(year) - Adjustment(year) * SigmaR * SigmaR / 2);

    private static double Catch(int t, int fleet) =>
        fleet == 0 ? 150 + 15 * t
        : t == 4 ? 0
        : 120 - 5 * t;

    private double Index(int t) => IndexUnits == 36 ? Round(Sin(t), 2) : 2500 + Round(600 * Sin(t));

    private double Length(int age, double time)
    {
        // L1 is 20 cm at 1.25 years from settlement, L2 is 44 cm at 6, and K is 0.3.
        double linf = 20 + 24 / (1 - Exp(-0.3 * 4.75));
        double Curve(double years) => linf + (20 - linf) * Exp(-0.3 * (years - 1.25));
        double settled = Max(0, age - SettlementAge);
        if (settled + time < 1.25)
            return 4 + (20 - 4) * (settled + time) / 1.25;

        double inJanuary = Curve(settled);
        if (age == Oldest && PlusGroupCode == -999)
            inJanuary +=
                (linf - inJanuary)
                * ByAge(k => Exp(-0.2 * k) * k / Oldest).Sum()
                / ByAge(k => Exp(-0.2 * k)).Sum();
        if (age == Oldest && PlusGroupCode > 0)
        {
            int[] older = [.. Enumerable.Range(0, 2 * Oldest + 1)];
            inJanuary =
                older.Sum(k => Exp(-PlusGroupCode * k) * Curve(settled + k))
                / older.Sum(k => Exp(-PlusGroupCode * k));
        }
        return linf + (inJanuary - linf) * Exp(-0.3 * time);
    }

    /// <summary>Over bins of 4 cm from 4 cm, with the key of the half year that holds the time.</summary>
    private double Mean(int age, double time, Func<double, double> ofLength)
    {
        double start = Floor(2 * time) / 2;
        double years = age - SettlementAge + start;
        double mean = Length(age, start);
        double along =
            years < 1.25 ? 0
            : years >= 6 ? 1
            : SpreadPattern == 0 ? (mean - 20) / 24
            : (years - 1.25) / 4.75;
        double sd = mean * (0.15 - 0.07 * along);
        double Below(int bin) =>
            bin == 0 ? 0
            : bin == 15 ? 1
            : Normal.CDF(mean, sd, 4 + 4 * bin);
        return Enumerable.Range(0, 15).Sum(bin => (Below(bin + 1) - Below(bin)) * ofLength(6 + 4 * bin));
    }

    private double Weight(int age, double time) =>
        Grows ? Mean(age, time, length => 1e-5 * Pow(length, 3)) : 0.05 + 0.13 * age;

    private double Fecundity(int age) =>
        age < 2 ? 0
        : Grows ? Mean(age, SpawningTime, length => 1e-5 * Pow(length, 3) * Logistic(0.3 * (length - 30)))
        : 0.11 * (age - 1);

    private double Mortality(int age)
    {
        double lead = (20 + 24 / (1 - Exp(-0.3 * 4.75))) * (Exp(0.3) - 1);
        double Lorenzen(int of) => Log(Length(of, 0.5) / (Length(of, 0.5) + lead));
        return MortalityType switch
        {
            1 => 0.5 - 0.25 * Clamp((age - 1) / 3.0, 0, 1),
            2 => 0.25 * Lorenzen(age) / Lorenzen(4),
            _ => 0.25,
        };
    }

    private double Selectivity(int t, int fleet, int age)
    {
        double at50 =
            fleet == 0 ? 2.5
            : fleet == 1 ? 3.5
            : 1.5;
        if (fleet == 0 && DeviationLink > 0 && t is >= 3 and <= 6)
        {
            at50 = DeviationLink switch
            {
                1 => at50 * Exp(0.2 * Wobble(t)),
                2 => at50 + 0.2 * Wobble(t),
                _ => at50 + 0.2 * Enumerable.Range(3, t - 2).Sum(Wobble),
            };
        }
        return Logistic(Log(19) * (age - at50) / 1.5);
    }

    private double Spawners(double[] numbers, double[] z) =>
        (CountsFemales ? 0.4 : 1)
        * ByAge(age => numbers[age] * Exp(-z[age] * SpawningTime) * Fecundity(age)).Sum();

    private double[] Equilibrium(double recruits, double[] z) =>
        ByAge(age =>
            age < SettlementAge
                ? 0
                : recruits * Exp(-z[SettlementAge..age].Sum()) / (age == Oldest ? 1 - Exp(-z[age]) : 1)
        );

    private double[] Total(int t, double[] f) =>
        ByAge(age =>
        {
            double fished = f[0] * Selectivity(t, 0, age) + f[1] * Selectivity(t, 1, age);
            return Mortality(age) + (MethodOfF == 1 ? -Log(1 - fished) : fished);
        });

    /// <summary>The share of an age that a fishery meets.</summary>
    private double Met(double[] z, int age) =>
        MethodOfF == 1 ? Exp(-Mortality(age) / 2) : (1 - Exp(-z[age])) / z[age];

    private double Landable(int t, int fleet, int age) =>
        Selectivity(t, fleet, age) * (fleet == 1 && SecondCountsFish ? 1 : Weight(age, 0.5));

    private double Exposed(double[] numbers, double[] z, int t, int fleet) =>
        ByAge(age => numbers[age] * Met(z, age) * Landable(t, fleet, age)).Sum();

    private double[] Rates(int t, double[] numbers)
    {
        double AtMidYear(int fleet) =>
            ByAge(age => numbers[age] * Exp(-Mortality(age) / 2) * Landable(t, fleet, age)).Sum();
        if (MethodOfF == 1)
            return [Catch(t, 0) / AtMidYear(0), Catch(t, 1) / AtMidYear(1)];

        int[] fished = Catch(t, 1) > 0 ? [0, 1] : [0];
        int[] solved = [.. fished.Where(fleet => MethodOfF == 3 || (MethodOfF == 4 && fleet == 0))];
        double[] f = [EstimatedF(t, 0), Catch(t, 1) > 0 ? EstimatedF(t, 1) : 0];
        foreach (int fleet in solved)
        {
            double u = Catch(t, fleet) / (AtMidYear(fleet) + 0.1 * Catch(t, fleet));
            double join = Logistic(30 * (0.95 - u));
            f[fleet] = -Log(1 - join * u - 0.95 * (1 - join));
        }
        for (int iteration = 1; iteration < 3; iteration++)
        {
            double[] z = Total(t, f);
            double k =
                solved.Sum(fleet => Catch(t, fleet))
                / (solved.Sum(fleet => f[fleet] * Exposed(numbers, z, t, fleet)) + 0.0001);
            double[] scaled = Total(t, [k * f[0], k * f[1]]);
            foreach (int fleet in solved)
            {
                double u = Catch(t, fleet) / (Exposed(numbers, scaled, t, fleet) + 0.0001);
                double join = Logistic(30 * (0.95 * MaxF - u));
                f[fleet] = join * u + (1 - join) * MaxF;
            }
        }
        return f;
    }

    private double CatchTerm(double observed, double taken, double sd) =>
        MethodOfF == 1 ? 0 : Pow(Log(1.1 * observed / (taken + 0.1 * observed)) / sd, 2) / 2;

    private double IndexTerm(double[] seen)
    {
        int[] years = [.. Enumerable.Range(0, Years)];
        double floated =
            (years.Sum(t => Log(Index(t) / seen[t]) / Pow(IndexSd(t), 2)) + Years / 2.0)
            / years.Sum(t => Pow(IndexSd(t), -2));
        double Term(int t)
        {
            double residual =
                IndexError < 0 ? Index(t) - Q * seen[t]
                : FloatsWithBias ? Log(Index(t) / seen[t]) - floated
                : Log(Index(t) / (seen[t] + 1e-6)) - Q;
            double score = residual / IndexSd(t) + (IndexError == 1 ? IndexSd(t) / 2 : 0);
            return Log(IndexSd(t))
                + (
                    IndexError > 1
                        ? (IndexError + 1) / 2.0 * Log(1 + score * score / IndexError)
                        : score * score / 2
                );
        }
        return years.Sum(Term);
    }

    /// <summary>The bins are of ages 1 to 6, and ages are read exactly.</summary>
    private double AgeTerm(int pattern, double[] fish)
    {
        const double Size = 40;
        double[] Binned(double[] byAge)
        {
            int top = 6 - TopBinsPooled;
            double[] bins = [byAge[0] + byAge[1], .. byAge[2..top], byAge[top..].Sum()];
            return [.. bins.Select(bin => (bin / bins.Sum() + Added) / (1 + bins.Length * Added))];
        }
        (double Observed, double Expected)[] shares =
        [
            .. Binned(ByAge(age => age is >= 1 and <= 6 ? Count(pattern, age) : 0)).Zip(Binned(fish)),
        ];
        if (AgeLikelihood == 0)
            return Size * shares.Sum(bin => bin.Observed * Log(bin.Observed / bin.Expected));

        double beta = Exp(1.5) * (AgeLikelihood == 1 ? Size : 1);
        Func<double, double> lnGamma = SpecialFunctions.GammaLn;
        return lnGamma(Size + beta)
            - lnGamma(beta)
            - lnGamma(Size + 1)
            + shares.Sum(bin =>
                lnGamma(1 + Size * bin.Observed)
                - lnGamma(Size * bin.Observed + beta * bin.Expected)
                + lnGamma(beta * bin.Expected)
            );
    }

    /// <summary>The main era ends two years before the last.</summary>
    private double RecruitmentTerm()
    {
        int[] years = [.. Enumerable.Range(FirstYear - EarlyYears, EarlyYears + Years)];
        static double Penalty(int year) => Pow(Deviation(year) / SigmaR, 2) / 2;
        return RecruitmentLambda * (years[..^2].Sum(Penalty) + Log(SigmaR) * years.Sum(Adjustment))
            + LateWeight * years[^2..].Sum(Penalty);
    }
}
