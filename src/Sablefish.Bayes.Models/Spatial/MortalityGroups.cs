using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// Rows of the population that die at the same rates and meet the same selectivities, such as both sexes of an area whose curves
/// are all by age. Mortality and catches are computed once for each group. A slot is a row of the table of selectivity.
/// </summary>
internal sealed class MortalityGroups
{
    private readonly IReadOnlyList<SpatialFleet> fleets;
    private readonly int[] groupOfRow;

    /// <param name="layout">The model.</param>
    /// <param name="merged">False gives each row a group of its own, for tables that the caller supplies.</param>
    public MortalityGroups(SpatialLayout layout, bool merged)
    {
        SpatialData data = layout.Data;
        fleets = data.Fleets;
        (string Fleets, int Stock, int Sex, double M) Kind(int row)
        {
            int area = SpatialBiology.AreaOf(row),
                stock = data.Areas[area].Stock;
            int[] present = [.. Enumerable.Range(0, fleets.Count).Where(fleet => Covers(fleet, row))];
            bool byLength = present.Any(fleet => data.Curves[fleets[fleet].Curve].IsByLength);
            return (
                string.Join(' ', present),
                byLength || !layout.Declared.MortalityIsAsInput ? stock : -1,
                byLength ? (int)SpatialBiology.SexOf(row) : -1,
                layout.M[stock]
            );
        }

        int[][] members =
        [
            .. Enumerable
                .Range(0, layout.Biology.Rows)
                .GroupBy(row => (Kind(row), merged ? 0 : row), (_, rows) => rows.ToArray()),
        ];
        FirstRows = [.. members.Select(rows => rows[0])];
        Stocks = [.. FirstRows.Select(row => data.Areas[SpatialBiology.AreaOf(row)].Stock)];
        groupOfRow =
        [
            .. Enumerable
                .Range(0, layout.Biology.Rows)
                .Select(row => Array.FindIndex(members, rows => rows.Contains(row))),
        ];

        // The hybrid method wants a row for every fishery of the block, side by side, whether or not it fishes there.
        int[] BlockOf(int row) =>
            Array.Find(layout.Blocks, block => block.Any(fishery => Covers(fishery, row))) ?? [];
        List<(int Group, int Fleet)> slots =
        [
            .. FirstRows.SelectMany(
                (row, group) =>
                    BlockOf(row)
                        .Union(Enumerable.Range(0, fleets.Count).Where(fleet => Covers(fleet, row)))
                        .Select(fleet => (group, fleet))
            ),
        ];
        Slots = slots;
        Blocks =
        [
            .. layout.Blocks.Select(block => new FishingBlock(
                block,
                [
                    .. slots
                        .Index()
                        .Where(slot => slot.Item.Fleet == block[0])
                        .Select(slot => (slot.Item.Group, slot.Index)),
                ]
            )),
        ];
    }

    public int Count => FirstRows.Length;

    /// <summary>For each group, a row of the population that stands for it.</summary>
    public int[] FirstRows { get; }

    /// <summary>For each group, a stock whose natural mortality it has.</summary>
    public int[] Stocks { get; }

    public IReadOnlyList<(int Group, int Fleet)> Slots { get; }

    public IReadOnlyList<FishingBlock> Blocks { get; }

    public int GroupOf(int row) => groupOfRow[row];

    public bool Covers(int fleet, int row) => fleets[fleet].Areas.Contains(SpatialBiology.AreaOf(row));

    /// <summary>The groups that a fleet meets, with its selectivity's slot for each.</summary>
    public IEnumerable<(int Group, int Slot)> MetBy(int fleet) =>
        Slots
            .Index()
            .Where(slot => slot.Item.Fleet == fleet && Covers(fleet, FirstRows[slot.Item.Group]))
            .Select(slot => (slot.Item.Group, slot.Index));

    /// <summary>A row for each of some fleets: the fish of its groups, times its selectivity.</summary>
    public Var Selected(Var byGroup, Var selectivity, params IReadOnlyList<int> chosen) =>
        RowProducts(
            chosen.Count,
            byGroup,
            selectivity,
            chosen.SelectMany((fleet, i) => MetBy(fleet).Select(met => new RowLink(i, met.Group, met.Slot)))
        );
}
