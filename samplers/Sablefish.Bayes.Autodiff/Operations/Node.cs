using Sablefish.Bayes.Autodiff.Replay;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>One recorded array. It holds no values, so any number of tapes and threads can share it.</summary>
internal abstract class Node
{
    private static long recorded;

    protected Node(int rows, int columns, params Node[] inputs)
    {
        if (rows < 1 || columns < 1)
            throw new ArgumentException("An array needs at least one element.");
        (Rows, Columns, Inputs) = (rows, columns, inputs);
        Varies = this is Input || inputs.Any(input => input.Varies);
    }

    public int Rows { get; }

    public int Columns { get; }

    public Node[] Inputs { get; }

    /// <summary>False for what depends on data alone, which is computed once and has no adjoint.</summary>
    public bool Varies { get; }

    /// <summary>Replay keeps the order of recording.</summary>
    public long Order { get; } = Interlocked.Increment(ref recorded);

    public int Stride => Block.Padded(Columns);

    /// <summary>What decides its values, besides its kind, its shape and its first two inputs. Null if it is like no other.</summary>
    public virtual object? Meaning => null;

    public string Shape => $"{Rows} x {Columns}";
}

/// <summary>An array that the caller sets before each replay.</summary>
internal sealed class Input(int rows, int columns) : Node(rows, columns);

/// <summary>Data, row by row.</summary>
internal sealed class Constant(int rows, int columns, double[] values) : Node(rows, columns)
{
    public double[] Values => values;

    public override object Meaning => new Contents<double>(values);
}

/// <summary>Consecutive rows of another array, which share its memory.</summary>
internal sealed class RowView(Node source, int first, int rows) : Node(rows, source.Columns, source)
{
    public int First => first;

    public override object Meaning => first;
}

/// <summary>Arrays one above another. Each is computed straight into its place where it can be.</summary>
internal sealed class RowStack(Node[] parts)
    : Node(parts.Sum(part => part.Rows), parts[0].Columns, [.. parts.Select(Copy)])
{
    private static Node Copy(Node part) => new Unary<Affine>(part, new(1, 0)) { IsCopy = true };
}

/// <summary>An array computed from others, with the rule for its adjoint.</summary>
internal abstract class Operation(int rows, int columns, params Node[] inputs) : Node(rows, columns, inputs)
{
    /// <summary>Memory that the reverse pass does not read is reused.</summary>
    public virtual bool ReverseReads(int input) => false;

    public virtual bool ReverseReadsResult => false;

    /// <summary>Whether the reverse pass can fill the whole of an input's adjoint, which then needs no clearing.</summary>
    public virtual bool CanOverwrite(int input) => true;

    /// <summary>Roughly the vectors that one row of the result takes, or null if the kernel cannot be traced.</summary>
    public virtual int? WorkPerRow => Stride / 8;

    /// <summary>
    /// For an operation that can be done a row at a time, whether each row of the result takes the same row of this input,
    /// as opposed to all of it. Null if it cannot.
    /// </summary>
    public virtual bool? FollowsRows(int input) => null;

    public abstract Step Bind<TV>(Operand result, Operand[] inputs)
        where TV : struct, ILanes<TV>;
}

/// <summary>An operation bound to one player's memory.</summary>
internal abstract class Step
{
    public abstract void Forward();

    public abstract void Reverse();
}

/// <summary>Where an array and its adjoint are, and whether a step adds to that adjoint or is the first to write it.</summary>
internal readonly struct Operand(Block value, Block adjoint, bool adds)
{
    public readonly Block Value = value,
        Adjoint = adjoint;
    public readonly bool Adds = adds;

    public unsafe bool HasAdjoint => Adjoint.Data is not null;

    public Operand Row(int row) => new(Value.Row(row), Adjoint.Row(row), Adds);
}
