namespace Sablefish.Bayes.Models;

/// <summary>What a recruitment curve passes through.</summary>
/// <param name="R0">Unfished recruitment.</param>
/// <param name="B0">Unfished spawning biomass.</param>
/// <param name="Steepness">The share of R0 that is left at 20% of B0.</param>
internal sealed record StockScale(Var R0, Var B0, Var Steepness);

/// <summary>Expected recruits as a function of spawning biomass.</summary>
internal interface IStockRecruit
{
    Var Recruits(Var spawningBiomass);

    /// <summary>The recruitment that replaces itself. It is 0 or less where the stock is lost.</summary>
    Var EquilibriumRecruits(Var spawningPerRecruit);
}

/// <summary>A kind of recruitment curve.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Steepness">The values that steepness can take; null if the curve has none, and so no MSY.</param>
/// <param name="Through">Makes the curve of one stock.</param>
internal sealed record StockRecruitShape(
    string Name,
    ParameterRange? Steepness,
    Func<StockScale, IStockRecruit> Through
)
{
    /// <summary>Those that a config can name.</summary>
    public static IReadOnlyList<StockRecruitShape> All { get; } =
    [
        // A line here is all that a new one needs.
        BevertonHolt.Shape,
        Ricker.Shape,
        MeanRecruitment.Shape,
    ];
}
