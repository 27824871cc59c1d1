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
    private const double LeastF = 0.001,
        MostF = 3,
        LeastPeak = 0.1,
        Spacing = 1e-4,
        Tolerance = 1e-8;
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
    private readonly Memory<double>[] selectivities;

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
        selectivities =
        [
            .. player
                .Rows(given.Selectivity)
                .Where((_, g) => layout.Settings.Fleets[g].Kind == FleetKind.Fishery),
        ];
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

    /// <summary>The equilibrium of greatest yield, by Newton's method on ln F while the split settles. All NaN if there is none.</summary>
    public Equilibrium MaximumYield()
    {
        ResetSplits();
        double x = Math.Log(0.2),
            limit = 0.5,
            previous = 0,
            highest = Math.Log(HighestF());
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            double change = Evaluate(x);
            (double below, double here, double above) = (Yield(0), Yield(1), Yield(2));
            double step = Math.Clamp(
                Spacing * (above - below) / (2 * Math.Abs(above - 2 * here + below) + double.Epsilon),
                -limit,
                limit
            );
            // Long steps back and forth would never end.
            if (step * previous < 0 && Math.Abs(step) == limit)
                limit /= 2;
            previous = Math.Clamp(x + step, Math.Log(LeastF), highest) - x;
            if (Math.Abs(previous) < Tolerance && change < Tolerance / 1000)
                return Middle();
            x += previous;
        }

        return Undefined();
    }

    /// <summary>A dome that peaks between the length bins selects almost nothing, and its F is larger in proportion.</summary>
    private double HighestF()
    {
        double highest = MostF;
        for (int g = 0; g < allocation.Length; g++)
        {
            double peak = 0;
            foreach (double selected in selectivities[g].Span)
                peak = Math.Max(peak, selected);
            if (allocation[g] > 0)
                highest = Math.Max(highest, MostF * LeastPeak / peak);
        }

        return highest;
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
