namespace Sablefish.Bayes.Models;

/// <summary>Beverton-Holt recruitment in steepness form (Mace and Doonan 1988): R = 4 h R0 B / (B0 (1 - h) + (5 h - 1) B).</summary>
internal sealed class BevertonHolt(Var steepness, Var unfishedRecruits, Var unfishedBiomass) : IStockRecruit
{
    private readonly Var ceiling = 4 * steepness * unfishedRecruits / (5 * steepness - 1);
    private readonly Var halfSaturation = unfishedBiomass * (1 - steepness) / (5 * steepness - 1);

    public static StockRecruitShape Shape { get; } =
        new("beverton_holt", new(0.2, 1), stock => new BevertonHolt(stock.Steepness, stock.R0, stock.B0));

    public Var Recruits(Var spawningBiomass) =>
        ceiling * spawningBiomass / (halfSaturation + spawningBiomass);

    public Var EquilibriumRecruits(Var spawningPerRecruit) => ceiling - halfSaturation / spawningPerRecruit;
}
