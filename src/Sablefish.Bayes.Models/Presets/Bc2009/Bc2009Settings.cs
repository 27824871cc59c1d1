namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>How a catch in weight is divided among ages.</summary>
internal enum CatchSplit
{
    /// <summary>Each age loses its selectivity times the fleet's catch over its vulnerable biomass.</summary>
    HarvestRate,

    /// <summary>The weight is divided by vulnerable numbers, as Cox et al. (2009) print it. Their results do not follow from that.</summary>
    ByNumbers,
}

/// <summary>A fleet of the 2009 model.</summary>
/// <param name="Name">As in the data.</param>
/// <param name="Selectivity">At each age's mean length. It is then scaled to a peak of 1.</param>
/// <param name="SizeLimit">It takes no shorter fish, in cm.</param>
/// <param name="AgeLikelihood">Of its samples.</param>
internal sealed record Bc2009Fleet(
    string Name,
    SelectivityChoice Selectivity,
    double SizeLimit,
    CompositionChoice AgeLikelihood
)
{
    /// <summary>An estimated power is uniform from 0 to this.</summary>
    public const double HighestPower = 2;

    /// <summary>Its index follows vulnerable biomass to this power; below 1 it is hyperstable. Null estimates it.</summary>
    public double? Power { get; init; } = 1;

    /// <summary>Whether its index is biomass in tonnes, with no catchability.</summary>
    public bool AbsoluteIndex { get; init; }

    /// <summary>Its share of future catch, before the shares are scaled to sum to 1. Null is its last year's landings.</summary>
    public double? Allocation { get; init; }
}

/// <summary>A term that holds spawning biomass over B0 in one year near a value. The sd is of the logarithm.</summary>
internal sealed record DepletionTarget(int Year, double Value, double Sd);

/// <summary>Everything that defines one operating model of Cox et al. (2009) but its data. Weights are in tonnes and lengths in cm.</summary>
internal sealed record Bc2009Settings(IReadOnlyList<Bc2009Fleet> Fleets)
{
    /// <summary>The place of the fleet whose vulnerable biomass harvest rates are shares of.</summary>
    public int ReferenceFleet { get; init; }

    /// <summary>The plus group; ages start at 1.</summary>
    public int Ages { get; init; } = 25;

    /// <summary>Younger fish are left out of the age samples.</summary>
    public int FirstSampledAge { get; init; } = 3;

    public double M { get; init; } = 0.08;

    public double Linf { get; init; } = 68.2;

    public double K { get; init; } = 0.37;

    public double L1 { get; init; } = 40.7;

    /// <summary>Weight is exp(this) times the length in mm to <see cref="WeightPower"/>.</summary>
    public double LogWeightScale { get; init; } = -25.9;

    public double WeightPower { get; init; } = 3.1;

    public double MaturityAge50 { get; init; } = 5;

    public double MaturityPower { get; init; } = 8;

    public double SigmaR { get; init; } = 0.7;

    /// <summary>Of the recruitment deviations, from one year to the next.</summary>
    public double Autocorrelation { get; init; }

    public CatchSplit CatchSplit { get; init; }

    /// <summary>The largest share of one age that a year's catch can take.</summary>
    public double MaxHarvest { get; init; } = 0.95;

    public double AgeWeight { get; init; } = 0.5;

    /// <summary>A <see cref="JeffreysPrior"/> is taken as a density of ln B0; any other, of B0.</summary>
    public Prior B0 { get; init; } = new JeffreysPrior(0);

    public StockRecruitShape RecruitmentCurve { get; init; } = BevertonHolt.Shape;

    public Prior Steepness { get; init; } = new FixedValue(0.45);

    public DepletionTarget? Depletion { get; init; }

    /// <summary>The rate of the perfect-information procedure. Null is the model's own Umsy.</summary>
    public double? PerfectRate { get; init; }

    /// <summary>Data after this year are dropped. Null is the last year of the catch.</summary>
    public int? LastYear { get; init; }

    public ParameterChoices Choices { get; init; } = new();
}
