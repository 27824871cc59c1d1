namespace Sablefish.Bayes.Models;

/// <summary>
/// The stock in equilibrium at any effort, for one thread. Effort is split among the fisheries so that each has its share. Three
/// efforts close together are evaluated at once, which gives a slope and a curvature. Results never depend on what was asked before.
/// </summary>
internal sealed class PerRecruit
{
    /// <summary>Between the three efforts, in their logarithm.</summary>
    public const double Spacing = 1e-4;

    public const int MostPasses = 500;

    /// <summary>Most searches end within these. One that does not may be swinging, and goes on with more care.</summary>
    public const int BoldPasses = 30;

    private const int Trials = 3;
    private const double SplitTolerance = 1e-11;

    private readonly TapePlayer player;
    private readonly (string Name, Var Array)[] inputs;
    private readonly Memory<double>[] f;
    private readonly Memory<double>[] landings;
    private readonly Memory<double>[] yields;
    private readonly Memory<double> strength;
    private readonly Memory<double> recruits;
    private readonly Memory<double> spawners;
    private readonly Memory<double> exploitable;
    private readonly Memory<double> excess;
    private readonly Memory<double> reported;
    private readonly FleetShares usualShares;
    private readonly double[] shares;
    private readonly double[] peaks;
    private readonly double[][] splits;
    private readonly FSplit fSplit;
    private readonly bool fIsShare;
    private double? givenRecruits;
    private double[]? heldSplit;
    private double logEffort;

    /// <param name="parts">The model.</param>
    /// <param name="shapes">Any of its years' rates.</param>
    public PerRecruit(ModelParts parts, YearRates shapes)
    {
        usualShares = FleetShares.OfLandings(parts.Fisheries, years: null, parts.Frame);
        shares = new double[parts.Fisheries.Count];
        fSplit = parts.FSplit;
        fIsShare = parts.Basis.F.IsShare;
        peaks = new double[shares.Length];
        splits = [.. Enumerable.Range(0, Trials).Select(_ => new double[shares.Length])];

        YearEquations year = new(parts);
        YearRates rates = shapes.AsInputs();
        Var trialF = Var.Input(Trials, shares.Length);
        Var numbers = year.Cohorts.PerRecruit(parts.Removal.Mortality(rates, trialF));
        FishedYear fished = year.Fish(rates, numbers, trialF);
        Var spawningPerRecruit = fished.SpawningBiomass[..];

        // Where recruits are on average s times the curve, R = s curve(R φ), and so R / s replaces itself at s φ.
        Var meanStrength = Var.Input(1, 1);
        Var replacement =
            meanStrength * year.Curve(rates).EquilibriumRecruits(meanStrength * spawningPerRecruit);
        Var exploitablePerRecruit = Dot(numbers, rates.Exploitable)[..];
        Var beyondCap = Sum(parts.Removal.Excess(rates, trialF) ?? 0);
        Var yield = parts.Basis.YieldIsDeadCatch ? DeadCatch.Of(rates, fished) : fished.Landings;
        Var reportedF = parts.Basis.F.Of(parts, rates, fished)[..];

        inputs = [.. rates.Named];
        player = Tape.ForValues(
                [.. inputs.Select(input => input.Array), trialF, meanStrength],
                [
                    fished.Landings,
                    yield,
                    spawningPerRecruit,
                    replacement,
                    exploitablePerRecruit,
                    beyondCap,
                    reportedF,
                ]
            )
            .CreatePlayer();
        f = player.Rows(trialF);
        landings = player.Rows(fished.Landings);
        yields = player.Rows(yield);
        strength = player.Row(meanStrength);
        recruits = player.Row(replacement);
        spawners = player.Row(spawningPerRecruit);
        exploitable = player.Row(exploitablePerRecruit);
        excess = player.Row(beyondCap);
        reported = player.Row(reportedF);
    }

    public int Fisheries => shares.Length;

    /// <summary>Whether the efforts last evaluated ask for more of some age than the model lets be taken.</summary>
    public bool IsBeyondCap => excess.Span[0] > 0;

    /// <summary>At the middle one of the efforts last evaluated.</summary>
    public Equilibrium Current =>
        new(
            Yield(1),
            Recruits(1) * spawners.Span[1],
            Total(landings[1]) / exploitable.Span[1],
            f[1].ToArray()
        )
        {
            SpawningPerRecruit = spawners.Span[1],
            Effort = Math.Exp(logEffort),
            ReportedF = reported.Span[1],
        };

    /// <summary>With the model's usual shares of the landings, and recruits from the curve.</summary>
    public void SetRates(RateValues rates) => Set(new(rates, usualShares));

    public void Set(Conditions given)
    {
        givenRecruits = given.Recruits;
        strength.Span[0] = given.Strength;
        RateValues rates = given.Rates;
        given.Shares.Values.CopyTo(shares, 0);
        rates.CopyTo(player, inputs);
        for (int g = 0; g < peaks.Length; g++)
            peaks[g] = rates.Row(nameof(YearRates.Deaths), g).ToArray().Max();

        heldSplit = null;
        if (given.Shares.AreOfF)
            heldSplit = FleetShares.Of([.. shares.Zip(peaks, (share, peak) => share * peak)]);
        else if (fSplit == FSplit.Held)
            heldSplit = SplitAt(totalF: rates.M.Average());
    }

    /// <summary>The equilibrium at an effort of 0 or more, or NaN if no split gives each fishery its share.</summary>
    public Equilibrium At(double effort)
    {
        ResetSplits();
        if (effort == 0)
        {
            Evaluate(double.NegativeInfinity);
            return Current;
        }
        return Settle(Math.Log(effort)) ? Current : Equilibrium.Undefined(Fisheries);
    }

    /// <summary>The equilibrium at which spawning biomass per recruit is this much, as for F40%. NaN if no effort leaves so little.</summary>
    public Equilibrium AtSpawningPerRecruit(double target) =>
        Where(equilibrium => equilibrium.SpawningPerRecruit, target);

    /// <summary>The equilibrium at which spawning biomass is this much, as for 40% of B0.</summary>
    public Equilibrium AtSpawningBiomass(double target) =>
        Where(equilibrium => equilibrium.SpawningBiomass, target);

    /// <summary>An equilibrium that more effort no longer changes, as that of an infinite F.</summary>
    public Equilibrium AsLimit(Equilibrium level) =>
        level with
        {
            F = [.. level.F.Select(each => each > 0 ? double.PositiveInfinity : 0)],
            Effort = double.PositiveInfinity,
            ReportedF = fIsShare ? level.ReportedF : double.PositiveInfinity,
        };

    public void ResetSplits()
    {
        foreach (double[] split in splits)
            (heldSplit ?? shares).CopyTo(split, 0);
    }

    /// <summary>Evaluates until the splits have settled, and returns whether they did.</summary>
    public bool Settle(double logOfEffort)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            // Where one fishery takes the fish of another, whole moves overshoot.
            if (Evaluate(logOfEffort, shareOfMove: pass < BoldPasses ? 1 : 0.5))
                return true;
        }
        return false;
    }

    /// <summary>Evaluates three efforts about this one, and moves each split towards the shares. Returns whether they have settled.</summary>
    public bool Evaluate(double logOfEffort, double shareOfMove = 1)
    {
        logEffort = logOfEffort;
        for (int trial = 0; trial < Trials; trial++)
        {
            double effort = Math.Exp(logEffort + (trial - 1) * Spacing);
            for (int g = 0; g < shares.Length; g++)
                f[trial].Span[g] = shares[g] > 0 ? effort * splits[trial][g] / peaks[g] : 0;
        }

        player.Forward();
        return heldSplit is not null || MoveSplits(shareOfMove);
    }

    /// <summary>At the lower, middle or upper of the efforts last evaluated: 0, 1 or 2.</summary>
    public double Yield(int trial) => Recruits(trial) * Total(yields[trial]);

    private double Recruits(int trial) => givenRecruits ?? recruits.Span[trial];

    private bool MoveSplits(double shareOfMove)
    {
        double change = 0;
        Span<double> wanted = stackalloc double[shares.Length];
        for (int trial = 0; trial < Trials; trial++)
        {
            double sum = 0;
            for (int g = 0; g < wanted.Length; g++)
            {
                wanted[g] = shares[g] > 0 ? shares[g] * splits[trial][g] / landings[trial].Span[g] : 0;
                sum += wanted[g];
            }

            for (int g = 0; g < wanted.Length; g++)
            {
                change = Math.Max(change, Math.Abs(wanted[g] / sum - splits[trial][g]));
                splits[trial][g] = double.Lerp(splits[trial][g], wanted[g] / sum, shareOfMove);
            }
        }
        return change < SplitTolerance;
    }

    /// <summary>The split that gives each fishery its share when their F adds up to this, or NaN if there is none.</summary>
    private double[] SplitAt(double totalF)
    {
        ResetSplits();
        double[] split = splits[1];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double fPerEffort = split.Select((part, g) => part > 0 ? part / peaks[g] : 0).Sum();
            if (Evaluate(Math.Log(totalF / fPerEffort)))
                return [.. split];
        }
        return [.. split.Select(_ => double.NaN)];
    }

    private Equilibrium Where(Func<Equilibrium, double> measure, double target) =>
        FishingRate.Where(effort => measure(At(effort)), target) is var found && double.IsFinite(found)
            ? At(found)
            : Equilibrium.Undefined(Fisheries);

    private static double Total(Memory<double> byFishery)
    {
        double sum = 0;
        foreach (double weight in byFishery.Span)
            sum += weight;
        return sum;
    }
}
