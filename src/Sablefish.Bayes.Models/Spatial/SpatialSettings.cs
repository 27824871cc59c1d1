namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The choices of the spatial model that are not data.</summary>
internal sealed record SpatialSettings
{
    /// <summary>Null is the last year that has both a catch and an index.</summary>
    public int? LastYear { get; init; }

    /// <summary>Ages run from 0 to this plus group.</summary>
    public int PlusAge { get; init; } = 71;

    /// <summary>Each is 1 cm wide, from 0 cm.</summary>
    public int LengthBins { get; init; } = 120;

    public int FirstMovingAge { get; init; } = 4;

    /// <summary>Multiplies every chance of leaving an area; the chance of staying takes the rest.</summary>
    public double MovementScale { get; init; } = 1;

    public double SigmaR { get; init; } = 1.4;

    /// <summary>How many of the first year's ages, from age 1, have a deviation of their own.</summary>
    public int InitialDeviations { get; init; }

    /// <summary>For every stock, in place of the data's.</summary>
    public double? M { get; init; }

    public bool EstimateM { get; init; }

    public bool EstimateSteepness { get; init; }

    /// <summary>False holds every curve at the data's values.</summary>
    public bool EstimateSelectivity { get; init; } = true;

    public int HybridSteps { get; init; } = 4;

    public double MaxF { get; init; } = 1.5;

    /// <summary>Added to the sd of each ln index, not to its variance.</summary>
    public double IndexAddedSd { get; init; } = 0.2;

    public double CatchSd { get; init; } = 0.01;

    /// <summary>Those whose ages are fitted. Null is all.</summary>
    public IReadOnlyList<string>? AgeFleets { get; init; }

    /// <summary>The last years, whose mean F is the pattern of fishing in the reference points.</summary>
    public int RecentYears { get; init; } = 5;

    public double LogR0Sd { get; init; } = 1;

    public double LogMSd { get; init; } = 0.2;

    public NormalPrior LogQ { get; init; } = new(Math.Log(0.3), 2);

    /// <summary>One that counts fish.</summary>
    public CompositionKind AgeLikelihood { get; init; } = DirichletMultinomial.Kind;

    public NormalPrior LogTheta { get; init; } = new(0, 1.5);

    /// <summary>Of (h - 0.2) / 0.8.</summary>
    public BetaPrior Steepness { get; init; } = new(6.111, 2.466);

    /// <summary>See <see cref="ParameterChoices.Priors"/>.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>Unconstrained parameters that are held at a value.</summary>
    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();
}
