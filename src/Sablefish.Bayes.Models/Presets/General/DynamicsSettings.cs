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
    /// <summary>Of the deviations. Null is the model's first, and an earlier one shapes the first year's stock.</summary>
    public int? FirstYear { get; init; }

    /// <summary>Null is the year after the model's last.</summary>
    public int? LastYear { get; init; }

    /// <summary>Null corrects every deviation in full.</summary>
    public BiasRamp? Ramp { get; init; }
}

/// <summary>How F is found: see <see cref="HybridRates"/>.</summary>
internal sealed record FishingSettings(double MaxF, int Iterations);

/// <param name="Sd">Of ln landings, which scores what the stock could not yield.</param>
/// <param name="InitialF">With which the first year's stock is in equilibrium. Null is none.</param>
internal sealed record CatchSettings(double Sd, Parameter? InitialF);
