namespace Sablefish.Bayes.Models.Nsei;

internal enum AbcProcedure
{
    /// <summary>No change over a share of the previous ABC.</summary>
    MaxChange,

    /// <summary>A third of a rise, or half of a fall.</summary>
    SlowUpFastDown,

    None,
}

/// <summary>The limit on the change in the acceptable biological catch from one year to the next.</summary>
internal sealed record AbcLimit(AbcProcedure Procedure = AbcProcedure.MaxChange, double Cap = 0.15)
{
    /// <summary>The recommended ABC. After a fall that is limited, it is above the maximum.</summary>
    public double Apply(double maxAbc, double previous) =>
        Procedure switch
        {
            AbcProcedure.MaxChange => Math.Clamp(maxAbc, (1 - Cap) * previous, (1 + Cap) * previous),
            AbcProcedure.SlowUpFastDown => previous + (maxAbc - previous) / (maxAbc > previous ? 3 : 2),
            _ => maxAbc,
        };
}
