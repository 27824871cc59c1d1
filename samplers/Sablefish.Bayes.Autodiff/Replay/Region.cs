using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Autodiff.Replay;

internal enum RegionKind
{
    /// <summary>One operation that is large or cannot be traced, and always runs its own kernel.</summary>
    Alone,

    /// <summary>Small operations, such as one pass of a loop over years, that can be fused into straight-line code.</summary>
    Straight,

    /// <summary>Operations on matrices of one height, which can be fused and done a row at a time.</summary>
    ByRow,
}

/// <summary>Consecutive operations that count as one moment when memory is planned, so that they can later run interleaved.</summary>
internal sealed class Region(RegionKind kind)
{
    // In vectors of work. Longer code takes the compiler more time than it saves.
    private const int SmallOperation = 80,
        LongestRegion = 300;

    // Taller matrices are done by row, so that the code does not grow with them.
    private const int ShortMatrix = 5;

    private readonly HashSet<(Type, int, int, int)> shapes = [];
    private int work;

    public RegionKind Kind => kind;

    public List<Operation> Operations { get; } = [];

    /// <summary>The inputs, by operation and place, whose adjoints are added to. The others are overwritten.</summary>
    public HashSet<(Operation, int)> Additions { get; } = [];

    /// <summary>Stretches of adjoints to set to zero before the region's reverse pass.</summary>
    public List<(Buffer Adjoint, int Start, int Length)> Clears { get; } = [];

    /// <param name="operations">In the order of replay.</param>
    /// <param name="host">The array whose memory holds a node.</param>
    public static List<Region> Divide(IEnumerable<Operation> operations, Func<Node, Node> host)
    {
        List<Region> regions = [];
        foreach (Operation operation in operations)
        {
            RegionKind kind = KindOf(operation, host);
            if (regions is not [.., Region last] || last.Kind != kind || !last.Admits(operation, host))
                regions.Add(last = new(kind));
            last.Operations.Add(operation);
            last.shapes.Add(ShapeOf(operation));
            last.work += Work(operation, kind);
        }

        return regions;
    }

    private static RegionKind KindOf(Operation operation, Func<Node, Node> host) =>
        operation.Rows <= ShortMatrix && operation.Rows * operation.WorkPerRow <= SmallOperation
            ? RegionKind.Straight
        : operation.WorkPerRow <= SmallOperation
        && operation.FollowsRows(0) is not null
        && operation.Inputs.Append(operation).DistinctBy(host).Count() == operation.Inputs.Length + 1
            ? RegionKind.ByRow
        : RegionKind.Alone;

    private static int Work(Operation operation, RegionKind kind) =>
        (kind == RegionKind.ByRow ? 1 : operation.Rows) * operation.WorkPerRow.GetValueOrDefault();

    private static (Type, int, int, int) ShapeOf(Operation operation) =>
        (operation.GetType(), operation.Rows, operation.Columns, operation.Inputs[0].Columns);

    private static IEnumerable<(Node Node, bool ByRow)> Uses(Operation operation) =>
        operation
            .Inputs.Select((input, i) => (input, operation.FollowsRows(i) == true))
            .Append((operation, true))
            .Where(use => use.Item1.Varies);

    private bool Admits(Operation next, Func<Node, Node> host) =>
        work + Work(next, kind) <= LongestRegion
        && kind switch
        {
            // A wide operation that comes round again marks the next pass of a loop. Passes cut alike share one compiled kernel.
            RegionKind.Straight => next.Columns <= 8 || !shapes.Contains(ShapeOf(next)),

            // A row must wait on no other row: arrays that share memory must be one array, and be used row by row.
            RegionKind.ByRow => next.Rows == Operations[0].Rows
                && Uses(next)
                    .All(use =>
                        Operations
                            .SelectMany(Uses)
                            .All(earlier =>
                                host(earlier.Node) != host(use.Node) || (earlier == use && use.ByRow)
                            )
                    ),
            _ => false,
        };
}
