namespace Sablefish.Bayes.Models;

/// <summary>
/// Survival, ageing and the catch equation. A row holds the ages of each sex in turn, the last age being a plus group.
/// Z is total mortality per year; a matrix has a row for each year or each trial.
/// </summary>
internal sealed class Cohorts
{
    private readonly Var younger,
        plusGroup;

    public Cohorts(int ages, int sexes, int firstAge = 1, double femaleShare = 0.5)
    {
        Ages = ages;
        Sexes = sexes;
        FirstAge = firstAge;
        Shares = sexes == 1 ? [1] : [1 - femaleShare, femaleShare];
        younger = Matrices.Of(Cells, Cells, (from, to) => from / ages == to / ages && from < to ? 1 : 0);
        plusGroup = Matrices.Of(1, Cells, (_, cell) => cell % ages == ages - 1 ? 1 : 0);
    }

    public int Ages { get; }

    public int Sexes { get; }

    /// <summary>The age of the recruits.</summary>
    public int FirstAge { get; }

    /// <summary>Of the recruits, by sex.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>By age and sex, where one recruit is.</summary>
    public double[] OneRecruit => Row(cell => cell % Ages == 0 ? Shares[SexOf(cell)] : 0);

    public int Cells => Ages * Sexes;

    public Axis Axis => new([.. Enumerable.Range(FirstAge, Ages).Select(age => (double)age)], Sexes);

    public int AgeOf(int cell) => FirstAge + cell % Ages;

    /// <summary>0 for males or for the only sex, and 1 for females.</summary>
    public int SexOf(int cell) => cell / Ages;

    /// <summary>A value for each age and sex.</summary>
    public double[] Row(Func<int, double> ofCell) => [.. Enumerable.Range(0, Cells).Select(ofCell)];

    /// <summary>Those alive after a fraction of the year.</summary>
    public static Var Survivors(Var numbers, Var z, double fraction = 1) => numbers * Exp(-fraction * z);

    /// <summary>N (1 - exp(-Z)) / Z: the mean number alive over the year. Times a rate of fishing, it is Baranov's catch.</summary>
    public static Var MeanNumbers(Var numbers, Var survivors, Var z) => (numbers - survivors) / z;

    /// <summary>Next year's numbers: the survivors a year older, and new fish of the first age, given as the mean of the sexes.</summary>
    public Var Age(Var survivors, Var recruitsOfEachSex) =>
        Shares[0] == Shares[^1]
            ? ShiftSegments(survivors, Ages, recruitsOfEachSex)
            : ShiftSegments(survivors, Ages, 0) + Sexes * recruitsOfEachSex * OneRecruit;

    /// <summary>Equilibrium numbers for one recruit.</summary>
    public Var PerRecruit(Var z)
    {
        Var share = Shares[0] == Shares[^1] ? Shares[0] : Row(cell => Shares[SexOf(cell)]);
        return share * Exp(-Multiply(z, younger)) / (1 - plusGroup * Exp(-z));
    }
}
