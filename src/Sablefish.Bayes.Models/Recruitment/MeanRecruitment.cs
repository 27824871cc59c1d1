namespace Sablefish.Bayes.Models;

/// <summary>Recruitment about a mean, whatever the spawning biomass: R = R0.</summary>
internal sealed class MeanRecruitment(Var mean) : IStockRecruit
{
    public static StockRecruitShape Shape { get; } =
        new("mean", Steepness: null, stock => new MeanRecruitment(stock.R0));

    public Var Recruits(Var spawningBiomass) => AsManyAs(spawningBiomass);

    public Var EquilibriumRecruits(Var spawningPerRecruit) => AsManyAs(spawningPerRecruit);

    private Var AsManyAs(Var array) =>
        array.Length == 1 ? mean : mean * Matrices.Of(array.Rows, array.Columns, (_, _) => 1);
}
