using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The stock at a constant harvest rate. Yield and spawning biomass are shares of B0, negative once the stock is lost.</summary>
internal readonly record struct Bc2009Yield(double HarvestRate, double Yield, double SpawningBiomass);

/// <summary>Equilibrium yield for one thread. Catch is a share of the reference fleet's vulnerable biomass, split by allocation.</summary>
internal sealed class Bc2009Equilibrium
{
    private const int MaxPasses = 500,
        ScanSteps = 100;
    private const double Tolerance = 1e-13,
        Spacing = 1e-5;

    private readonly TapePlayer player;
    private readonly Memory<double> steepness,
        rate,
        demand,
        nextDemand,
        yield,
        spawning;
    private (double Steepness, Bc2009Yield Best) last = (double.NaN, default);

    public Bc2009Equilibrium(Bc2009Layout layout)
    {
        Bc2009Dynamics dynamics = layout.Dynamics;
        Var h = Var.Input(1, 1),
            u = Var.Input(1, 1),
            guess = Var.Input(1, layout.Settings.Ages);
        Var perRecruit = dynamics.PerRecruit(guess),
            spawners = dynamics.SpawningBiomass(perRecruit);
        Var catches =
            u * dynamics.VulnerableBiomass(perRecruit)[layout.Settings.ReferenceFleet] * layout.Shares;
        Var intensity = dynamics.Intensity(perRecruit, catches);
        Var implied = dynamics.Demand(intensity),
            recruits = dynamics.Unfished(1, h).Curve.EquilibriumRecruits(spawners);
        Var[] arrays =
        [
            h,
            u,
            guess,
            implied,
            recruits * Sum(dynamics.Landings(perRecruit, intensity, implied)),
            recruits * spawners,
        ];
        player = Tape.ForValues(arrays[..3], arrays[3..]).CreatePlayer();
        Memory<double>[] rows = player.Rows(arrays);
        (steepness, rate, demand, nextDemand, yield, spawning) = (
            rows[0],
            rows[1],
            rows[2],
            rows[3],
            rows[4],
            rows[5]
        );
    }

    /// <summary>Each fleet's rate depends on the ages that the others leave, so the rates at age are found by iteration.</summary>
    public Bc2009Yield At(double h, double harvestRate)
    {
        (steepness.Span[0], rate.Span[0]) = (h, harvestRate);
        demand.Span.Clear();
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            player.Forward();
            double change = 0;
            for (int age = 0; age < demand.Length; age++)
                change = Math.Max(change, Math.Abs(nextDemand.Span[age] - demand.Span[age]));
            if (change < Tolerance)
                return new(harvestRate, yield.Span[0], spawning.Span[0]);
            nextDemand.CopyTo(demand);
        }
        return new(harvestRate, double.NaN, double.NaN);
    }

    /// <summary>The first peak of the yield, or NaN if it has none. Steepness is mostly fixed, so the last answer is kept.</summary>
    public Bc2009Yield MaximumYield(double h)
    {
        if (h == last.Steepness)
            return last.Best;
        double Slope(double u) => (At(h, u + Spacing).Yield - At(h, u - Spacing).Yield) / (2 * Spacing);
        const double Step = 1.0 / ScanSteps;
        IEnumerable<double> rates = Enumerable.Range(1, ScanSteps).Select(step => (double)step / ScanSteps);
        double pastPeak = rates.FirstOrDefault(u => !(Slope(u) > 0), double.NaN);
        Bc2009Yield peak =
            pastPeak > 0 && Brent.TryFindRoot(Slope, pastPeak - Step, pastPeak, 1e-8, 100, out double best)
                ? At(h, best)
                : new(double.NaN, double.NaN, double.NaN);
        last = (h, peak);
        return last.Best;
    }
}
