using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>
/// Moves each segment of each row along by one place. A scalar enters at the segment's head, and its last element keeps
/// what it had as well as what arrives.
/// </summary>
internal sealed class SegmentShift(Node x, Node entering, int segment)
    : Operation(x.Rows, x.Columns, x, entering, Masks(x.Columns, segment))
{
    // Shared, so that a long loop of shifts keeps one copy in the cache.
    private static readonly ConcurrentDictionary<(int Columns, int Segment), Constant> KnownMasks = new();

    public override bool? FollowsRows(int input) => input == 0;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(inputs[0], inputs[1], inputs[2].Value, result, segment);

    // Two rows: 1 at each segment's head, and 1 at its end.
    private static Constant Masks(int columns, int segment) =>
        KnownMasks.GetOrAdd((columns, segment), _ =>
            new(
                2,
                columns,
                [
                    .. Enumerable
                        .Range(0, 2 * columns)
                        .Select(i => i % segment == (i < columns ? 0 : segment - 1) ? 1.0 : 0),
                ]
            )
        );

    private sealed unsafe class Bound<TV>(
        Operand source,
        Operand entering,
        Block masks,
        Operand result,
        int segment
    ) : Step
        where TV : struct, ILanes<TV>
    {
        // Most vectors hold neither a head nor an end, and only move.
        private readonly bool[] meetsEdge =
        [
            .. Enumerable
                .Range(0, masks.Columns)
                .Chunk(TV.Count)
                .Select(columns =>
                    columns.Any(column => column % segment == 0 || column % segment == segment - 1)
                ),
        ];

        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            double* x = source.Value.Data,
                y = result.Value.Data,
                head = masks.Data,
                end = head + masks.RowStep;
            TV first = TV.Spread(entering.Value.Data);
            for (
                int row = result.Value.Rows;
                row > 0;
                row--, x += result.Value.RowStep, y += result.Value.RowStep
            )
            {
                for (nint i = 0, columns = masks.Columns; i < columns; i += TV.Count)
                {
                    TV arriving = TV.Load(x + i - 1);
                    if (meetsEdge[(nuint)i / (uint)TV.Count])
                    {
                        arriving = TV.IfLess(0.0, TV.Load(head + i), first, arriving);
                        arriving = TV.IfLess(0.0, TV.Load(end + i), arriving + TV.Load(x + i), arriving);
                    }

                    TV.Store(arriving, y + i);
                }
            }
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            double* end = masks.Data + masks.RowStep;
            nint columns = masks.Columns;
            bool adds = source.Adds;
            for (int row = 0; row < result.Value.Rows; row++)
            {
                double* dx = source.Adjoint.Row(row).Data,
                    dy = result.Adjoint.Row(row).Data;
                for (nint i = 0; dx is not null && i < columns; i += TV.Count)
                {
                    TV next = TV.Load(dy + i + 1);
                    if (meetsEdge[(nuint)i / (uint)TV.Count])
                        next = TV.IfLess(0.0, TV.Load(end + i), TV.Load(dy + i), next);
                    LaneMath.Deposit(next, dx + i, adds);
                }

                if (!entering.HasAdjoint)
                    continue;
                TV sum = default;
                for (nint i = 0; i < columns; i += segment)
                    sum += TV.Spread(dy + i);
                LaneMath.Deposit(sum, entering.Adjoint.Data, entering.Adds || row > 0);
            }
        }
    }
}
