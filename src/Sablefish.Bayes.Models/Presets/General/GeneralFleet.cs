namespace Sablefish.Bayes.Models.General;

/// <summary>What a config says of a fishery or a survey.</summary>
/// <param name="Name">As in the data.</param>
/// <param name="AtAge">Its selectivity.</param>
/// <param name="Timing">See <see cref="SamplingDesign"/>.</param>
internal sealed record GeneralFleet(string Name, CurveSettings AtAge, double? Timing)
{
    /// <summary>Null for a survey.</summary>
    public CatchSettings? Catch { get; init; }

    public required IndexSettings Index { get; init; }

    public required SampleSettings Ages { get; init; }

    /// <summary>Null in a model that knows no lengths, as the three that follow are.</summary>
    public SampleSettings? Lengths { get; init; }

    /// <summary>Its selectivity. Null selects every length.</summary>
    public CurveSettings? AtLength { get; init; }

    public RetentionSettings? Retention { get; init; }

    /// <summary>The fishery whose retention it has, in place of its own.</summary>
    public string? RetainsLike { get; init; }

    public MeasuredSettings Measured { get; init; } = new();

    public bool Releases => Retention is not null || RetainsLike is not null;

    public IEnumerable<VaryingParameter> Varying =>
        AtAge
            .Varying.Concat([.. AtLength?.Varying ?? [], .. Retention?.Varying ?? [], Index.Q])
            .OfType<VaryingParameter>();
}

/// <param name="Of">What it measures.</param>
/// <param name="Q">Null floats it, at its conditional estimate.</param>
/// <param name="ExtraSd">Null adds nothing to the stated sds.</param>
/// <param name="AddsDirectly">See <see cref="StatedSds.AddsDirectly"/>.</param>
/// <param name="Weight">Multiplies its likelihood.</param>
internal sealed record IndexSettings(
    IndexOf Of,
    VaryingParameter? Q,
    Parameter? ExtraSd,
    bool AddsDirectly,
    double Weight
)
{
    public ErrorDistribution Errors { get; init; } = ErrorDistribution.LogNormal;

    /// <inheritdoc cref="AbundanceIndex.Scale"/>
    public double Scale { get; init; } = 1;

    /// <inheritdoc cref="AbundanceIndex.Offset"/>
    public double Offset { get; init; }

    /// <inheritdoc cref="ConditionalCatchability.IsBiasCorrected"/>
    public bool IsBiasCorrected { get; init; }

    /// <inheritdoc cref="ConditionalCatchability.Prior"/>
    public NormalPrior? FloatedLogQ { get; init; }
}

/// <summary>How a fleet's ages, or its lengths, are fitted.</summary>
/// <param name="Likelihood">Of its samples.</param>
/// <param name="Tails">Null for a likelihood that does not count fish, and has no use for their number.</param>
/// <param name="Weight">Multiplies its likelihood.</param>
internal sealed record SampleSettings(CompositionLikelihood Likelihood, TailCompression? Tails, double Weight)
{
    /// <summary>Multiplies the size of each sample.</summary>
    public double SizeFactor { get; init; } = 1;

    /// <summary>A smaller size is then raised to this.</summary>
    public double LeastSize { get; init; }
}

/// <summary>How a fleet's releases, mean sizes and sizes at age are fitted. Each weight multiplies a likelihood.</summary>
internal sealed record MeasuredSettings
{
    public ReleaseUnit ReleasesIn { get; init; }

    public ErrorDistribution ReleaseErrors { get; init; } = ErrorDistribution.LogNormal;

    public double ReleaseWeight { get; init; } = 1;

    public double? MeanSizeDf { get; init; }

    public double MeanSizeWeight { get; init; } = 1;

    public double SizeAtAgeWeight { get; init; } = 1;
}
