using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Tests;

[Collection(nameof(SimulatedCod))]
public class OwnStockTests(SimulatedCod cod)
{
    [Fact]
    public async Task TheGuidesConfigNeedsNothingOfSablefish()
    {
        var check = (await Shell.Sablefish("check", cod.Config)).Exits(0);

        Assert.DoesNotContain("warning", check.Error);
    }

    [Fact]
    public void TheFitRecoversTheTrueBiomass()
    {
        var status = cod
            .Outcome.Exits(0)
            .Rows.Where(row => row["model"] == "base")
            .ToDictionary(row => row["quantity"]);
        foreach (
            var (quantity, truth) in new[]
            {
                ("B0", SimulatedCod.B0),
                ("M", SimulatedCod.M),
                ("B2025", cod.SpawningBiomass[2025]),
            }
        )
        {
            Assert.InRange(truth, status[quantity].Number("q025"), status[quantity].Number("q975"));
            // An interval that holds everything would prove nothing.
            Assert.InRange(status[quantity].Number("sd") / truth, 0, 0.25);
        }

        var draws = AssessmentRun.Open(cod.Run).ReadDraws("base");
        var covered = cod.SpawningBiomass.Count(year =>
            Convergence.Quantiles(draws[$"spawning_biomass_{year.Key}"], draws.Chains, 0.025, 0.975)
                is [var low, var high]
            && low < year.Value
            && year.Value < high
        );
        Assert.InRange(covered, 0.8 * cod.SpawningBiomass.Count, cod.SpawningBiomass.Count);
    }
}
