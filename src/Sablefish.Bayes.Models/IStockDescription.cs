using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>How an observation scatters about what is expected, which sets the scale of its residual and sd.</summary>
internal enum Scatter
{
    /// <summary>The residual is ln observed - ln expected.</summary>
    LogNormal,

    /// <summary>The same, less the mean of those in its sample.</summary>
    LogisticNormal,

    /// <summary>The residual is observed - expected, in a sample whose exact probability is in <see cref="FittedValues.LogProbability"/>.</summary>
    Counts,

    /// <summary>The residual is observed - expected, and either may be 0 or less.</summary>
    Normal,
}

/// <summary>One number that is fitted. Those of one composition sample are next to each other.</summary>
/// <param name="Source">Its likelihood component, such as <c>index</c>, <c>catch</c>, <c>release</c>, <c>age</c> or <c>length</c>.</param>
/// <param name="Fleet">Whose it is.</param>
/// <param name="Year">The year observed.</param>
/// <param name="Observed">In its unit.</param>
/// <param name="Unit">Such as <c>kt</c> or <c>proportion</c>; empty for an index.</param>
/// <param name="Scatter">Its distribution.</param>
internal sealed record Observation(
    string Source,
    string Fleet,
    int Year,
    double Observed,
    string Unit,
    Scatter Scatter = Scatter.LogNormal
)
{
    /// <summary>The fleet of its <see cref="ObjectiveTerm"/>, which may also name its sex.</summary>
    public string Label { get; init; } = Fleet;

    public Sex Sex { get; init; } = Sex.Both;

    /// <summary>The age, or the length in cm, of a composition's bin. A plus group has its lowest.</summary>
    public double? Class { get; init; }

    /// <summary>Whether this bin holds the classes too small to be fitted alone, and so has no class.</summary>
    public bool Pooled { get; init; }

    /// <summary>Tells apart a fleet's samples or values of one year, such as "landed" or "30 to 32 cm". Null for its usual one.</summary>
    public string? Sample { get; init; }

    /// <summary>Whether its sample has bins of males and of females, which sum to 1 together.</summary>
    public bool IsJoint { get; init; }

    /// <summary>The same for all the bins of one composition, and for no others.</summary>
    public (string Source, string Fleet, Sex Sex, int Year, string? Sample) SampleKey =>
        (Source, Fleet, IsJoint ? Sex.Both : Sex, Year, Sample);

    /// <summary>The number of fish that its sample counts as, in a likelihood of counts.</summary>
    public double? SampleSize { get; init; }

    public bool IsComposition => Pooled || Class is not null;
}

/// <summary>What a parameter point says of each observation, in their order.</summary>
internal sealed record FittedValues(double[] Expected, double[] Sd, double[] Residual)
{
    /// <summary>Of each value of a series or whole sample, by the place of its first number. A density is on the scale of the residuals.</summary>
    public Dictionary<int, double> LogProbability { get; } = [];

    /// <summary>The degrees of freedom of each value that follows Student's t, by its place. Its sd is then the scale.</summary>
    public Dictionary<int, double> Df { get; } = [];
}

/// <summary>Selectivity <paramref name="By"/> something, such as "Age" or "Length (cm)".</summary>
internal sealed record SelectivityCurve(string Fleet, Sex Sex, string By, double[] X, double[] Y);

/// <summary>Equilibria at rising fishing mortality, from none, in the units of the yearly series.</summary>
internal sealed record YieldCurve(double[] HarvestRate, double[] SpawningBiomass, double[] Yield)
{
    /// <summary>From the unfished stock through these equilibria, up to where the yield falls to 0.</summary>
    public static YieldCurve Through(
        double unfishedBiomass,
        IEnumerable<(double Rate, double Biomass, double Yield)> equilibria
    )
    {
        List<(double Rate, double Biomass, double Yield)> curve = [(0, unfishedBiomass, 0)];
        foreach ((double Rate, double Biomass, double Yield) at in equilibria)
        {
            if (at.Yield > 0)
            {
                curve.Add(at);
                continue;
            }
            (double rate, _, double yield) = curve[^1];
            if (at.Yield <= 0)
                curve.Add((rate + (at.Rate - rate) * yield / (yield - at.Yield), 0, 0));
            break;
        }
        return new(
            [.. curve.Select(at => at.Rate)],
            [.. curve.Select(at => at.Biomass)],
            [.. curve.Select(at => at.Yield)]
        );
    }
}

/// <summary>Expected recruits at rising spawning biomass. They enter the stock <paramref name="Lag"/> years after the spawning.</summary>
internal sealed record RecruitmentCurve(double[] SpawningBiomass, double[] Recruits, int Lag);

/// <summary>A parameter on its natural scale, or a group of yearly ones.</summary>
/// <param name="Name">Such as <c>h</c>.</param>
/// <param name="Meaning">In a few words, with its unit.</param>
internal sealed record ParameterInfo(string Name, string Meaning)
{
    /// <summary>Its names in the vector: none if it is not estimated, and several for a group.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The year or age of each column of a group.</summary>
    public IReadOnlyList<int> Indices { get; init; } = [];

    /// <summary>From a value in the vector.</summary>
    public Func<double, double> Natural { get; init; } = value => value;

    /// <summary>On the natural scale. A <see cref="JeffreysPrior"/> is taken as a density of the logarithm.</summary>
    public Prior? Prior { get; init; }

    /// <summary>The value of one that is not estimated.</summary>
    public double? Value { get; init; }

    /// <summary>What <see cref="Prior"/> cannot say, such as a random walk, a bound or a tie to another parameter.</summary>
    public string? Note { get; init; }
}

/// <summary>The status quantities that judge a stock, by name, such as <c>B2022</c>, <c>Bmsy</c> and <c>B2022/Bmsy</c>.</summary>
internal sealed record StatusNames(
    string Biomass,
    string BiomassReference,
    string BiomassRatio,
    string HarvestReference,
    string HarvestRatio
)
{
    /// <summary>Named shares of the reference biomass, such as the limit reference point.</summary>
    public IReadOnlyList<(string Name, double Share)> ReferencePoints { get; init; } = [];

    /// <summary>Each of those under its full name, or else the reference biomass itself.</summary>
    public IEnumerable<(string Name, double Share)> Levels =>
        ReferencePoints
            .DefaultIfEmpty((Name: BiomassReference, Share: 1))
            .Select(point =>
                (
                    point.Name == Level(point.Share) ? point.Name : $"{point.Name}, {Level(point.Share)}",
                    point.Share
                )
            );

    /// <summary>The yearly series that the two references apply to.</summary>
    public (string Biomass, string Harvest) Series { get; init; } = ("spawning_biomass", "harvest_rate");

    /// <summary>Such as <c>0.4 Bmsy</c>.</summary>
    public string Level(double share) =>
        share == 1 ? BiomassReference : FormattableString.Invariant($"{share} {BiomassReference}");
}

/// <summary>
/// What a report needs of a model of any family. An instance serves one thread. Points are in the order of
/// <see cref="IStockModel.ParameterNames"/>, and a family leaves out what it does not have.
/// </summary>
internal interface IStockDescription
{
    IReadOnlyList<Observation> Observations { get; }

    IReadOnlyList<ParameterInfo> Parameters { get; }

    StatusNames? Status => null;

    IStockDetails? Details => null;

    FittedValues Fit(double[] point);

    /// <summary>The same curves, at the same X, for every point.</summary>
    IReadOnlyList<SelectivityCurve> Selectivity(double[] point) => [];

    YieldCurve? Yield(double[] point) => null;

    /// <summary>Where the model follows a paper that disagrees with itself: each such place in words, with its size at this point.</summary>
    IReadOnlyList<string> Inconsistencies(double[] point) => [];

    /// <summary>At the given spawning biomasses.</summary>
    RecruitmentCurve? Recruitment(double[] point, double[] spawningBiomass) => null;
}
