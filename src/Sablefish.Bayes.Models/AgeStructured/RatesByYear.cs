namespace Sablefish.Bayes.Models;

/// <summary>Records the rates of each year from the model's parts, once for each block of years in which none changes.</summary>
internal sealed class RatesByYear
{
    private readonly ModelParts parts;
    private readonly Recording recording;
    private readonly int[] changes;
    private readonly Dictionary<int, YearRates> byBlock = [];

    public RatesByYear(ModelParts parts, Recording recording)
    {
        this.parts = parts;
        this.recording = recording;
        Biology biology = parts.Biology;
        Cohorts cohorts = parts.Frame.Cohorts;
        Fecundity =
            parts.Recruitment.Lag > 0
                ? biology.Fecundity
                : new Derived([biology.Fecundity], x =>
                    x[0] * cohorts.Row(cell => cohorts.AgeOf(cell) > cohorts.FirstAge ? 1 : 0)
                );
        Schedule[] all =
        [
            biology.Mortality,
            biology.Weight,
            biology.Fecundity,
            Exploitable,
            .. parts.Fleets.SelectMany(fleet => fleet.Schedules),
        ];
        changes = [.. all.SelectMany(schedule => schedule.In(recording).Starts).Distinct().Order()];

        // The unfished stock has the biology of one year.
        int scaledIn = parts.Recruitment.IsScaledInLastYear ? parts.Frame.Years - 1 : 0;
        Var m = Row(biology.Mortality, scaledIn);
        Var spawners = cohorts.PerRecruit(m);
        if (biology.SpawningTime > 0)
            spawners = Cohorts.Survivors(spawners, m, biology.SpawningTime);
        Scale = parts.Recruitment.Scale(recording, Dot(spawners, Row(Fecundity, scaledIn)));
    }

    public StockScale Scale { get; }

    /// <summary>The biology's, except that recruits do not spawn in the year of their own birth.</summary>
    public Schedule Fecundity { get; }

    private Schedule Exploitable => parts.Exploitable ?? parts.Biology.Weight;

    public YearRates In(int t)
    {
        int start = changes.Last(change => change <= t);
        return byBlock.TryGetValue(start, out YearRates? known) ? known : byBlock[start] = Record(start);
    }

    /// <summary>The share of a fleet's selected fish that is in its landings, in some years.</summary>
    public Var Kept(Fleet fleet, IReadOnlyList<int> places) =>
        (fleet.Retention?.In(recording).In(places) ?? 1) * (fleet.CatchFactor?.In(recording).In(places) ?? 1);

    public Schedule WeightOf(Fleet fleet) => fleet.Weight ?? parts.Biology.Weight;

    private YearRates Record(int t)
    {
        Var ByFleet(IEnumerable<Fleet> fleets, Func<Fleet, Var> row) =>
            Stack(fleets.Select(fleet => ByCell(row(fleet))));
        Var Selected(Fleet fleet) => Row(fleet.Selectivity, t);
        Var Retained(Fleet fleet) => fleet.Retention is null ? 1 : Row(fleet.Retention, t);
        Var Caught(Fleet fleet) => fleet.CatchFactor is null ? 1 : Row(fleet.CatchFactor, t);
        Var Released(Fleet fleet) => Caught(fleet) * (1 - Retained(fleet));
        Var WeightReleased(Fleet fleet) => Row(fleet.Releases?.Weight ?? parts.Biology.Weight, t);
        Var Dying(Fleet fleet) =>
            double.IsNaN(fleet.ReleaseMortality) ? Row(fleet.Releases!.Dying, t) : fleet.ReleaseMortality;
        Var DeadWeight(Fleet fleet) =>
            double.IsNaN(fleet.ReleaseMortality)
                ? Row(fleet.Releases!.DeadWeight, t)
                : Dying(fleet) * WeightReleased(fleet);

        // What multiplies selectivity is mostly data, and is then worked out only once.
        IReadOnlyList<Fleet> fisheries = parts.Fisheries;
        Var selectivity = ByFleet(fisheries, fleet => Row(fleet.CatchSelectivity ?? fleet.Selectivity, t));
        Var landed = selectivity * ByFleet(fisheries, fleet => Row(WeightOf(fleet), t) * Kept(fleet, [t]));
        Var m = Row(parts.Biology.Mortality, t);
        return new()
        {
            Scale = Scale,
            M = m,
            NaturalSurvival = Exp(-m),
            Fecundity = Row(Fecundity, t),
            StockWeight = Row(parts.Biology.Weight, t),
            Exploitable = Row(Exploitable, t),
            Selectivity = ByFleet(parts.Fleets, Selected),
            Weight = ByFleet(parts.Fleets, fleet => Row(WeightOf(fleet), t)),
            Kept = ByFleet(parts.Fleets, fleet => Kept(fleet, [t])),
            Deaths = fisheries.All(fleet => fleet.Retention is null)
                ? selectivity
                : selectivity
                    * ByFleet(fisheries, fleet => Retained(fleet) + Dying(fleet) * (1 - Retained(fleet))),
            Landed = landed,
            Released = selectivity * ByFleet(fisheries, fleet => WeightReleased(fleet) * Released(fleet)),
            Killed = landed + selectivity * ByFleet(fisheries, fleet => DeadWeight(fleet) * Released(fleet)),
        };
    }

    private Var Row(Schedule schedule, int t) => ByCell(schedule.In(recording).In(t));

    /// <summary>One number stands for every age and sex.</summary>
    private Var ByCell(Var row) => row.Length == 1 ? row * parts.Frame.Cohorts.Row(_ => 1) : row;
}
