using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The sources of data. Only the fishery has a catch, and mark-recapture is an index alone.</summary>
internal static class NseiFleets
{
    public const string Fishery = "fishery",
        Survey = "survey",
        MarkRecapture = "mark_recapture";

    public static IReadOnlyList<string> All { get; } = [Fishery, Survey, MarkRecapture];

    /// <summary>Those that have a selectivity, and samples of ages and lengths.</summary>
    public static IReadOnlyList<string> Sampled { get; } = [Fishery, Survey];
}

/// <summary>Schedules by cell: the ages of males, then those of females.</summary>
/// <param name="FirstAge">The age of recruits.</param>
/// <param name="Weight">In the survey, kg.</param>
/// <param name="FisheryWeight">Of landed fish, kg.</param>
/// <param name="Maturity">0 for males.</param>
/// <param name="Retention">The share of caught fish that is kept.</param>
internal sealed record NseiBiology(
    int FirstAge,
    double[] Weight,
    double[] FisheryWeight,
    double[] Maturity,
    double[] Retention
)
{
    public int Cells => Weight.Length;

    public int Ages => Cells / 2;

    /// <summary>The plus group.</summary>
    public int LastAge => FirstAge + Ages - 1;

    public int AgeOf(int cell) => FirstAge + cell % Ages;

    public Sex SexOf(int cell) => cell < Ages ? Sex.Male : Sex.Female;
}

/// <summary>A fixed logistic selectivity in years of age, for a block of years.</summary>
internal sealed record SelectivityBlock(
    string Fleet,
    Sex Sex,
    int FirstYear,
    int LastYear,
    double Age50,
    double Slope
);

/// <summary>The validated contents of a data folder of the <c>nsei</c> family.</summary>
/// <param name="Observed">With a catch in every year, cvs and sample sizes, and proportions as they were read.</param>
/// <param name="Biology">Weights, maturity and retention.</param>
/// <param name="Lengths">The labels of the length bins, in cm.</param>
/// <param name="LengthKey">The share of each cell's fish in each length bin.</param>
/// <param name="Selectivity">Blocks that cover every year once, for each fleet and sex.</param>
internal sealed record NseiData(
    FisheryData Observed,
    NseiBiology Biology,
    IReadOnlyList<double> Lengths,
    double[,] LengthKey,
    IReadOnlyList<SelectivityBlock> Selectivity
);
