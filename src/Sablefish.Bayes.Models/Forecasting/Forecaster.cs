namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>A weight that one fishery takes.</summary>
/// <param name="Weight">In the model's unit.</param>
/// <param name="IsDead">Whether it counts the released fish that die, as well as the landings.</param>
internal readonly record struct Quota(double Weight, bool IsDead);

/// <summary>What comes of fishing a year at some F. The arrays are by fishery.</summary>
internal sealed record YearCatch(
    double[] F,
    double[] Landings,
    double[] Dead,
    double SpawningBiomass,
    double ReportedF
)
{
    /// <summary>Whether a fishery that was given a quota could not take it all.</summary>
    public bool FallsShort { get; init; }
}

/// <summary>A stock as an assessment has it, with the means to project it.</summary>
internal sealed record StockInHand(Forecaster Forecaster, ForecastStock Stock);

/// <summary>Projects stocks a year at a time, for one thread: open a year, try any F or catch in it, and close it.</summary>
internal sealed class Forecaster
{
    // Landings that have been made are taken, whatever F that needs.
    private const double AnyF = 100;
    private const double SplitTolerance = 1e-11;

    private readonly YearStep step;
    private readonly (string Name, Var Array)[] rateInputs;
    private readonly FishedYear fished;
    private readonly Var dead;
    private readonly Var reportedF;
    private readonly TapePlayer trial;
    private readonly Memory<double> trialF;
    private readonly Memory<double> trialLandings;
    private readonly Memory<double> trialDead;
    private ForecastStock? open;

    public Forecaster(RecordedModel objective)
    {
        Parts = objective.History.Parts;
        Equilibria = new(Parts, objective.LastRates);
        step = new(objective);

        YearRates rates = objective.LastRates.AsInputs();
        rateInputs = [.. rates.Named];
        Var numbers = Var.Input(1, Parts.Frame.Cohorts.Cells);
        fished = new YearEquations(Parts).Fish(rates, numbers, Var.Input(1, Parts.Fisheries.Count));
        dead = DeadCatch.Of(rates, fished);
        reportedF = Parts.Basis.F.Of(Parts, rates, fished);
        trial = Tape.ForValues(
                [.. rateInputs.Select(input => input.Array), numbers, fished.F],
                [fished.Landings, dead, fished.SpawningBiomass, reportedF]
            )
            .CreatePlayer();
        trialF = trial.Row(fished.F);
        trialLandings = trial.Row(fished.Landings);
        trialDead = trial.Row(dead);
    }

    public ModelParts Parts { get; }

    public ReferenceEquilibria Equilibria { get; }

    /// <summary>At the start of the open year.</summary>
    public double SummaryBiomass => step.ExploitableBiomass;

    private ForecastStock Stock => open ?? throw new InvalidOperationException("No year is open.");

    /// <summary>Begins the stock's year, with recruits that are this multiple of those expected.</summary>
    public void Open(ForecastStock stock, double luck = 1)
    {
        Conditions conditions = stock.Conditions;
        if (!ReferenceEquals(conditions, open?.Conditions))
        {
            step.SetRates(conditions.Rates);
            conditions.Rates.CopyTo(trial, rateInputs);
        }

        open = stock;
        step.Start(stock.Survivors, stock.SpawningBiomass);
        if (conditions.Recruits is double mean)
            step.RecruitExactly(luck * mean);
        else
            step.Recruit(luck * stock.YearClasses.Expected(stock.YearsAhead + 1)[^1]);
        trial.Set(fished.Numbers, step.Numbers);
    }

    /// <summary>The open year at these F, by fishery.</summary>
    public YearCatch At(double[] f)
    {
        Try(f);
        double spawners = trial.Read(fished.SpawningBiomass)[0];
        return new(f, trialLandings.ToArray(), trialDead.ToArray(), spawners, trial.Read(reportedF)[0]);
    }

    /// <summary>The open year when the fisheries' F add up to this, and each has its share.</summary>
    public YearCatch AtTotal(double totalF)
    {
        (double[] shares, bool areOfF) = Stock.Conditions.Shares;
        double[] split = shares;
        YearCatch year = At([.. split.Select(part => totalF * part)]);
        for (int pass = 0; !areOfF && year.Landings.Sum() > 0 && pass < PerRecruit.MostPasses; pass++)
        {
            double[] landings = year.Landings;
            double[] moved = FleetShares.Of([
                .. split.Select((part, g) => part > 0 ? shares[g] * part / landings[g] : 0),
            ]);
            if (moved.Zip(split, (now, before) => Math.Abs(now - before)).Max() < SplitTolerance)
                break;
            split = moved;
            year = At([.. split.Select(part => totalF * part)]);
        }
        return year;
    }

    /// <summary>The open year when the fisheries take their quotas.</summary>
    /// <param name="quotas">By fishery.</param>
    /// <param name="maxF">Of one fishery.</param>
    /// <param name="otherwise">The F of those that have no quota. Without it, they do not fish.</param>
    public YearCatch Taking(IReadOnlyList<Quota?> quotas, double maxF, double[]? otherwise = null)
    {
        double[] all = [.. otherwise ?? new double[quotas.Count]];
        double[] taken = new double[quotas.Count];
        ReadOnlySpan<double> TakenAt(ReadOnlySpan<double> f)
        {
            for (int g = 0; g < all.Length; g++)
                all[g] = quotas[g] is null ? all[g] : f[g];
            Try(all);
            for (int g = 0; g < all.Length; g++)
                taken[g] = (quotas[g] is { IsDead: true } ? trialDead : trialLandings).Span[g];
            return taken;
        }

        double[] targets = [.. quotas.Select(quota => quota?.Weight ?? 0)];
        double[] solved = new double[quotas.Count];
        bool isMet = CatchEquation.Solve(targets, step.LandableBiomass, TakenAt, maxF, solved);
        TakenAt(solved);
        return At(all) with { FallsShort = !isMet };
    }

    /// <summary>Ends the open year at these F, and returns the stock of the next.</summary>
    public ForecastStock Close(double[] f)
    {
        step.Fish(f);
        return Stock with
        {
            Year = Stock.Year + 1,
            YearsAhead = Stock.YearsAhead + 1,
            Survivors = step.Survivors.ToArray(),
            SpawningBiomass = [.. Stock.SpawningBiomass, step.SpawningBiomass],
        };
    }

    /// <summary>The stock in its year. Fish that spawn within the year meet the recent F.</summary>
    public (double SpawningBiomass, double SummaryBiomass) Look(ForecastStock stock)
    {
        Open(stock);
        return (AtTotal(stock.Conditions.RecentF).SpawningBiomass, SummaryBiomass);
    }

    /// <summary>The stock a year later, once each fishery has landed this much.</summary>
    public ForecastStock Land(ForecastStock stock, IEnumerable<double> landings)
    {
        Open(stock);
        return Close(Taking([.. landings.Select(weight => new Quota(weight, IsDead: false))], AnyF).F);
    }

    private void Try(double[] f)
    {
        f.CopyTo(trialF.Span);
        trial.Forward();
    }
}
