using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Replay;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff;

/// <summary>Replays a tape without allocating. Each thread needs its own.</summary>
public sealed unsafe class TapePlayer
{
    private readonly Tape tape;
    private readonly Workspace workspace;
    private readonly Operand argument,
        result;
    private Step[] forward,
        reverse;
    private bool awaitsFusion;

    internal TapePlayer(Tape tape, LaneWidth width)
    {
        (this.tape, workspace) = (tape, new(tape.Schedule, width));
        (argument, result) = (workspace.Find(tape.Inputs[0]), workspace.Find(tape.Outputs[0]));
        foreach (Constant constant in tape.Schedule.Constants)
            Set(new(constant), constant.Values);
        foreach (Operation operation in tape.Schedule.Preparation)
            workspace.Bind(operation, null).Forward();
        bool canFuse = width == Processor.Widest && RuntimeFeature.IsDynamicCodeCompiled;
        awaitsFusion = canFuse && !tape.Fused.IsValueCreated;
        (forward, reverse) = workspace.Steps(canFuse && !awaitsFusion ? tape.Fused.Value : null);
    }

    /// <summary>Returns the function's value at a point, and fills in its gradient.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        int dimension = argument.Value.Columns;
        ArgumentOutOfRangeException.ThrowIfNotEqual(gradient.Length, dimension);
        if (!tape.Schedule.Differentiated)
            throw new InvalidOperationException("This tape has no gradient.");
        double value = Value(point);

        Span<double> adjoint = new(argument.Adjoint.Data, dimension);
        adjoint.Clear();
        if (result.HasAdjoint)
            *result.Adjoint.Data = 1;
        foreach (Step step in reverse)
            step.Reverse();
        adjoint.CopyTo(gradient);
        GC.KeepAlive(workspace);
        return value;
    }

    /// <summary>The function's value alone.</summary>
    internal double Value(ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, argument.Value.Columns);
        point.CopyTo(new(argument.Value.Data, point.Length));
        Forward();
        double value = *result.Value.Data;
        GC.KeepAlive(workspace);
        return value;
    }

    /// <summary>Computes the outputs from the inputs as they were last set.</summary>
    internal void Forward()
    {
        if (awaitsFusion && tape.CountReplay())
            Fuse();
        foreach (Step step in forward)
            step.Forward();
        GC.KeepAlive(workspace);
    }

    /// <summary>Changes to compiled steps. They give the same bits, so when this happens affects the speed alone.</summary>
    internal void Fuse() => ((forward, reverse), awaitsFusion) = (workspace.Steps(tape.Fused.Value), false);

    /// <summary>Sets an input from values given row by row.</summary>
    internal void Set(Var input, ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, input.Length);
        for (int row = 0; row < input.Rows; row++)
            values.Slice(row * input.Columns, input.Columns).CopyTo(Row(input, row).Span);
    }

    /// <summary>One row of an input or an output, in place. Looking it up has a cost: keep it for use in a loop.</summary>
    internal Memory<double> Row(Var array, int row = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)array.Rows);
        return workspace.Row(array.Node, row);
    }

    /// <summary>Every row of these inputs or outputs, in place.</summary>
    internal Memory<double>[] Rows(params IEnumerable<Var> arrays) =>
        [.. arrays.SelectMany(array => Enumerable.Range(0, array.Rows).Select(row => Row(array, row)))];

    /// <summary>Copies an output, row by row.</summary>
    internal double[] Read(Var output)
    {
        double[] values = new double[output.Length];
        for (int row = 0; row < output.Rows; row++)
            Row(output, row).Span.CopyTo(values.AsSpan(row * output.Columns));
        return values;
    }
}
