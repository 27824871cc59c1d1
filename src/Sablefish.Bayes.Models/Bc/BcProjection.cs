using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Carries a stock into the future a year at a time, for one thread: recruit, then fish. It allocates nothing.</summary>
internal sealed class BcProjection
{
    private readonly TapePlayer recruiting,
        trial,
        fishing;
    private readonly Memory<double>[] recruitingRates,
        trialRates,
        fishingRates,
        vulnerable;
    private readonly Memory<double> lastSurvivors,
        lastSpawners,
        strength,
        numbers,
        spawners,
        legal,
        landable;
    private readonly Memory<double> trialNumbers,
        trialF,
        trialLandings,
        fishedNumbers,
        f,
        landings,
        releases,
        survivors;
    private readonly int sexes;

    public BcProjection(BcLayout layout)
    {
        BcRates rates = BcRates.AsInputs(layout);
        BcDynamics dynamics = new(layout.Settings, layout.Biology, rates);
        int cells = dynamics.Cohorts.Cells;
        sexes = dynamics.Cohorts.Sexes;

        Var before = Var.Input(1, cells),
            parents = Var.Input(1, 1),
            yearClass = Var.Input(1, 1);
        Var next = dynamics.Advance(before, dynamics.Recruitment.Recruits(parents) * yearClass);
        Var[] state =
        [
            next,
            dynamics.SpawningBiomass(next),
            dynamics.LegalBiomass(next),
            dynamics.Landable(next),
        ];
        recruiting = Tape.ForValues([.. rates.All, before, parents, yearClass], state).CreatePlayer();
        (lastSurvivors, lastSpawners, strength) = (
            recruiting.Row(before),
            recruiting.Row(parents),
            recruiting.Row(yearClass)
        );
        (numbers, spawners) = (recruiting.Row(state[0]), recruiting.Row(state[1]));
        (legal, landable) = (recruiting.Row(state[2]), recruiting.Row(state[3]));

        Var n = Var.Input(1, cells),
            rate = Var.Input(1, layout.Observed.Fisheries.Count),
            z = dynamics.TotalMortality(rate);
        Var alive = Cohorts.Survivors(n, z),
            mean = Cohorts.MeanNumbers(n, alive, z);
        Var landed = rate * dynamics.Landable(mean),
            released = rate * dynamics.Releasable(mean);
        Var[] seen =
        [
            .. Enumerable
                .Range(0, layout.Settings.Fleets.Count)
                .Select(fleet => dynamics.Biomass(dynamics.Available(fleet, n, z))),
        ];
        trial = Tape.ForValues([.. rates.All, n, rate], [landed]).CreatePlayer();
        (trialNumbers, trialF, trialLandings) = (trial.Row(n), trial.Row(rate), trial.Row(landed));
        fishing = Tape.ForValues([.. rates.All, n, rate], [landed, released, alive, .. seen]).CreatePlayer();
        (fishedNumbers, f, landings, releases) = (
            fishing.Row(n),
            fishing.Row(rate),
            fishing.Row(landed),
            fishing.Row(released)
        );
        (survivors, vulnerable) = (fishing.Row(alive), fishing.Rows(seen));
        (recruitingRates, trialRates, fishingRates) = (
            recruiting.Rows(rates.All),
            trial.Rows(rates.All),
            fishing.Rows(rates.All)
        );
    }

    /// <summary>At the start of the year, once recruited; so too the biomasses and the recruits.</summary>
    public ReadOnlySpan<double> Numbers => numbers.Span;

    public double SpawningBiomass => spawners.Span[0];

    public double LegalBiomass => legal.Span[0];

    /// <summary>By fishery.</summary>
    public ReadOnlySpan<double> LandableBiomass => landable.Span;

    public double Recruits => sexes * numbers.Span[0];

    /// <summary>By fishery, in the year last fished; so too the releases.</summary>
    public ReadOnlySpan<double> Landings => landings.Span;

    public ReadOnlySpan<double> Releases => releases.Span;

    /// <summary>The biomass that a fleet's index saw in the year last fished.</summary>
    public double VulnerableBiomass(int fleet) => vulnerable[fleet].Span[0];

    /// <summary>Goes to the end of a stock's last year, ready to recruit.</summary>
    public void Start(BcStock stock)
    {
        for (int i = 0; i < stock.Rates.Length; i++)
        {
            stock.Rates[i].CopyTo(recruitingRates[i]);
            stock.Rates[i].CopyTo(trialRates[i]);
            stock.Rates[i].CopyTo(fishingRates[i]);
        }

        stock.FinalSurvivors.CopyTo(lastSurvivors);
        lastSpawners.Span[0] = stock.SpawningBiomass[^2];
    }

    /// <summary>Begins a year, with a year class that is this multiple of the recruitment curve.</summary>
    public void Recruit(double yearClassStrength)
    {
        strength.Span[0] = yearClassStrength;
        recruiting.Forward();
        numbers.CopyTo(trialNumbers);
        numbers.CopyTo(fishedNumbers);
    }

    /// <summary>What each fishery would land this year at these F. The span is overwritten by the next call.</summary>
    public ReadOnlySpan<double> LandingsAt(ReadOnlySpan<double> fishingMortality)
    {
        fishingMortality.CopyTo(trialF.Span);
        trial.Forward();
        return trialLandings.Span;
    }

    /// <summary>Ends the year.</summary>
    public void Fish(ReadOnlySpan<double> fishingMortality)
    {
        fishingMortality.CopyTo(f.Span);
        fishing.Forward();
        survivors.CopyTo(lastSurvivors);
        lastSpawners.Span[0] = SpawningBiomass;
    }
}
