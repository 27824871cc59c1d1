namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>The ways in which the 2018 ADMB model differs from the <c>bc</c> family, beyond taking selectivity at mean length.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>See <see cref="AgeLikelihood2018"/>.</summary>
    AgeLikelihood = 1 << 0,

    /// <summary>Each sample has its own range of ages, with no plus group below 35. Some samples are left out, and others added.</summary>
    AgeRanges = 1 << 1,

    /// <summary>Trawl ages, derived from lengths, are fitted at half weight.</summary>
    TrawlAges = 1 << 2,

    /// <summary>The length at which 95% of trap fish are reported is estimated.</summary>
    Reporting = 1 << 3,

    /// <summary>Each sex's curve is scaled to a peak of 1, and the standardised survey sees no fish under age 3.</summary>
    ScaledCurves = 1 << 4,

    /// <summary>The share over the size limit is an integral over length, and not a sum over bins.</summary>
    Retention = 1 << 5,

    /// <summary>The fisheries' priors count once for each sex, and the surveys have only bounds.</summary>
    SelectivityPriors = 1 << 6,

    /// <summary>See <see cref="IndexLikelihood2018"/>.</summary>
    IndexLikelihood = 1 << 7,

    /// <summary>See <see cref="Catchability2018"/>.</summary>
    Catchability = 1 << 8,

    /// <summary>See <see cref="ReleaseLikelihood2018"/>. Trawl landings are fitted as closely as the others.</summary>
    TrawlCatch = 1 << 9,

    /// <summary>The priors of steepness and natural mortality, which have no Jacobians.</summary>
    StockPriors = 1 << 10,

    /// <summary>The residuals of small age classes are whatever ADMB's memory last held. It needs <see cref="AgeLikelihood"/>.</summary>
    StaleResiduals = 1 << 11,

    All = (1 << 12) - 1,
}
