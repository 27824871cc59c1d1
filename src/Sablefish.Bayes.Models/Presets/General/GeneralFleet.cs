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

    public required AgeSettings Ages { get; init; }

    public IEnumerable<VaryingParameter> Varying => AtAge.Varying.Append(Index.Q).OfType<VaryingParameter>();
}

/// <param name="InNumbers">Whether it counts the fish, and does not weigh them.</param>
/// <param name="Q">Null floats it, at its conditional estimate.</param>
/// <param name="ExtraSd">Null adds nothing to the stated sds.</param>
/// <param name="AddsDirectly">See <see cref="StatedSds.AddsDirectly"/>.</param>
/// <param name="Weight">Multiplies its likelihood.</param>
internal sealed record IndexSettings(
    bool InNumbers,
    VaryingParameter? Q,
    Parameter? ExtraSd,
    bool AddsDirectly,
    double Weight
);

/// <param name="Likelihood">Of its samples.</param>
/// <param name="Tails">Null for a likelihood that does not count fish, and has no use for their number.</param>
/// <param name="Weight">Multiplies its likelihood.</param>
internal sealed record AgeSettings(CompositionLikelihood Likelihood, TailCompression? Tails, double Weight);
