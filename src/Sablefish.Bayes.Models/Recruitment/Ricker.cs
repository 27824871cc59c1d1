namespace Sablefish.Bayes.Models;

/// <summary>
/// Ricker recruitment in steepness form: R = R0 (B / B0) exp(β (1 - B / B0)), where β = ln(5 h) / 0.8. Recruits fall again at high
/// biomass, so steepness may exceed 1.
/// </summary>
internal sealed class Ricker(StockScale stock) : IStockRecruit
{
    private readonly Var compensation = Log(5 * stock.Steepness) / 0.8;

    public static StockRecruitShape Shape { get; } =
        new("ricker", ParameterRange.Above(0.2), stock => new Ricker(stock));

    public Var Recruits(Var spawningBiomass)
    {
        Var depletion = spawningBiomass / stock.B0;
        return stock.R0 * depletion * Exp(compensation * (1 - depletion));
    }

    public Var EquilibriumRecruits(Var spawningPerRecruit)
    {
        Var shareOfUnfished = spawningPerRecruit * stock.R0 / stock.B0;
        Var depletion = 1 + Log(shareOfUnfished) / compensation;
        return depletion * stock.B0 / spawningPerRecruit;
    }
}
