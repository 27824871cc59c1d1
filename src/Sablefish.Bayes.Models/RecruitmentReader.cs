namespace Sablefish.Bayes.Models;

/// <summary>Replays a recruitment curve that depends on some parameters, for one thread.</summary>
internal sealed class RecruitmentReader(Var parameters, IStockRecruit curve)
{
    private (Var Biomass, Var Expected, TapePlayer Player)? recorded;

    public double[] Recruits(ReadOnlySpan<double> point, ReadOnlySpan<double> spawningBiomass)
    {
        if (recorded is not var (biomass, expected, player) || biomass.Columns != spawningBiomass.Length)
        {
            biomass = Var.Input(1, spawningBiomass.Length);
            expected = curve.Recruits(biomass);
            player = Tape.ForValues([parameters, biomass], [expected]).CreatePlayer();
            recorded = (biomass, expected, player);
        }
        player.Set(parameters, point);
        player.Set(biomass, spawningBiomass);
        player.Forward();
        return player.Read(expected);
    }
}
