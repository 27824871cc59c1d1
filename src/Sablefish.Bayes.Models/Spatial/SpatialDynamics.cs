using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// What a year's sizes decide: kg of spawner for each fish and mid-year weight, by row and age, and selectivity by slot and age.
/// </summary>
internal sealed record SpatialSchedules(Var SpawningWeight, Var MidWeight, Var Selectivity);

/// <summary>
/// The equations of one year. Spawners are counted, recruits arrive, fish die all year, and the survivors age and then move.
/// Numbers have a row for each area and sex and a column for each age.
/// </summary>
internal sealed class SpatialDynamics
{
    private readonly SpatialBiology biology;
    private readonly HybridRule hybrid;
    private readonly Cohorts cohorts;
    private readonly Var m,
        ones,
        firstAge,
        stockOfArea,
        shareOfRecruits,
        moves;
    private readonly RowLink[] females,
        intoGroups,
        surviving,
        moving,
        fishing;

    /// <param name="layout">The model.</param>
    /// <param name="groups">Which rows share their mortality.</param>
    /// <param name="m">Natural mortality, by stock.</param>
    /// <param name="hybrid">How F is found.</param>
    public SpatialDynamics(SpatialLayout layout, MortalityGroups groups, Var m, HybridRule hybrid)
    {
        (biology, Groups, this.hybrid) = (layout.Biology, groups, hybrid);
        IReadOnlyList<Area> areas = layout.Data.Areas;
        Area AreaOf(int row) => areas[SpatialBiology.AreaOf(row)];
        int[] rows = [.. Enumerable.Range(0, biology.Rows)];
        cohorts = new(biology.Ages, sexes: 1);
        this.m = m.Arrange(groups.Count, 1, (group, _) => groups.Stocks[group]);
        (ones, firstAge) = (
            Matrices.Of(1, biology.Ages, (_, _) => 1),
            Matrices.Of(1, biology.Ages, (_, age) => age == 0 ? 1 : 0)
        );
        stockOfArea = Matrices.Of(areas.Count, m.Columns, (area, stock) =>
            areas[area].Stock == stock ? 1 : 0
        );
        shareOfRecruits = Matrices.Of(biology.Rows, m.Columns, (row, stock) =>
            AreaOf(row).Stock == stock ? 0.5 * AreaOf(row).RecruitShare : 0
        );

        (int From, int To)[] routes =
        [
            .. from origin in Enumerable.Range(0, areas.Count)
            from to in Enumerable.Range(0, areas.Count)
            where origin == to || biology.Movement[origin, to] > 0
            select (origin, to),
        ];
        moves = Matrices.Of(routes.Length, biology.Ages, (route, age) =>
            biology.Moves(routes[route].From, routes[route].To, age)
        );
        moving =
        [
            .. routes.SelectMany(
                (route, i) =>
                    SpatialBiology.BothSexes.Select(sex => new RowLink(
                        SpatialBiology.Row(route.To, sex),
                        SpatialBiology.Row(route.From, sex),
                        i
                    ))
            ),
        ];
        females =
        [
            .. rows.Where(row => SpatialBiology.SexOf(row) == Data.Sex.Female)
                .Select(row => new RowLink(SpatialBiology.AreaOf(row), row, row)),
        ];
        intoGroups = [.. rows.Select(row => new RowLink(groups.GroupOf(row), row, row))];
        surviving = [.. rows.Select(row => new RowLink(row, row, groups.GroupOf(row)))];
        fishing =
        [
            .. Enumerable
                .Range(0, layout.Data.Fisheries)
                .SelectMany(fishery =>
                    groups.MetBy(fishery).Select(met => new RowLink(met.Group, fishery, met.Slot))
                ),
        ];
    }

    public MortalityGroups Groups { get; }

    public static SpatialSchedules Schedules(SpatialBiology biology, SizeTables sizes, Var selectivity) =>
        new(
            Matrices.Of(biology.Rows, biology.Ages, (row, age) =>
                sizes.Weight[row * biology.Ages + age] * biology.Maturity[row * biology.Ages + age]
            ),
            Matrices.Of(biology.Rows, biology.Ages, (row, age) => sizes.MidWeight[row * biology.Ages + age]),
            selectivity
        );

    /// <summary>By area.</summary>
    public Var SpawningBiomass(Var numbers, SpatialSchedules schedules) =>
        SumOverAges(RowProducts(biology.Areas, numbers, schedules.SpawningWeight, females));

    public Var ByStock(Var byArea) => Multiply(byArea, stockOfArea);

    /// <summary>Each row's sum, side by side in one row.</summary>
    public Var SumOverAges(Var byAge) => Dot(ones, byAge);

    /// <summary>The numbers of each group.</summary>
    public Var InGroups(Var numbers) =>
        RowMultiples(Groups.Count, 1, numbers, intoGroups.Select(link => link with { Left = 0 }));

    /// <param name="before">Numbers at the start of the year, with none of age 0.</param>
    /// <param name="schedules">The year's.</param>
    /// <param name="recruit">From spawning biomass to recruits, both by stock.</param>
    /// <param name="catches">Tonnes by fishery, or null for no fishing.</param>
    public SpatialYear Year(Var before, SpatialSchedules schedules, Func<Var, Var> recruit, Var? catches)
    {
        Var spawning = SpawningBiomass(before, schedules),
            recruits = recruit(ByStock(spawning));
        Var numbers = before + Dot(shareOfRecruits, recruits) * firstAge;
        Var biomass = RowProducts(Groups.Count, numbers, schedules.MidWeight, intoGroups);

        Var? fished = catches is Var wanted
            ? new Var(
                new HybridFishing(
                    biomass.Node,
                    m.Node,
                    schedules.Selectivity.Node,
                    wanted.Node,
                    Groups.Blocks,
                    hybrid
                )
            )
            : (Var?)null;
        Var z =
            m
            + (
                fished is Var rates
                    ? RowMultiples(Groups.Count, rates.Row(0), schedules.Selectivity, fishing)
                    : 0 * ones
            );
        Var midSurvival = Exp(-0.5 * z),
            survival = Square(midSurvival),
            midBiomass = biomass * midSurvival;

        Var survivors = RowProducts(biology.Rows, numbers, survival, surviving);
        Var next = RowProducts(biology.Rows, cohorts.Age(survivors, 0), moves, moving);
        return new(this, schedules.Selectivity, (z, midSurvival, survival), midBiomass)
        {
            SpawningBiomass = spawning,
            Recruits = recruits,
            Numbers = numbers,
            F = fished?.Row(0) ?? 0,
            Catch = fished?.Row(1) ?? 0,
            Survivors = survivors,
            Next = next,
        };
    }
}

/// <summary>One recorded year, and what fleets would observe in it. Mortality and mid-year biomass are by group and age.</summary>
internal sealed class SpatialYear(
    SpatialDynamics dynamics,
    Var selectivity,
    (Var Z, Var ToMidYear, Var ToEnd) mortality,
    Var midBiomass
)
{
    private Var? inGroups,
        midNumbers,
        meanNumbers;

    /// <summary>By area.</summary>
    public required Var SpawningBiomass { get; init; }

    /// <summary>By stock.</summary>
    public required Var Recruits { get; init; }

    /// <summary>After the recruits have arrived.</summary>
    public required Var Numbers { get; init; }

    /// <summary>By fishery, as is the catch.</summary>
    public required Var F { get; init; }

    public required Var Catch { get; init; }

    /// <summary>Before they age and move.</summary>
    public required Var Survivors { get; init; }

    /// <summary>After they have, and before the next recruits.</summary>
    public required Var Next { get; init; }

    /// <summary>What each of some fleets selects at mid-year.</summary>
    public Var IndexBiomass(IReadOnlyList<int> fleets) =>
        dynamics.SumOverAges(dynamics.Groups.Selected(midBiomass, selectivity, fleets));

    /// <summary>Numbers by true age, on any scale: a fishery samples all year, and any other fleet at mid-year.</summary>
    public Var AgesSampled(int fleet, bool isFishery)
    {
        Var numbers = inGroups ??= dynamics.InGroups(Numbers);
        Var present = isFishery
            ? meanNumbers ??= Cohorts.MeanNumbers(numbers, numbers * mortality.ToEnd, mortality.Z)
            : midNumbers ??= numbers * mortality.ToMidYear;
        return dynamics.Groups.Selected(present, selectivity, fleet);
    }
}
