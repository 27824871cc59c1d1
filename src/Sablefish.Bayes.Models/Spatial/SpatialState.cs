using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.States;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The state of the spatial model, in the tables and units of <see cref="AgeStructuredState"/>, with a column of areas.</summary>
internal sealed class SpatialState(SpatialLayout layout, SpatialObjective objective)
{
    private const double MillionsInAThousand = 1e-3;

    private readonly SpatialHistory history = objective.History;
    private readonly SpatialBiology biology = layout.Biology;
    private readonly int[] years = [.. Enumerable.Range(layout.FirstYear, layout.Years)];
    private readonly int[] rows = [.. Enumerable.Range(0, layout.Biology.Rows)];

    private IEnumerable<int> Periods => years.Select(biology.PeriodStart).Distinct();

    public IReadOnlyList<StateTable> Tables() => [Years(), Numbers(), Fishing(), Biology(), Selectivity()];

    private StateTable Years()
    {
        IReadOnlyList<Area> areas = layout.Data.Areas;
        Var isOfArea = Matrices.Of(biology.Areas, biology.Rows, (area, row) =>
            SpatialBiology.AreaOf(row) == area ? 1 : 0
        );
        Var Total(SpatialYear year, int t) =>
            Multiply(isOfArea, RowSums(year.Numbers * ByRow(biology.Sizes(years[t]).Weight)));
        return new StateTable("years", objective)
            .Key("year", years.SelectMany(year => areas.Select(_ => year)))
            .Key("area", years.SelectMany(_ => areas.Select(area => area.Name)))
            .Value("spawning_biomass_t", history.Years.Select(year => year.SpawningBiomass))
            .Value("total_biomass_t", history.Years.Select(Total));
    }

    private StateTable Numbers()
    {
        (int Year, int Row)[] blocks =
        [
            .. from year in years.Append(layout.LastYear + 1) from row in rows select (year, row),
        ];
        Var numbers = Stack([.. history.Years.Select(year => year.Numbers), history.Years[^1].Next]);
        return ByCell(new("numbers", objective), "year", blocks)
            .Value("numbers_millions", MillionsInAThousand * numbers);
    }

    private StateTable Fishing()
    {
        string[] fisheries = [.. layout.Data.Fleets.Take(layout.Data.Fisheries).Select(fleet => fleet.Name)];
        return new StateTable("fishing", objective)
            .Key("year", years.SelectMany(year => fisheries.Select(_ => year)))
            .Key("fleet", years.SelectMany(_ => fisheries))
            .Value("F", history.Years.Select(year => year.F))
            .Value("dead_catch_t", history.Years.Select(year => year.Catch));
    }

    private StateTable Biology()
    {
        (int Year, int Row)[] blocks = [.. from year in Periods from row in rows select (year, row)];
        Var m = history.M.Arrange(biology.Rows, biology.Ages, (row, _) => AreaOf(row).Stock);
        IEnumerable<Var> Sizes(Func<SizeTables, double[]> table) =>
            Periods.Select(year => ByRow(table(biology.Sizes(year))));
        return ByCell(new("biology", objective), "from_year", blocks)
            .Value("M", Periods.Select(_ => m))
            .Value("weight_kg", Sizes(sizes => sizes.Weight))
            .Value("mid_year_weight_kg", Sizes(sizes => sizes.MidWeight))
            .Value("fecundity_kg", Periods.Select(year => history.Schedules(year).SpawningWeight))
            .Value("maturity", Sizes(_ => biology.Maturity))
            .Value("length_cm", Sizes(sizes => sizes.Length));
    }

    private StateTable Selectivity()
    {
        (string Fleet, int Year, int Row, int Slot)[] blocks =
        [
            .. from fleet in layout.Data.Fleets.Index()
            from year in Periods
            from row in rows
            from met in layout.Groups.MetBy(fleet.Index)
            where met.Group == layout.Groups.GroupOf(row)
            select (fleet.Item.Name, year, row, met.Slot),
        ];
        StateTable table = new StateTable("selectivity", objective).Key(
            "fleet",
            EachAge(blocks.Select(block => block.Fleet))
        );
        return ByCell(table, "from_year", [.. blocks.Select(block => (block.Year, block.Row))])
            .Value(
                "selectivity",
                blocks.Select(block => history.Schedules(block.Year).Selectivity.Row(block.Slot))
            );
    }

    private Area AreaOf(int row) => layout.Data.Areas[SpatialBiology.AreaOf(row)];

    private Var ByRow(double[] cells) =>
        Matrices.Of(biology.Rows, biology.Ages, (row, age) => cells[row * biology.Ages + age]);

    private IEnumerable<T> EachAge<T>(IEnumerable<T> blocks) =>
        blocks.SelectMany(block => Enumerable.Repeat(block, biology.Ages));

    private StateTable ByCell(StateTable table, string yearColumn, (int Year, int Row)[] blocks) =>
        table
            .Key(yearColumn, EachAge(blocks.Select(block => block.Year)))
            .Key("area", EachAge(blocks.Select(block => AreaOf(block.Row).Name)))
            .Key(
                "sex",
                EachAge(
                    blocks.Select(block => SpatialBiology.SexOf(block.Row) == Sex.Female ? "female" : "male")
                )
            )
            .Key("age", blocks.SelectMany(_ => Enumerable.Range(0, biology.Ages)));
}
