using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>The stock at a constant harvest rate. Yield and spawning biomass are shares of B0, negative once the stock is lost.</summary>
internal readonly record struct Bc2009Yield(double HarvestRate, double Yield, double SpawningBiomass);

/// <summary>Equilibrium yield for one thread. Catch is a share of the reference fleet's vulnerable biomass, split by allocation.</summary>
internal sealed class Bc2009Equilibrium
{
    private const int MaxPasses = 5000;
    private const double Tolerance = 1e-13;

    // The search's first step takes this much of the most heavily fished age. Later ones are at least a share of the rate.
    private const double FirstDemand = 0.02,
        LeastGrowth = 0.1;

    // Slopes are taken over this share of a step, and the approach to max_harvest ends at it.
    private const double Fine = 1e-3;

    private static readonly Bc2009Yield Undefined = new(double.NaN, double.NaN, double.NaN);

    private readonly double maxHarvest;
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
        maxHarvest = layout.Settings.MaxHarvest;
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
        double stride = 1;
        double lastChange = 0;
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            player.Forward();
            double change = 0;
            for (int age = 0; age < demand.Length; age++)
                change = Math.MaxMagnitude(change, nextDemand.Span[age] - demand.Span[age]);
            if (Math.Abs(change) < Tolerance)
                return new(harvestRate, yield.Span[0], spawning.Span[0]);

            // Where the reference fleet sees only old fish, whole strides swing to and fro.
            if (change * lastChange < 0 && Math.Abs(change) > 0.5 * Math.Abs(lastChange))
                stride /= 2;
            lastChange = change;
            for (int age = 0; age < demand.Length; age++)
                demand.Span[age] += stride * (nextDemand.Span[age] - demand.Span[age]);
        }
        return new(harvestRate, double.NaN, double.NaN);
    }

    /// <summary>
    /// The highest peak of the yield, or NaN if the yield is highest where max_harvest begins to bind. Steepness is mostly fixed, so
    /// the last answer is kept.
    /// </summary>
    public Bc2009Yield MaximumYield(double h)
    {
        if (h != last.Steepness)
            last = (h, Search(h));
        return last.Best;
    }

    private Bc2009Yield Search(double h)
    {
        // The reference fleet may see few of the fish that the others take, so the rate has no natural scale and no upper bound.
        const double Slight = 1e-6;
        At(h, Slight);
        double firstStep = FirstDemand * Slight / HeaviestDemand();
        double StepAt(double u) => Math.Max(firstStep, LeastGrowth * u);
        double Slope(double u)
        {
            double spacing = Fine * StepAt(u);
            return (At(h, u + spacing).Yield - At(h, u - spacing).Yield) / (2 * spacing);
        }

        List<Bc2009Yield> scan = [At(h, 0)];
        double shareOfStep = 1;
        while (scan[^1].SpawningBiomass > 0 && shareOfStep > Fine)
        {
            double u = scan[^1].HarvestRate;
            Bc2009Yield next = At(h, u + shareOfStep * StepAt(u));
            if (HeaviestDemand() <= maxHarvest && double.IsFinite(next.Yield))
                scan.Add(next);
            else
                shareOfStep /= 2;
        }

        int best = scan.Index().MaxBy(each => each.Item.Yield).Index;
        if (best == scan.Count - 1)
            return Undefined;
        double below = scan[Math.Max(best - 1, 0)].HarvestRate;
        return Brent.TryFindRoot(
            Slope,
            below,
            scan[best + 1].HarvestRate,
            1e-8 * Math.Max(1, below),
            100,
            out double peak
        )
            ? At(h, peak)
            : Undefined;
    }

    /// <summary>The most that the fleets would take of any age, at the rate last tried.</summary>
    private double HeaviestDemand() => demand.ToArray().Max();
}
