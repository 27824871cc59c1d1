using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Where ln recruitment is centred sigma_R² / 2 below the curve, which makes the curve its mean.</summary>
internal enum BiasCorrection
{
    Always,

    /// <summary>As in Johnson et al. (2025): the curve is the median of the history, and the mean of the future.</summary>
    Projection,
}

/// <summary>The last year used of each data source, for bridging between assessments. Null uses every year.</summary>
internal sealed record SourceLastYears(
    int? Releases = null,
    int? Indices = null,
    int? Ages = null,
    int? Lengths = null
);

/// <summary>The data of which single observations can be dropped, named as their likelihood components.</summary>
internal enum DataSource
{
    Index,
    Release,
    Age,
    Length,
}

/// <summary>One value of a series, or one sample. A null sex stands for every sample of that year.</summary>
internal sealed record DroppedObservation(DataSource Source, string Fleet, int Year, Sex? Sex = null);

/// <summary>Everything that defines one operating model but its data. The defaults are those of BC Sablefish.</summary>
internal sealed record BcSettings
{
    /// <summary>Whether the stock is BC Sablefish, and so follows its paper in all that the config leaves open.</summary>
    public bool IsSablefish { get; init; } = true;

    /// <summary>The plus group; ages start at 1.</summary>
    public int Ages { get; init; } = 35;

    /// <summary>Whether the data may hold ages beyond the plus group, which are then added to it.</summary>
    public bool PoolOlderAges { get; init; }

    /// <summary>Whether fish older than the ageing error's last true age are misread as that age is, and not read exactly.</summary>
    public bool ExtendAgeingError { get; init; }

    /// <summary>Male and then female, or one entry for <see cref="Sex.Both"/>, whose mature fish all count as spawners.</summary>
    public IReadOnlyList<SexSettings> Sexes { get; init; } =
    [
        new(
            Sex.Male,
            Linf: 68,
            K: 0.29,
            L1: 32.5,
            LengthCv: 0.12,
            WeightScale: 1.04e-5,
            WeightPower: 3.08,
            new NormalPrior(0.1, 0.1)
        ),
        new(
            Sex.Female,
            Linf: 72,
            K: 0.25,
            L1: 32.5,
            LengthCv: 0.12,
            WeightScale: 1.04e-5,
            WeightPower: 3.06,
            new NormalPrior(0.1, 0.1)
        ),
    ];

    public IReadOnlyList<FleetSettings> Fleets { get; init; } = FleetSettings.Sablefish;

    public LengthBins LengthBins { get; init; } = new(17.5, 5, 20);

    public LengthSums LengthSums { get; init; } = LengthSums.Bins;

    public double MaturityAge50 { get; init; } = 5;

    public double MaturityAge95 { get; init; } = 12;

    /// <summary>Fish longer than this are landed, and the rest released. 0 lands them all.</summary>
    public double SizeLimit { get; init; } = 55;

    public StockRecruitShape RecruitmentCurve { get; init; } = BevertonHolt.Shape;

    public double SigmaR { get; init; } = 1;

    public BiasCorrection BiasCorrection { get; init; } = BiasCorrection.Projection;

    /// <summary>Of the history's deviations, whose sd is 1. At -σ / 2, the year classes exp(σ dev) have a mean of 1.</summary>
    public double MeanDeviation => BiasCorrection == BiasCorrection.Always ? -SigmaR / 2 : 0;

    /// <summary>The sd of yearly steps in ln F. Null takes each fishery's from its landings.</summary>
    public double? SigmaF { get; init; } = 0.3;

    public double SigmaQ { get; init; } = 0.1;

    /// <summary>Added in quadrature to every estimated sd of an index or of releases.</summary>
    public double TauFloor { get; init; } = 0.05;

    /// <summary>Data after this year are dropped. Null is the last year of the catch.</summary>
    public int? LastYear { get; init; }

    public SourceLastYears SourceLastYears { get; init; } = new();

    public IReadOnlyList<DroppedObservation> Dropped { get; init; } = [];

    /// <summary>Null is the second year, or for BC Sablefish the tenth.</summary>
    public int? FirstRecruitmentYear { get; init; }

    /// <summary>Null is the year after the last, or for BC Sablefish the last less 3.</summary>
    public int? LastRecruitmentYear { get; init; }

    /// <summary>
    /// Female over male natural mortality, where no samples tell the sexes apart. Null leaves males to their own prior.
    /// </summary>
    public double? MRatio { get; init; } = 1.8;

    /// <summary>The smallest unfished spawning biomass allowed, in kt.</summary>
    public double B0Min { get; init; } = 5;

    /// <summary>A <see cref="JeffreysPrior"/> is taken as a density of ln B0; any other, of B0.</summary>
    public Prior B0 { get; init; } = new JeffreysPrior(100);

    public Prior Steepness { get; init; } = new BetaPrior(50, 25);

    /// <summary>A class with a smaller observed proportion is not a bin of its own.</summary>
    public double BinThreshold { get; init; } = 0.02;

    /// <summary>Whether classes under the threshold make one more bin, or are dropped.</summary>
    public bool PoolSmallClasses { get; init; } = true;

    /// <summary>Added to each proportion that a Dirichlet-multinomial expects, so that one stray fish cannot rule the fit.</summary>
    public double LeastProportion { get; init; } = 1e-4;

    /// <summary>Whether selectivity at age is that of the mean length, not the mean over lengths.</summary>
    public bool SelectivityAtMeanLength { get; init; }

    public FSplit FSplit { get; init; }

    /// <summary>Unconstrained parameters held at a value, by name (<c>rec_dev_2016</c>). Their prior terms still count.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    /// <summary>Priors on any further parameters, by name.</summary>
    public IReadOnlyDictionary<string, Prior> FurtherPriors { get; init; } = new Dictionary<string, Prior>();

    public CompositionOptions Compositions =>
        new()
        {
            LeastProportion = LeastProportion,
            BinThreshold = BinThreshold,
            PoolSmallClasses = PoolSmallClasses,
        };

    public SelectivityBy SelectivityBy =>
        SelectivityAtMeanLength ? SelectivityBy.MeanLength : SelectivityBy.Length;

    public double MaturityAt(int age) => Growth.Ogive(age, MaturityAge50, MaturityAge95);

    public bool Drops(DataSource source, string fleet, int year, Sex? sex = null) =>
        Dropped.Contains(new(source, fleet, year)) || Dropped.Contains(new(source, fleet, year, sex));
}
