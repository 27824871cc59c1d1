namespace Sablefish.Bayes.Models;

/// <summary>The ways of giving a year's fishing as one number.</summary>
internal enum FKind
{
    /// <summary>The F of the most heavily fished age and sex.</summary>
    Apical,

    /// <summary>The sum of the fisheries' F.</summary>
    Total,

    /// <summary>The mean of F over some ages.</summary>
    Mean,

    /// <summary>The F of the fish of some ages taken together: ln(Σ N exp(-M) / Σ N exp(-Z)).</summary>
    ByNumbers,

    /// <summary>Dead catch over summary biomass.</summary>
    DeadCatch,

    /// <summary>The same, in numbers.</summary>
    DeadNumbers,
}

/// <summary>The F that is reported, of a year and of an equilibrium alike.</summary>
/// <param name="Kind">How it is measured.</param>
/// <param name="FirstAge">Of the ages that a mean is over.</param>
/// <param name="LastAge">Likewise.</param>
internal sealed record FMeasure(FKind Kind = FKind.Apical, int FirstAge = 0, int LastAge = 0)
{
    // Ages that heavy fishing has emptied must still have an F.
    private const double FewestFish = 1e-200;

    /// <summary>Whether it is a share of the stock, and not a rate that can grow without end.</summary>
    public bool IsShare => Kind is FKind.DeadCatch or FKind.DeadNumbers;

    public string Unit => IsShare ? "fraction" : "per year";

    /// <summary>A column, with a value for each row of the year's F.</summary>
    public Var Of(ModelParts parts, YearRates rates, FishedYear year) =>
        Kind switch
        {
            FKind.Apical => RowMax(year.Removed.Z - rates.M),
            FKind.Total => RowSums(year.F),
            FKind.Mean => OverAges(parts.Frame.Cohorts, rates, year, groups: LastAge - FirstAge + 1),
            FKind.ByNumbers => OverAges(parts.Frame.Cohorts, rates, year, groups: 1),
            FKind.DeadCatch => RowSums(DeadCatch.Of(rates, year)) / Dot(year.Numbers, rates.Exploitable),
            _ => RowSums(Multiply(year.F, rates.Deaths) * year.Removed.Exposed)
                / Dot(year.Numbers, Select(rates.Exploitable, 1, 0)),
        };

    /// <summary>Folds the columns in half, keeping the larger of each pair, until one is left.</summary>
    private static Var RowMax(Var x)
    {
        int columns = x.Columns;
        if (columns == 1)
            return x;
        int half = (columns + 1) / 2;
        Var left = x.Arrange(x.Rows, half, (row, column) => row * columns + column);
        Var right = x.Arrange(x.Rows, half, (row, column) => row * columns + columns - 1 - column);
        return RowMax(Max(left, right));
    }

    /// <summary>The ages are one group, or each is its own. The sexes of a group are taken together.</summary>
    private Var OverAges(Cohorts cohorts, YearRates rates, FishedYear year, int groups)
    {
        bool IsIn(int group, int age) =>
            groups == 1 ? age >= FirstAge && age <= LastAge : age == FirstAge + group;
        Var members = Matrices.Of(groups, cohorts.Cells, (group, cell) =>
            IsIn(group, cohorts.AgeOf(cell)) ? 1 : 0
        );
        Var numbers = year.Numbers + FewestFish;
        Var unfished = Dot(Cohorts.Survivors(numbers, rates.M), members);
        Var fished = Dot(Cohorts.Survivors(numbers, year.Removed.Z), members);
        return RowSums(Log(unfished / fished)) / groups;
    }
}
