namespace Sablefish.Bayes.Models.General;

/// <summary>What a config says of the fish. A list that is empty leaves that schedule to a table of the data.</summary>
/// <param name="Mortality">One, or one for each of <see cref="MortalityAges"/>: for both sexes, or for males and then for females.</param>
/// <param name="Growth">The values of a curve by key: for each sex, or once for both.</param>
/// <param name="Maturity">The age at 50%, and the years from there to 95%.</param>
/// <param name="SpawningTime">The fraction of the year gone.</param>
/// <param name="SummaryAge">The youngest age in the biomass that harvest rates are shares of.</param>
internal sealed record BiologySettings(
    IReadOnlyList<VaryingParameter> Mortality,
    IReadOnlyList<IReadOnlyDictionary<string, VaryingParameter>> Growth,
    IReadOnlyList<VaryingParameter> Maturity,
    double SpawningTime,
    int SummaryAge
)
{
    /// <summary>Null for a model that knows no lengths.</summary>
    public LengthSettings? Lengths { get; init; }

    /// <summary>M runs straight from each of these to the next. Empty is one M for all ages.</summary>
    public IReadOnlyList<double> MortalityAges { get; init; } = [];

    /// <summary>If given, M is that of this age, and falls with length.</summary>
    public int? LorenzenAge { get; init; }

    /// <summary>The length at 50%, and the slope of the logit. Empty if maturity is not such a curve.</summary>
    public IReadOnlyList<VaryingParameter> MaturityByLength { get; init; } = [];

    /// <summary>The share mature in each step of length. Empty if it is not given so.</summary>
    public IReadOnlyList<double> MaturityAtLength { get; init; } = [];

    public int FirstMatureAge { get; init; }

    public Eggs Eggs { get; init; } = new(EggsBy.Weight, 1, 1);

    /// <summary>Multiplies the spawning biomass of a model of one sex.</summary>
    public double SpawningShare { get; init; } = 1;

    public bool WeighsByGrowth => Growth.Count > 0 && Lengths is not { WeighsByTable: true };

    public bool HasMaturity => Maturity.Count + MaturityByLength.Count + MaturityAtLength.Count > 0;

    /// <summary>What each sex's M is called, where it is estimated and is the same at all ages.</summary>
    public IReadOnlyList<string> MortalityNames =>
        MortalityAges.Count > 0 || LorenzenAge is not null || Mortality.Count == 0 ? []
        : Mortality.Count == 1 ? ["M"]
        : ["M_m", "M_f"];

    public IEnumerable<VaryingParameter> Varying =>
        [.. Mortality, .. Growth.SelectMany(sex => sex.Values), .. Maturity, .. MaturityByLength];
}

/// <param name="Steps">Over which the model sums.</param>
/// <param name="Bins">Of the samples.</param>
/// <param name="Curve">Null where a table gives the age-length key.</param>
/// <param name="Subseasons">See <see cref="KeyFromGrowth"/>.</param>
/// <param name="WeighsByTable">Whether weights at age are data, whatever the fish's lengths.</param>
internal sealed record LengthSettings(
    LengthEdges Steps,
    LengthEdges Bins,
    LengthCurve? Curve,
    int? Subseasons,
    bool WeighsByTable
);

internal enum EggsBy
{
    Weight,

    /// <summary>W (a + b W).</summary>
    Linear,

    /// <summary>a L^b.</summary>
    LengthPower,

    /// <summary>a W^b.</summary>
    WeightPower,
}

/// <summary>What one mature female adds to the spawning biomass.</summary>
internal sealed record Eggs(EggsBy By, double A, double B)
{
    public Var Of(Var length, Var weight) =>
        By switch
        {
            EggsBy.Weight => weight,
            EggsBy.Linear => weight * (A + B * weight),
            EggsBy.LengthPower => A * Exp(B * Log(length)),
            _ => A * Exp(B * Log(weight)),
        };
}
