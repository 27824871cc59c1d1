using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using static Sablefish.Bayes.Tests.Bc2009.Of2009;

namespace Sablefish.Bayes.Tests.Bc2009;

public class MaximumYieldTests
{
    [Fact]
    public void MsyIsTheSameWhateverFleetItsRateIsAShareOf()
    {
        // This fleet takes nothing and sees only the oldest fish, so the catch is several times its biomass.
        const string Narrow = "fleets.tagging.selectivity = { b1 = 68.15, b2 = 200, b3 = 50, b4 = 1 }\n";
        Equilibrium usual = MaximumYield(Model("S2"), 0.9);

        Equilibrium ofNarrow = MaximumYield(Variant("S2", Narrow + "reference_fleet = \"tagging\""), 0.9);

        Assert.InRange(ofNarrow.HarvestRate, 1.01, 100);
        AssertClose(usual.Yield, ofNarrow.Yield, 1e-8);
        AssertClose(usual.SpawningBiomass, ofNarrow.SpawningBiomass, 1e-4);
    }

    [Fact]
    public void YieldThatRisesUntilMaxHarvestBindsHasNoMaximum()
    {
        // At this steepness Umsy is 0.41, and the catches of the history stay under the cap.
        Bc2009Model capped = Variant("S2", "max_harvest = 0.3\npriors.h = { kind = \"fixed\", value = 1 }");

        Assert.Equal(double.NaN, MaximumYield(capped, 1).Yield);
        Assert.Contains("no MSY", capped.FaultOfMode(ModeOf(capped)));
    }
}
