using Sablefish.Bayes.Autodiff.Fusion;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Replay;

/// <summary>One player's memory, and the binding of a schedule's operations to it.</summary>
internal sealed unsafe class Workspace(Schedule schedule, LaneWidth width)
{
    private readonly AlignedArray<double> memory = new(schedule.Length);

    public double* Start => memory.Pointer;

    public Memory<double> Row(Node node, int row)
    {
        (Buffer value, _, int start) = schedule.Place(node);
        return memory.Memory.Slice(value.Offset + start + row * node.Stride, node.Columns);
    }

    public Operand Find(Node node, bool adds = false)
    {
        (Buffer value, Buffer adjoint, int start) = schedule.Place(node);
        return new(
            new(Start + value.Offset + start, node.Rows, node.Columns, node.Stride),
            new(node.Varies ? Start + adjoint.Offset + start : null, node.Rows, node.Columns, node.Stride),
            adds
        );
    }

    public Operand[] Inputs(Operation operation, Region? region) =>
        [
            .. operation.Inputs.Select(
                (input, i) => Find(input, region?.Additions.Contains((operation, i)) == true)
            ),
        ];

    public Step Bind(Operation operation, Region? region) =>
        width switch
        {
            LaneWidth.Eight => operation.Bind<Lanes512>(Find(operation), Inputs(operation, region)),
            LaneWidth.Four => operation.Bind<Lanes256>(Find(operation), Inputs(operation, region)),
            _ => operation.Bind<Lanes128>(Find(operation), Inputs(operation, region)),
        };

    /// <summary>The two passes, with compiled steps for the regions that have them.</summary>
    public (Step[] Forward, Step[] Reverse) Steps(FusedRegion?[]? fused)
    {
        List<Step> forward = [],
            backward = [];
        AlignedArray<double> scratch = new(fused?.Max(region => region?.ScratchLength) ?? 0);
        foreach ((int i, Region region) in schedule.Regions.Index())
        {
            Step[] steps = fused?[i] is FusedRegion compiled
                ? [compiled.Bind(Start, scratch)]
                : [.. region.Operations.Select(operation => Bind(operation, region))];
            forward.AddRange(steps);
            backward.AddRange(steps);
            backward.AddRange(
                region
                    .Clears.Where(clear => fused?[i] is null || !FusedRegion.Includes(region, clear.Length))
                    .Select(clear => new Clear(Start + clear.Adjoint.Offset + clear.Start, clear.Length))
            );
        }

        return ([.. forward], [.. Enumerable.Reverse(backward)]);
    }

    private sealed class Clear(double* adjoint, int length) : Step
    {
        public override void Forward() { }

        public override void Reverse() => new Span<double>(adjoint, length).Clear();
    }
}
