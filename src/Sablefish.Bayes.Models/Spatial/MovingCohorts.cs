using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// The equilibrium with movement: where one unit of each stock's yearly recruits is found at each age, under constant mortality.
/// It is exact, since the plus group is a linear system. Each column is a trial with mortality of its own.
/// </summary>
internal sealed class MovingCohorts
{
    private readonly SpatialBiology biology;
    private readonly int origins;

    /// <param name="layout">The model.</param>
    /// <param name="survival">Over one year, with a row for each age and group, the groups of one age being together.</param>
    public MovingCohorts(SpatialLayout layout, Var survival)
    {
        (biology, origins) = (layout.Biology, layout.Stocks.Length);
        (MortalityGroups groups, int count) = (layout.Groups, biology.Rows * origins);
        (int Row, int Origin)[] all = [.. Enumerable.Range(0, count).Select(i => (i / origins, i % origins))];
        RowLink[] surviving = [.. all.Select((each, i) => new RowLink(i, i, groups.GroupOf(each.Row)))];
        RowLink[] moving =
        [
            .. from each in all
            let area = SpatialBiology.AreaOf(each.Row)
            from to in Enumerable.Range(0, biology.Areas)
            where biology.Movement[area, to] > 0
            let arrival = SpatialBiology.Row(to, SpatialBiology.SexOf(each.Row))
            select new RowLink(
                Place(0, arrival, each.Origin),
                area * biology.Areas + to,
                Place(0, each.Row, each.Origin)
            ),
        ];

        Var movement = biology.Movement;
        List<Var> byAge =
        [
            Matrices.Of(count, survival.Columns, (i, _) =>
                layout.Data.Areas[SpatialBiology.AreaOf(all[i].Row)] is var area
                && area.Stock == all[i].Origin
                    ? 0.5 * area.RecruitShare
                    : 0
            ),
        ];
        for (int age = 1; age < biology.Ages; age++)
        {
            Var survivors = RowProducts(
                count,
                byAge[^1],
                survival.RowRange((age - 1) * groups.Count, groups.Count),
                surviving
            );
            byAge.Add(
                age < layout.Settings.FirstMovingAge
                    ? survivors
                    : RowMultiples(count, movement, survivors, moving)
            );
        }

        byAge[^1] = PlusGroup(byAge[^1], row =>
            survival.Row((biology.Ages - 1) * groups.Count + groups.GroupOf(row))
        );
        Numbers = Stack(byAge);
    }

    /// <summary>Its rows are those of <see cref="Place"/>.</summary>
    public Var Numbers { get; }

    /// <summary>For the fish of an age, in a row of the population, that recruited to a stock.</summary>
    public int Place(int age, int row, int origin) => (age * biology.Rows + row) * origins + origin;

    // n = arrivals + n D X, for each sex.
    private Var PlusGroup(Var arrivals, Func<int, Var> survivalOfRow)
    {
        int[] areas = [.. Enumerable.Range(0, biology.Areas)];
        Var[][] bySex =
        [
            .. SpatialBiology.BothSexes.Select(sex =>
            {
                var system = new Var[areas.Length, areas.Length];
                foreach (int from in areas)
                {
                    Var survival = survivalOfRow(SpatialBiology.Row(from, sex));
                    foreach (int to in areas)
                        system[to, from] =
                            (from == to ? 1 : 0) - biology.Moves(from, to, biology.Ages - 1) * survival;
                }

                return LinearSystem.Solve(
                    system,
                    [
                        .. areas.Select(area =>
                            arrivals.RowRange(Place(0, SpatialBiology.Row(area, sex), 0), origins)
                        ),
                    ]
                );
            }),
        ];
        return Stack(
            Enumerable
                .Range(0, biology.Rows)
                .Select(row => bySex[(int)SpatialBiology.SexOf(row)][SpatialBiology.AreaOf(row)])
        );
    }
}
