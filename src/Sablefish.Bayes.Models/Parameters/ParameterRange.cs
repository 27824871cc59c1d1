using System.Diagnostics.CodeAnalysis;

namespace Sablefish.Bayes.Models;

/// <summary>The range of a parameter, and the map to it from the unconstrained number that the vector holds.</summary>
/// <param name="Lower">May be minus infinity only if there is no upper bound either.</param>
/// <param name="Upper">Infinity for none.</param>
[Experimental(OwnParts.Experimental)]
public sealed record ParameterRange(double Lower, double Upper)
{
    /// <summary>Any number, held as it is.</summary>
    public static ParameterRange Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Held as its logarithm.</summary>
    public static ParameterRange Positive { get; } = Above(0);

    /// <summary>From 0 to 1. Such a parameter may also be fixed at either end.</summary>
    internal static ParameterRange Share { get; } = new(0, 1);

    /// <summary>What a column's name starts with.</summary>
    internal string Prefix =>
        double.IsFinite(Upper) ? "logit_"
        : double.IsFinite(Lower) ? "log_"
        : "";

    /// <summary>Held as the logarithm of its distance above the bound.</summary>
    public static ParameterRange Above(double lower) => new(lower, double.PositiveInfinity);

    internal Bounded Constrain(Var unconstrained) =>
        double.IsFinite(Upper) ? Bounded.Between(Lower, Upper, unconstrained)
        : double.IsFinite(Lower) ? Bounded.Above(Lower, unconstrained)
        : new(unconstrained, 0);

    internal double ToNatural(double unconstrained) =>
        double.IsFinite(Upper) ? Lower + (Upper - Lower) / (1 + Math.Exp(-unconstrained))
        : double.IsFinite(Lower) ? Lower + Math.Exp(unconstrained)
        : unconstrained;

    /// <summary>Not finite on or beyond a bound.</summary>
    internal double ToUnconstrained(double natural) =>
        double.IsFinite(Upper) ? Math.Log((natural - Lower) / (Upper - natural))
        : double.IsFinite(Lower) ? Math.Log(natural - Lower)
        : natural;
}
