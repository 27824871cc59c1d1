using System.Diagnostics.CodeAnalysis;

namespace Sablefish.Bayes.Models;

/// <summary>What a recruitment curve passes through.</summary>
/// <param name="R0">Unfished recruitment.</param>
/// <param name="B0">Unfished spawning biomass.</param>
/// <param name="Steepness">The share of R0 that is left at 20% of B0.</param>
[Experimental(OwnParts.Experimental)]
public sealed record StockScale(Var R0, Var B0, Var Steepness);

/// <summary>Expected recruits as a function of spawning biomass.</summary>
[Experimental(OwnParts.Experimental)]
public interface IStockRecruit
{
    /// <summary>For one spawning biomass, or for each of a row of them.</summary>
    Var Recruits(Var spawningBiomass);

    /// <summary>The R that replaces itself, R = Recruits(R φ), for each spawning biomass per recruit φ. It is 0 or less where the stock is lost.</summary>
    Var EquilibriumRecruits(Var spawningPerRecruit);
}

/// <summary>A kind of recruitment curve.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Steepness">The values that steepness can take; null if the curve has none, and so no MSY.</param>
/// <param name="Through">Makes the curve of one stock.</param>
[Experimental(OwnParts.Experimental)]
public sealed record StockRecruitShape(
    string Name,
    ParameterRange? Steepness,
    Func<StockScale, IStockRecruit> Through
)
{
    /// <summary>Those that a config can name.</summary>
    internal static IReadOnlyList<StockRecruitShape> All { get; } =
    [
        // A line here is all that a new one needs.
        BevertonHolt.Shape,
        Ricker.Shape,
        MeanRecruitment.Shape,
    ];
}
