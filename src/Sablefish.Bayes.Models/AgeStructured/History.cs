namespace Sablefish.Bayes.Models;

/// <summary>The stock from its first state to the start of the year after the last. Every array has a row for each year.</summary>
internal sealed class History
{
    private readonly Recording recording;
    private readonly Dictionary<SamplingDesign, (int[] Years, Var Seen)> seen = [];

    public History(ModelParts parts, Recording recording)
    {
        Parts = parts;
        this.recording = recording;
        Rates = new(parts, recording);
        Equations = new(parts);
        Strengths = Exp(parts.Recruitment.Deviations.Effects(recording, Frame.YearsThroughNext));
        FishingIn fishing = parts.Fishing.Record(recording);

        // The one year loop: recruit, remove, age.
        List<FishedYear> years = [];
        List<Var> recruits = [];
        Var numbers = FirstNumbers(recruits);
        for (int t = 0; t < Frame.Years; t++)
        {
            YearRates rates = Rates.In(t);
            Var f = fishing(t, rates, numbers);
            years.Add(Equations.Fish(rates, numbers, f));

            recruits.Add(NextRecruits(years, recruits));
            numbers = Equations.Age(years[t].Removed.Survivors, recruits[t + 1]);
        }

        Years = years;
        Numbers = Stack([.. years.Select(year => year.Numbers), numbers]);
        F = Stack(years.Select(year => year.F));
        Z = Stack(years.Select(year => year.Removed.Z));
        Exposed = Stack(years.Select(year => year.Removed.Exposed));
        Landings = Stack(years.Select(year => year.Landings));
        Releases = Stack(years.Select(year => year.Releases));

        // Fish that spawn within the year after the last meet the last year's F.
        NextZ = parts.Removal.Mortality(Rates.In(Frame.Years), years[^1].F);
        int[] all = [.. Enumerable.Range(0, Frame.Years + 1)];
        SpawningBiomass = Weigh(
            Equations.AtSpawning(Numbers, Stack(Z, NextZ)),
            Rates.Fecundity.In(recording).In(all)
        );
        Recruitment = Numbers.Arrange(all.Length, 1, (t, _) => t * Numbers.Columns) / Frame.Cohorts.Shares[0];
        ExploitableBiomass = Weigh(
            Numbers.RowRange(0, Frame.Years),
            (parts.Exploitable ?? parts.Biology.Weight).In(recording).In(all[..^1])
        );
        HarvestRate = RowSums(Landings) / ExploitableBiomass;
    }

    public ModelParts Parts { get; }

    public Frame Frame => Parts.Frame;

    public RatesByYear Rates { get; }

    public YearEquations Equations { get; }

    public IReadOnlyList<FishedYear> Years { get; }

    /// <summary>At the start of each year, and of the one after the last; so too the three that follow.</summary>
    public Var Numbers { get; }

    public Var SpawningBiomass { get; }

    public Var Recruitment { get; }

    /// <summary>Each year's recruitment as a multiple of the curve.</summary>
    public Var Strengths { get; }

    public Var F { get; }

    public Var Z { get; }

    /// <summary>Of the year after the last, under the last year's F.</summary>
    public Var NextZ { get; }

    /// <summary>See <see cref="Removed.Exposed"/>.</summary>
    public Var Exposed { get; }

    /// <summary>By fishery.</summary>
    public Var Landings { get; }

    /// <summary>By fishery, dead or alive.</summary>
    public Var Releases { get; }

    public Var ExploitableBiomass { get; }

    /// <summary>Landings over exploitable biomass.</summary>
    public Var HarvestRate { get; }

    /// <summary>A column with the weight of each row of numbers, given one row of weights for all or one for each.</summary>
    public static Var Weigh(Var numbers, Var weights) =>
        weights.Length == 1 ? weights * RowSums(numbers)
        : weights.Rows == 1 ? Dot(numbers, weights)
        : RowSums(numbers * weights);

    /// <summary>A vector of one fishery's values in some years, from an array by year and fishery.</summary>
    public Var OfFishery(Var byYear, int fishery, IEnumerable<int> years) =>
        byYear.Take(years.Select(year => (year - Frame.FirstYear) * byYear.Columns + fishery));

    /// <summary>What each fishery landed in each year, in the unit in which its catch is known.</summary>
    public Var Landed(CatchUnits units) =>
        units.AllWeigh
            ? Landings
            : Stack(Years.Select((year, t) => year.F * units.Landable(Rates.In(t), year.Removed.Exposed)));

    /// <summary>The stock as one fleet meets it in some rising years.</summary>
    public FleetView ViewOf(string name, IReadOnlyList<int> years)
    {
        Fleet fleet = Parts.Fleets[Parts.PlaceOf(name)];
        int[] places = [.. years.Select(year => year - Frame.FirstYear)];
        return new(Numbers.TakeRows(places), Z.TakeRows(places), Exposed.TakeRows(places))
        {
            Selectivity = fleet.Selectivity.In(recording).In(places),
            SelectivityAtLength = (fleet.Selectivity as ShapedSelectivity)?.AtLength(recording)?.In(places),
            Kept = Rates.Kept(fleet, places),
            Recording = recording,
            Weight = Rates.WeightOf(fleet).In(recording).In(places),
        };
    }

    /// <summary>The numbers by age and sex that a way of sampling sees. They are recorded once, for all the years in which it has data.</summary>
    public (int[] Years, Var Seen) SeenBy(SamplingDesign sampling)
    {
        if (seen.TryGetValue(sampling, out (int[], Var) known))
            return known;
        int[] years =
        [
            .. Parts
                .Observations.Where(each => each.Sampling == sampling)
                .SelectMany(each => each.Years)
                .Distinct()
                .Order(),
        ];
        return seen[sampling] = (years, sampling.Seen(ViewOf(sampling.Fleet, years)));
    }

    /// <summary>The first year's recruits are the initial state's, unless it leaves them to the curve or that year has a deviation.</summary>
    private Var FirstNumbers(List<Var> recruits)
    {
        YearRates rates = Rates.In(0);
        Cohorts cohorts = Frame.Cohorts;
        Var numbers = Parts.InitialState.Numbers(recording, Equations, rates);
        Var? ofParents = Parts.InitialState.MortalityOfParents(recording, Equations, rates);
        if (ofParents is null && !Parts.Recruitment.Deviations.Has(Frame.FirstYear))
        {
            recruits.Add(numbers[0] / cohorts.Shares[0]);
            return numbers;
        }

        Var isRecruit = cohorts.Row(cell => cohorts.AgeOf(cell) == cohorts.FirstAge ? 1 : 0);
        Var older = (1 - isRecruit) * numbers;
        Var parents = Equations.SpawningBiomass(rates, numbers, ofParents ?? rates.M);

        // Recruits that were spawned before the first year are the equilibrium's own.
        bool areOfEquilibrium = Parts.InitialState.KeepsR0 && Parts.Recruitment.Lag > 0;
        Var expected = areOfEquilibrium ? rates.Scale.R0 : Equations.Curve(rates).Recruits(parents);
        recruits.Add(expected * Strengths.Row(0));
        return older + cohorts.OneRecruit * recruits[0];
    }

    private Var NextRecruits(List<FishedYear> years, List<Var> recruits)
    {
        Recruitment recruitment = Parts.Recruitment;
        int t = years.Count;
        if (t == Frame.Years && recruitment.YearsInForecast is int recent)
            return Total(recruits[(t - 1 - recent)..(t - 1)]) / recent;

        YearRates rates = Rates.In(t);
        Var parents =
            recruitment.Lag == 0
                ? Equations.SpawnersBeforeRecruits(rates, years[^1].Removed.Survivors)
                : years[recruitment.ParentsOf(t)].SpawningBiomass;
        return recording.Coordinates.Recruits(t, Equations.Curve(rates).Recruits(parents), Strengths.Row(t));
    }
}
