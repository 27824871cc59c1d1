using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Growth and natural mortality of one sex. Lengths are in cm and weights in kg.</summary>
internal sealed record SexSettings(
    Sex Sex,
    double Linf,
    double K,
    double L1,
    double LengthCv,
    double WeightScale,
    double WeightPower,
    Prior M
)
{
    public double LengthAt(int age) => Growth.Length(age, Linf, K, L1);

    public double WeightAt(double length) => WeightScale * Math.Pow(length, WeightPower);

    /// <summary>The length that lies so many sds above the mean of an age.</summary>
    public double LengthAt(int age, double sds) => LengthAt(age) * (1 + sds * LengthCv);

    /// <summary>The share of unfished spawning biomass that is missed if fish stop growing at the plus group, and not at the oldest age.</summary>
    public double SpawnersLeftOut(int plusGroup, int oldest, double m, Func<int, double> maturityAt)
    {
        double Fecundity(int age) => WeightAt(LengthAt(age)) * maturityAt(age);
        double PerRecruit(int last) =>
            Enumerable.Range(1, oldest).Sum(age => Math.Exp(-m * age) * Fecundity(Math.Min(age, last)));
        return 1 - PerRecruit(plusGroup) / PerRecruit(oldest);
    }
}

/// <summary>Fish that grow by a known von Bertalanffy curve from age 1. Each array has a value for every age of each sex in turn.</summary>
internal sealed class VonBertalanffyBiology
{
    /// <param name="sexes">Male and then female, or both as one.</param>
    /// <param name="ages">The plus group.</param>
    /// <param name="maturityAt">The share mature at an age.</param>
    /// <param name="bins">Of the length data.</param>
    /// <param name="sums">How to sum over lengths.</param>
    /// <param name="sizeLimit">Longer fish are landed, in cm.</param>
    public VonBertalanffyBiology(
        IReadOnlyList<SexSettings> sexes,
        int ages,
        Func<int, double> maturityAt,
        LengthBins bins,
        LengthSums sums,
        double sizeLimit
    )
    {
        Cohorts = new(ages, sexes.Count);
        SexSettings SexOf(int cell) => sexes[Cohorts.SexOf(cell)];

        MeanLength = Cohorts.Row(cell => SexOf(cell).LengthAt(Cohorts.AgeOf(cell)));
        Weight = Cohorts.Row(cell => SexOf(cell).WeightAt(MeanLength[cell]));
        Maturity = Cohorts.Row(cell => maturityAt(Cohorts.AgeOf(cell)));
        Fecundity = Cohorts.Row(cell => SexOf(cell).Sex == Sex.Male ? 0 : Weight[cell] * Maturity[cell]);

        Grid = new(bins, sums, MeanLength, Cohorts.Row(cell => SexOf(cell).LengthCv * MeanLength[cell]));
        LengthKey =
        [
            .. MeanLength.Select(
                (mean, cell) => Growth.LengthDistribution(mean, SexOf(cell).LengthCv, Midpoints)
            ),
        ];
        Retained = Cohorts.Row(cell =>
            LengthKey[cell].Select((share, step) => share * Grid.ShareAbove(step, sizeLimit)).Sum()
        );
        LegalWeight = Cohorts.Row(cell => Weight[cell] * Retained[cell]);
        if (!Retained.Any(retained => retained > 0))
            throw new InvalidModelException("No fish grows past the size limit, so none can be landed.");
    }

    public Cohorts Cohorts { get; }

    public LengthGrid Grid { get; }

    /// <summary>Of the grid's steps, in cm.</summary>
    public double[] Midpoints => Grid.Midpoints;

    public double[] MeanLength { get; }

    /// <summary>In kg, so that millions of fish weigh kilotonnes.</summary>
    public double[] Weight { get; }

    public double[] Maturity { get; }

    /// <summary>Spawning biomass per fish: 0 for males.</summary>
    public double[] Fecundity { get; }

    /// <summary>For each age and sex, the share in each step of the grid.</summary>
    public double[][] LengthKey { get; }

    /// <summary>The share above the size limit.</summary>
    public double[] Retained { get; }

    /// <summary>Legal biomass per fish.</summary>
    public double[] LegalWeight { get; }
}
