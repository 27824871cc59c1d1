namespace Sablefish.Bayes.Models;

/// <summary>
/// Carries a stock forward a year at a time by the equations of its fit, for one thread: recruit, then fish. It serves projections,
/// forecasts and hindcasts, and a step allocates nothing.
/// </summary>
internal sealed class YearStep
{
    private readonly ModelParts parts;
    private readonly (string Name, Var Array)[] rateInputs;
    private readonly TapePlayer recruiting;
    private readonly TapePlayer trial;
    private readonly TapePlayer fishing;
    private readonly Dictionary<string, Memory<double>> vulnerable;
    private readonly Dictionary<SamplingDesign, Memory<double>> seen;

    // The spawning biomass of the years that are yet to have their recruits, the oldest first.
    private readonly double[] earlierSpawners;

    private readonly Memory<double> lastSurvivors,
        parents,
        strength,
        givenRecruits,
        numbers,
        landable;
    private readonly Memory<double> trialNumbers,
        trialF,
        trialLandings;
    private readonly Memory<double> fishedNumbers,
        f,
        landings,
        releases,
        survivors,
        spawners,
        exploitable;

    /// <param name="objective">Of the model.</param>
    /// <param name="samplings">Those whose numbers at age are wanted each year.</param>
    public YearStep(RecordedModel objective, IEnumerable<SamplingDesign>? samplings = null)
        : this(new YearTapes(objective, samplings)) { }

    /// <summary>Costs little, where recording a year and compiling it cost much.</summary>
    public YearStep(YearTapes year)
    {
        parts = year.Parts;
        rateInputs = [.. year.RateInputs];
        earlierSpawners = new double[parts.Recruitment.Lag];

        recruiting = year.Recruiting.CreatePlayer();
        lastSurvivors = recruiting.Row(year.LastSurvivors);
        parents = recruiting.Row(year.Parents);
        strength = recruiting.Row(year.Strength);
        givenRecruits = recruiting.Row(year.GivenRecruits);
        numbers = recruiting.Row(year.Recruited);
        landable = recruiting.Row(year.Landable);
        exploitable = recruiting.Row(year.Exploitable);

        FishedYear fished = year.Fished;
        trial = year.Trial.CreatePlayer();
        trialNumbers = trial.Row(fished.Numbers);
        trialF = trial.Row(fished.F);
        trialLandings = trial.Row(fished.Landings);

        fishing = year.Fishing.CreatePlayer();
        fishedNumbers = fishing.Row(fished.Numbers);
        f = fishing.Row(fished.F);
        landings = fishing.Row(fished.Landings);
        releases = fishing.Row(fished.Releases);
        survivors = fishing.Row(fished.Removed.Survivors);
        spawners = fishing.Row(fished.SpawningBiomass);
        vulnerable = year.Vulnerable.ToDictionary(each => each.Key, each => fishing.Row(each.Value));
        seen = year.Seen.ToDictionary(each => each.Key, each => fishing.Row(each.Value));
    }

    /// <summary>By age and sex, at the start of the year, once recruited.</summary>
    public ReadOnlySpan<double> Numbers => numbers.Span;

    public double Recruits => numbers.Span[0] / parts.Frame.Cohorts.Shares[0];

    /// <summary>By fishery, at the start of the year.</summary>
    public ReadOnlySpan<double> LandableBiomass => landable.Span;

    public double ExploitableBiomass => exploitable.Span[0];

    /// <summary>In the year last fished; so too all that follows.</summary>
    public double SpawningBiomass => spawners.Span[0];

    /// <summary>By fishery.</summary>
    public ReadOnlySpan<double> Landings => landings.Span;

    public ReadOnlySpan<double> Releases => releases.Span;

    public ReadOnlySpan<double> Survivors => survivors.Span;

    /// <summary>The V of a fleet's index. The memory is filled again each year.</summary>
    public ReadOnlyMemory<double> Vulnerable(string fleet) => vulnerable[fleet];

    /// <summary>The numbers by age and sex that one of the samplings saw. The memory is filled again each year.</summary>
    public ReadOnlyMemory<double> SeenBy(SamplingDesign sampling) => seen[sampling];

    /// <summary>Goes to the end of a stock's last year, ready to recruit.</summary>
    public void Start(FittedStock stock)
    {
        SetRates(stock.Rates);
        Start(stock.FinalSurvivors, stock.SpawningBiomass.AsSpan(..^1));
    }

    /// <summary>Goes to the end of any year, given its survivors and the spawning biomass of the years up to it.</summary>
    public void Start(ReadOnlySpan<double> survivorsAtAge, ReadOnlySpan<double> spawningBiomass)
    {
        survivorsAtAge.CopyTo(lastSurvivors.Span);
        for (int i = 0; i < earlierSpawners.Length; i++)
            earlierSpawners[i] = spawningBiomass[parts.Recruitment.ParentsOf(spawningBiomass.Length + i)];
    }

    /// <summary>They hold until they are set again.</summary>
    public void SetRates(RateValues rates)
    {
        rates.CopyTo(recruiting, rateInputs);
        rates.CopyTo(trial, rateInputs);
        rates.CopyTo(fishing, rateInputs);
    }

    /// <summary>Begins a year, with a year class that is this multiple of the recruitment curve.</summary>
    public void Recruit(double yearClassStrength) => Recruit(yearClassStrength, 0);

    /// <summary>Begins a year with this many recruits.</summary>
    public void RecruitExactly(double recruits) => Recruit(0, recruits);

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
        if (earlierSpawners.Length == 0)
            return;
        earlierSpawners.AsSpan(1).CopyTo(earlierSpawners);
        earlierSpawners[^1] = SpawningBiomass;
    }

    private void Recruit(double multiple, double given)
    {
        parents.Span[0] = earlierSpawners.FirstOrDefault();
        strength.Span[0] = multiple;
        givenRecruits.Span[0] = given;
        recruiting.Forward();
        numbers.CopyTo(trialNumbers);
        numbers.CopyTo(fishedNumbers);
    }
}
