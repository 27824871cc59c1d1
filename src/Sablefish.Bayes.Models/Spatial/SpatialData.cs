using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Where fish live.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Stock">Its place in <see cref="SpatialData.Stocks"/>.</param>
/// <param name="Region">Its place in <see cref="SpatialData.Regions"/>.</param>
/// <param name="RecruitShare">Of its stock's recruits.</param>
/// <param name="UnfishedGuess">Tonnes of spawning females, which centre the prior of R0.</param>
internal sealed record Area(string Name, int Stock, int Region, double RecruitShare, double UnfishedGuess);

/// <summary>Areas that share their biology and one recruitment curve. Weight is alpha L^beta, in kg from cm.</summary>
internal sealed record SpatialStock(
    string Name,
    double M,
    double Steepness,
    double WeightAlpha,
    double WeightBeta,
    double MaturityAge50,
    double MaturityAge95
);

/// <summary>Von Bertalanffy growth in cm, which holds from its first year until the next curve of that stock and sex.</summary>
internal sealed record GrowthCurve(
    int Stock,
    Sex Sex,
    int FirstYear,
    double Linf,
    double Kappa,
    double Sd,
    double LengthAtAge1
)
{
    /// <summary>The mean length of fish of this one, a fraction of a year later.</summary>
    public double Grown(double length, double years) =>
        length + (Linf - length) * (1 - Math.Exp(-Kappa * years));
}

internal enum SpatialFleetKind
{
    Fishery,
    Index,

    /// <summary>It only samples ages.</summary>
    Ages,
}

/// <summary>The region, areas and selectivity curve are places in the lists of <see cref="SpatialData"/>.</summary>
internal sealed record SpatialFleet(
    string Name,
    SpatialFleetKind Kind,
    int Region,
    IReadOnlyList<int> Areas,
    int Curve
);

/// <summary>A selectivity curve, with the values of p1, p2 and so on, and the prior sd of each one's logarithm: 0 if it is fixed.</summary>
internal sealed record SpatialCurve(
    string Name,
    CurveForm Form,
    IReadOnlyList<double> Values,
    IReadOnlyList<double> PriorSds
)
{
    public bool IsByLength => Form.IsByLength;
}

/// <summary>One value of an index, with the sd of its logarithm before anything is added to it.</summary>
internal sealed record SpatialIndex(int Year, int Fleet, double Value, double SdLog);

/// <summary>Proportions of consecutive ages as read, which sum to 1. The first and the last age are open-ended.</summary>
internal sealed record SpatialAgeSample(
    int Year,
    int Fleet,
    int FirstAge,
    IReadOnlyList<double> Proportions,
    double SampleSize
);

/// <summary>The sd of a reading is a straight line in the true age.</summary>
internal sealed record AgeReading(double Intercept, double Slope);

/// <summary>An input that the data folder marks as assumed, in its own words.</summary>
internal sealed record Assumption(string Input, string Assumed);

/// <summary>The validated contents of a data folder. Every list is sorted by name, so the order of a file's rows changes nothing.</summary>
internal sealed record SpatialData
{
    public required IReadOnlyList<Area> Areas { get; init; }

    public required IReadOnlyList<SpatialStock> Stocks { get; init; }

    public required IReadOnlyList<string> Regions { get; init; }

    /// <summary>Sorted by stock, sex and first year.</summary>
    public required IReadOnlyList<GrowthCurve> Growth { get; init; }

    /// <summary>The yearly chance of moving [from, to] among the areas. Each row sums to 1.</summary>
    public required double[,] Movement { get; init; }

    /// <summary>The same among the regions, for an estimation model. Null if the folder has none.</summary>
    public double[,]? RegionMovement { get; init; }

    /// <summary>The fisheries come first, so a fishery has the same place among the fleets as among the fisheries.</summary>
    public required IReadOnlyList<SpatialFleet> Fleets { get; init; }

    public required IReadOnlyList<SpatialCurve> Curves { get; init; }

    /// <summary>That of the first catch.</summary>
    public required int FirstYear { get; init; }

    /// <summary>Tonnes of dead fish, [year - first year][fishery]. It may run past the last year that is fitted.</summary>
    public required IReadOnlyList<double[]> Catches { get; init; }

    /// <summary>Sorted by fleet and year, as the ages are.</summary>
    public required IReadOnlyList<SpatialIndex> Indices { get; init; }

    public IReadOnlyList<SpatialAgeSample> Ages { get; init; } = [];

    /// <summary>By the place of the region.</summary>
    public IReadOnlyDictionary<int, AgeReading> AgeingError { get; init; } =
        new Dictionary<int, AgeReading>();

    /// <summary>Between the stocks' future recruitment deviations, and positive definite. Null if the folder has none.</summary>
    public double[,]? RecruitmentCorrelation { get; init; }

    public IReadOnlyList<Assumption> Assumptions { get; init; } = [];

    public int Fisheries => Fleets.Count(fleet => fleet.Kind == SpatialFleetKind.Fishery);

    public int LastCatchYear => FirstYear + Catches.Count - 1;
}
