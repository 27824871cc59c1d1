namespace Sablefish.Bayes.Models.General;

/// <param name="Curve">Of recruits against spawning biomass.</param>
/// <param name="Size">Named <c>R0</c> or <c>B0</c>.</param>
/// <param name="Steepness">Null for a curve that has none.</param>
/// <param name="SigmaR">The sd of ln recruitment.</param>
/// <param name="Lag">The years from spawning to recruitment.</param>
internal sealed record RecruitmentSettings(
    StockRecruitShape Curve,
    Parameter Size,
    Parameter? Steepness,
    Parameter SigmaR,
    int Lag
)
{
    /// <summary>False puts every year class on the curve.</summary>
    public bool Deviates { get; init; } = true;

    /// <summary>Of the deviations. Null is the year in which the first year's oldest fish recruited.</summary>
    public int? FirstYear { get; init; }

    /// <summary>Null is the year after the model's last.</summary>
    public int? LastYear { get; init; }

    /// <summary>False makes the curve the median.</summary>
    public bool CorrectsBias { get; init; } = true;

    /// <summary>Null corrects every deviation in full.</summary>
    public BiasRamp? Ramp { get; init; }

    public Parameter? Autocorrelation { get; init; }

    /// <summary>Of ln recruitment on the data's covariate.</summary>
    public Parameter? CovariateSlope { get; init; }

    public ParameterRange? Bounds { get; init; }

    public (int From, int To)? SumToZero { get; init; }

    /// <summary>Each multiplies the squared deviations of some years.</summary>
    public IReadOnlyList<(int From, int To, double Weight)> YearWeights { get; init; } = [];

    /// <summary>Multiplies the deviations' whole term.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>See <see cref="Recruitment.AddedToSpawners"/>.</summary>
    public double AddedToSpawners { get; init; }

    /// <summary>See <see cref="Recruitment.IsScaledInLastYear"/>.</summary>
    public bool IsScaledInLastYear { get; init; }

    /// <summary>See <see cref="InitialState.KeepsR0"/>.</summary>
    public bool StartsWithR0 { get; init; }

    /// <summary>Null starts the stock from an equilibrium.</summary>
    public InitialNumbers? InitialNumbers { get; init; }
}

/// <summary>How F is found: see <see cref="HybridRates"/>.</summary>
internal sealed record FishingSettings(double MaxF, int Iterations)
{
    /// <summary>Whether the catch is taken at mid-year. <see cref="MaxF"/> is then a share of the fish.</summary>
    public bool IsPope { get; init; }

    /// <summary>False seeks the highest density of the natural parameters, as a program that only optimises does.</summary>
    public bool HasJacobian { get; init; } = true;
}

/// <param name="Sd">Of ln landings.</param>
/// <param name="InitialF">With which the first year's stock is in equilibrium. Null is none.</param>
internal sealed record CatchSettings(double Sd, Parameter? InitialF)
{
    /// <summary>Without its years. Null solves F from the landings.</summary>
    public YearlyF? F { get; init; }

    /// <summary>Whether each year's sd follows from the cv in the data instead.</summary>
    public bool UsesCvs { get; init; }

    public bool InNumbers { get; init; }

    /// <summary>The share of the landings that is added to both sides, which bounds the cost of a catch that the stock cannot yield.</summary>
    public double Padding { get; init; } = 0.1;

    /// <summary>Multiplies its likelihood.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>In kt or millions of fish a year.</summary>
    public (double Amount, double Sd, double Weight)? Equilibrium { get; init; }
}
