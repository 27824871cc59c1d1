using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The stock at a constant fishing mortality. Yield, in kt, counts landings only, and the harvest rate is of legal biomass.</summary>
internal sealed record Equilibrium(double Yield, double SpawningBiomass, double HarvestRate, double[] F);

/// <summary>
/// Equilibrium yield for one thread, with F split among the fisheries so that each lands its allocation. The results depend
/// on the rates alone, never on what was asked before.
/// </summary>
internal sealed class BcEquilibrium
{
    private const double Spacing = 1e-4,
        Tolerance = 1e-8;

    // Yield may rise for ever, as where fish spawn before they can be caught. Past this F, with a slope in ln F under this, it is at its limit.
    private const double VastF = 1e3,
        LevelSlope = 1e-7;

    // What rounding leaves of the slope at a peak.
    private const double NoSlope = 1e-11;
    private const int Trials = 3,
        MaxPasses = 500;

    private readonly TapePlayer player;
    private readonly Memory<double>[] rates,
        f,
        landingsPerRecruit;
    private readonly Memory<double> recruits,
        spawning,
        legal;
    private readonly double[] allocation;
    private readonly double[][] splits;

    public BcEquilibrium(BcLayout layout)
    {
        IReadOnlyList<FleetObservations> fisheries = layout.Observed.Fisheries;
        allocation = layout.Observed.Shares();
        splits = [.. Enumerable.Range(0, Trials).Select(_ => new double[allocation.Length])];

        BcRates given = BcRates.AsInputs(layout);
        BcDynamics dynamics = new(layout.Settings, layout.Biology, given);
        Var trialF = Var.Input(Trials, fisheries.Count),
            z = dynamics.TotalMortality(trialF);
        Var perRecruit = dynamics.Cohorts.PerRecruit(z);
        Var landings =
            trialF * dynamics.Landable(Cohorts.MeanNumbers(perRecruit, Cohorts.Survivors(perRecruit, z), z));
        Var spawners = dynamics.SpawningBiomass(perRecruit)[..];
        Var[] outputs =
        [
            dynamics.Recruitment.EquilibriumRecruits(spawners),
            spawners,
            dynamics.LegalBiomass(perRecruit)[..],
            landings,
        ];

        player = Tape.ForValues([.. given.All, trialF], outputs).CreatePlayer();
        (rates, f, landingsPerRecruit) = (player.Rows(given.All), player.Rows(trialF), player.Rows(landings));
        (recruits, spawning, legal) = (
            player.Row(outputs[0]),
            player.Row(outputs[1]),
            player.Row(outputs[2])
        );
    }

    /// <summary>Takes the rows of <see cref="BcRates.All"/>.</summary>
    public void SetRates(IReadOnlyList<Memory<double>> rows)
    {
        for (int i = 0; i < rates.Length; i++)
            rows[i].CopyTo(rates[i]);
    }

    /// <summary>The equilibrium at a positive total F. Past the F that loses the stock, yield and biomass are negative.</summary>
    public Equilibrium At(double totalF)
    {
        ResetSplits();
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            if (Evaluate(Math.Log(totalF)) < Tolerance / 1000)
                return Middle();
        }

        return Undefined();
    }

    /// <summary>
    /// The equilibrium of greatest yield, by Newton's method on ln F while the split settles. F has no bound: where yield rises
    /// for ever, this is its limit, and F is infinite. All NaN if the search fails.
    /// </summary>
    public Equilibrium MaximumYield()
    {
        Equilibrium best = Climb(Math.Log(0.2));
        while (HigherBeyond(best) is double logF && Climb(logF) is var next && next.Yield > best.Yield)
            best = next;
        return best;
    }

    /// <summary>
    /// At an F that takes whole age classes, yield rises in waves as it reaches each younger one. Returns the ln F of a higher
    /// wave, or null once the yield has halved.
    /// </summary>
    private double? HigherBeyond(Equilibrium peak)
    {
        double totalF = peak.F.Sum();
        if (!(totalF > 1))
            return null;
        for (double logF = Math.Log(totalF) + 0.25; logF < Math.Log(VastF * VastF); logF += 0.25)
        {
            Evaluate(logF);
            if (!(Yield(1) > peak.Yield / 2))
                break;
            if (Yield(1) > peak.Yield)
                return logF;
        }
        return null;
    }

    /// <summary>To the nearest peak of yield.</summary>
    private Equilibrium Climb(double logF)
    {
        ResetSplits();
        double longestStep = 0.5;
        double previous = 0;
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            bool settled = Evaluate(logF) < Tolerance / 1000;
            double slope = (Yield(2) - Yield(0)) / (2 * Spacing);
            double curvature = (Yield(2) - 2 * Yield(1) + Yield(0)) / (Spacing * Spacing);
            double step = Math.Clamp(
                slope / (Math.Abs(curvature) + double.Epsilon),
                -longestStep,
                longestStep
            );
            if (!double.IsFinite(step))
                break;

            if (settled && Yield(1) > 0)
            {
                if (logF > Math.Log(VastF) && Math.Abs(slope) < LevelSlope * Yield(1))
                    return Middle() with
                    {
                        F = [.. allocation.Select(share => share > 0 ? double.PositiveInfinity : 0)],
                    };
                if (Math.Abs(step) < Tolerance || Math.Abs(slope) < NoSlope * Yield(1))
                    return Middle();
            }

            // Where the stock is lost the slope is no guide, and the peak is at a lower F.
            if (Yield(1) <= 0)
                step = -longestStep;
            // Long steps back and forth would never end.
            if (step * previous < 0 && Math.Abs(step) == longestStep)
                longestStep /= 2;
            previous = step;
            logF += step;
        }

        return Undefined();
    }

    private void ResetSplits()
    {
        foreach (double[] split in splits)
            allocation.CopyTo(split, 0);
    }

    /// <summary>Evaluates three totals close together, moves each split towards the allocation, and returns the largest move.</summary>
    private double Evaluate(double logTotal)
    {
        for (int trial = 0; trial < Trials; trial++)
        {
            double total = Math.Exp(logTotal + (trial - 1) * Spacing);
            for (int g = 0; g < allocation.Length; g++)
                f[trial].Span[g] = total * splits[trial][g];
        }

        player.Forward();
        double change = 0;
        Span<double> wanted = stackalloc double[allocation.Length];
        for (int trial = 0; trial < Trials; trial++)
        {
            double sum = 0;
            for (int g = 0; g < wanted.Length; g++)
                sum += wanted[g] =
                    allocation[g] > 0
                        ? allocation[g] * splits[trial][g] / landingsPerRecruit[trial].Span[g]
                        : 0;
            for (int g = 0; g < wanted.Length; g++)
            {
                change = Math.Max(change, Math.Abs(wanted[g] / sum - splits[trial][g]));
                splits[trial][g] = wanted[g] / sum;
            }
        }

        return change;
    }

    private double LandingsPerRecruit(int trial)
    {
        double sum = 0;
        foreach (double landings in landingsPerRecruit[trial].Span)
            sum += landings;
        return sum;
    }

    private double Yield(int trial) => recruits.Span[trial] * LandingsPerRecruit(trial);

    private Equilibrium Middle() =>
        new(
            Yield(1),
            recruits.Span[1] * spawning.Span[1],
            LandingsPerRecruit(1) / legal.Span[1],
            f[1].ToArray()
        );

    private Equilibrium Undefined() =>
        new(double.NaN, double.NaN, double.NaN, [.. allocation.Select(_ => double.NaN)]);
}
