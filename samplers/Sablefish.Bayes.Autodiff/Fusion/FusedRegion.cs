using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Replay;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Fusion;

/// <summary>
/// A region's two passes as compiled code. They are traced from the operations' own kernels, so no derivative is written
/// twice, and the arithmetic is the same to the last bit.
/// </summary>
internal sealed unsafe class FusedRegion(FusedRegion.Pass forward, FusedRegion.Pass? reverse)
{
    /// <summary>Null for a region that runs alone.</summary>
    public static FusedRegion?[] Compile(Schedule schedule)
    {
        // Only its addresses are used.
        Workspace workspace = new(schedule, Processor.Widest);
        FusedRegion?[] fused =
        [
            .. schedule.Regions.Select(
                (region, i) =>
                    region.Kind == RegionKind.Alone
                        ? null
                        : new FusedRegion(
                            Compile(schedule, workspace, i, backwards: false),
                            schedule.Differentiated ? Compile(schedule, workspace, i, backwards: true) : null
                        )
            ),
        ];
        GC.KeepAlive(workspace);
        return fused;
    }

    /// <summary>Whether the compiled pass does a clearing of this length itself, which usually spares it.</summary>
    public static bool Includes(Region region, int clearing) =>
        region.Kind == RegionKind.Straight && clearing <= 256;

    /// <summary>The doubles in which its passes set values aside.</summary>
    public int ScratchLength => Math.Max(forward.ScratchLength, reverse?.ScratchLength ?? 0);

    public Step Bind(double* memory, AlignedArray<double> scratch) =>
        new Bound(forward, reverse, memory, scratch);

    private static Pass Compile(Schedule schedule, Workspace workspace, int index, bool backwards)
    {
        Region region = schedule.Regions[index];
        Trace first = TraceOf(schedule, workspace, index, backwards, row: 0);
        int[] offsets = [.. first.Offsets];
        int rows = region.Kind == RegionKind.ByRow ? region.Operations[0].Rows : 1;
        int[] next = rows > 1 ? [.. TraceOf(schedule, workspace, index, backwards, row: 1).Offsets] : offsets;
        int[] byRow =
        [
            .. Enumerable.Range(0, rows).SelectMany(row => offsets.Zip(next, (a, b) => a + row * (b - a))),
        ];
        return new(KernelWriter.Compile(first), byRow, offsets.Length);
    }

    private static Trace TraceOf(Schedule schedule, Workspace workspace, int index, bool backwards, int row)
    {
        Region region = schedule.Regions[index];
        int time = backwards ? schedule.ReverseTime(index) : index;
        Trace trace = new((nint)workspace.Start);
        Operand Declared(Node node, Operand operand, bool? followsRows, bool valueUsed)
        {
            if (region.Kind == RegionKind.ByRow && followsRows == true)
                operand = operand.Row(row);
            (Replay.Buffer value, Replay.Buffer adjoint, _) = schedule.Place(node);
            // A value that the reverse pass does not need may by then share its memory with an adjoint.
            if (!backwards || valueUsed || !node.Varies)
                trace.Declare(operand.Value, value.Last > time);
            if (backwards)
                trace.Declare(operand.Adjoint, adjoint.Last > time);
            return operand;
        }

        Step[] steps =
        [
            .. region.Operations.Select(operation =>
                operation.Bind<Traced>(
                    Declared(operation, workspace.Find(operation), true, operation.ReverseReadsResult),
                    [
                        .. workspace
                            .Inputs(operation, region)
                            .Select(
                                (input, i) =>
                                    Declared(
                                        operation.Inputs[i],
                                        input,
                                        operation.FollowsRows(i),
                                        operation.ReverseReads(i)
                                    )
                            ),
                    ]
                )
            ),
        ];
        Traced.Into(trace, () =>
        {
            foreach (
                (Replay.Buffer adjoint, int start, int length) in region.Clears.Where(clear =>
                    backwards && Includes(region, clear.Length)
                )
            )
            {
                for (int i = 0; i < length; i += Traced.Count)
                    Traced.Store(0.0, workspace.Start + adjoint.Offset + start + i);
            }

            for (int i = 0; i < steps.Length; i++)
            {
                if (backwards)
                    steps[^(i + 1)].Reverse();
                else
                    steps[i].Forward();
            }
        });
        return trace;
    }

    /// <summary>A kernel, and the offsets of its arrays for each of its calls in turn.</summary>
    internal sealed class Pass(Kernel kernel, int[] offsets, int arrays)
    {
        public int ScratchLength => kernel.ScratchLength;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(double* memory, double* scratch)
        {
            KernelMethod method = kernel.Method;
            long* constants = kernel.Constants.Pointer;
            fixed (int* first = offsets)
            {
                for (int i = 0; i < offsets.Length; i += arrays)
                    method(memory, first + i, constants, scratch);
            }
        }
    }

    private sealed class Bound(Pass forward, Pass? reverse, double* memory, AlignedArray<double> scratch)
        : Step
    {
        public override void Forward() => forward.Run(memory, scratch.Pointer);

        public override void Reverse() => reverse?.Run(memory, scratch.Pointer);
    }
}
