using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The population at a point, from its unfished state through the fitted years, and what the fleets would have observed.</summary>
internal sealed class SpatialHistory
{
    private readonly SpatialLayout layout;
    private readonly SpatialDynamics dynamics;
    private readonly Dictionary<int, SpatialSchedules> schedules = [];
    private readonly BevertonHolt curve;
    private readonly Var multipliers;

    /// <param name="layout">The model.</param>
    /// <param name="recording">Gives the parameters.</param>
    /// <param name="absolute">Whether the point's deviations are from R0, and so include <see cref="CurveShift"/>.</param>
    public SpatialHistory(SpatialLayout layout, Recording recording, bool absolute)
    {
        this.layout = layout;
        SpatialSettings settings = layout.Settings;
        SpatialParameters declared = layout.Declared;
        int stocks = layout.Stocks.Length;
        Var ByStock(Parameter[] each) => Stack(each.Select(recording.Value))[..];
        M = ByStock(declared.M);
        Steepness = ByStock(declared.Steepness);
        UnfishedRecruits = ByStock(declared.R0);
        Var given = recording.Gather(layout.YearClasses.Count(), stocks, (t, stock) =>
            layout.Deviation(stock, layout.FirstYearClass + t)
        );
        multipliers = Exp(settings.SigmaR * given - 0.5 * settings.SigmaR * settings.SigmaR);

        Selectivity = new(layout, recording);
        foreach (
            int start in Enumerable
                .Range(layout.FirstYear, layout.Years)
                .Select(layout.Biology.PeriodStart)
                .Distinct()
        )
            schedules[start] = SpatialDynamics.Schedules(
                layout.Biology,
                layout.Biology.Sizes(start),
                Selectivity.Table(start)
            );
        dynamics = new(layout, layout.Groups, M, new(settings.HybridSteps, settings.MaxF, SharpCap: false));

        (UnfishedNumbers, InitialNumbers) = Equilibrium();
        UnfishedBiomass = dynamics.SpawningBiomass(UnfishedNumbers, Schedules(layout.FirstYear));
        curve = new(Steepness, UnfishedRecruits, dynamics.ByStock(UnfishedBiomass));

        // Each year's observations are recorded with it, while its arrays are still in the cache.
        ILookup<int, SpatialAgeSample> sampled = layout.Ages.ToLookup(sample => sample.Year);
        Var free = Matrices.Of(given.Rows, stocks, (t, stock) =>
            t >= settings.InitialDeviations
            && declared.Set.IsFree(layout.Deviation(stock, layout.FirstYearClass + t))
                ? 1
                : 0
        );
        Var Expected(int t, Var spawning) =>
            absolute
                ? Select(free.Row(t), UnfishedRecruits, curve.Recruits(spawning))
                : curve.Recruits(spawning);
        foreach ((int year, SpatialYear state) in Run(Expected, fished: true))
        {
            Years.Add(state);
            if (layout.Indices.Any(index => index.Year == year))
                IndexBiomass[year] = state.IndexBiomass(layout.IndexFleets);
            foreach (SpatialAgeSample sample in sampled[year])
                AgesSampled[(year, sample.Fleet)] = state.AgesSampled(
                    sample.Fleet,
                    isFishery: sample.Fleet < layout.Data.Fisheries
                );
        }

        Var spawners = Stack([
            .. Enumerable.Repeat(UnfishedBiomass, settings.InitialDeviations),
            .. Years.Select(year => year.SpawningBiomass),
        ]);
        CurveShift =
            free / settings.SigmaR * Log(curve.Recruits(dynamics.ByStock(spawners)) / UnfishedRecruits);
        Deviations = absolute ? given - CurveShift : given;
        foreach ((int stock, Parameter deviations) in absolute ? declared.Deviations.Index() : [])
            recording.Shift(deviations, CurveShift.Arrange(1, given.Rows, (_, t) => t * stocks + stock));
    }

    /// <summary>By stock, as are the steepness and the unfished recruits.</summary>
    public Var M { get; }

    public Var Steepness { get; }

    public Var UnfishedRecruits { get; }

    /// <summary>By year class and stock, in units of sigma_R.</summary>
    public Var Deviations { get; }

    /// <summary>In the same shape and units, how far the recruitment curve lies above R0; 0 where the deviation is fixed.</summary>
    public Var CurveShift { get; }

    public SpatialSelectivity Selectivity { get; }

    public Var UnfishedNumbers { get; }

    /// <summary>With none of age 0.</summary>
    public Var InitialNumbers { get; }

    /// <summary>Spawning biomass by area, immigrants included.</summary>
    public Var UnfishedBiomass { get; }

    public List<SpatialYear> Years { get; } = [];

    /// <summary>For each year that has an index, by the layout's index fleets and before catchability.</summary>
    public SortedDictionary<int, Var> IndexBiomass { get; } = [];

    public Dictionary<(int Year, int Fleet), Var> AgesSampled { get; } = [];

    public SpatialSchedules Schedules(int year) => schedules[layout.Biology.PeriodStart(year)];

    /// <summary>Spawning biomass by year and area had there been no fishing, with the same deviations.</summary>
    public Var DynamicUnfishedBiomass() =>
        Stack(
            Run((_, spawning) => curve.Recruits(spawning), fished: false)
                .Select(year => year.State.SpawningBiomass)
        );

    private IEnumerable<(int Year, SpatialYear State)> Run(Func<int, Var, Var> expectedRecruits, bool fished)
    {
        Var numbers = InitialNumbers;
        for (int year = layout.FirstYear; year <= layout.LastYear; year++)
        {
            int t = year - layout.FirstYearClass;
            Var? catches = fished ? (Var)layout.Data.Catches[year - layout.FirstYear] : (Var?)null;
            SpatialYear state = dynamics.Year(
                numbers,
                Schedules(year),
                spawning => expectedRecruits(t, spawning) * multipliers.Row(t),
                catches
            );
            yield return (year, state);
            numbers = state.Next;
        }
    }

    private (Var Unfished, Var Initial) Equilibrium()
    {
        (SpatialBiology biology, MortalityGroups groups, int stocks) = (
            layout.Biology,
            layout.Groups,
            layout.Stocks.Length
        );
        MovingCohorts cohorts = new(
            layout,
            Exp(-M).Arrange(biology.Ages * groups.Count, 1, (i, _) => groups.Stocks[i % groups.Count])
        );
        Var perRecruit = cohorts.Numbers.Arrange(biology.Rows * stocks, biology.Ages, (i, age) =>
            cohorts.Place(age, i / stocks, i % stocks)
        );
        RowLink[] links =
        [
            .. Enumerable.Range(0, biology.Rows * stocks).Select(i => new RowLink(i / stocks, i % stocks, i)),
        ];

        // How many recruits of each stock gave each of the first year's ages.
        int deviated = layout.Settings.InitialDeviations;
        Var strength = Matrices.Of(stocks, biology.Ages, (_, age) => age > deviated ? 1 : 0);
        int? MultiplierOf(int stock, int age) =>
            age > 0 && age <= deviated ? (deviated - age) * stocks + stock : null;
        if (deviated > 0)
            strength += multipliers.Arrange(stocks, biology.Ages, MultiplierOf);
        return (
            RowMultiples(biology.Rows, UnfishedRecruits, perRecruit, links),
            RowProducts(
                biology.Rows,
                UnfishedRecruits.Arrange(stocks, 1, (stock, _) => stock) * strength,
                perRecruit,
                links
            )
        );
    }
}
