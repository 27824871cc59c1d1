using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Autodiff;

/// <summary>
/// A scalar, row vector or matrix in a function being recorded. It has no value yet, so code cannot branch on it: use
/// <see cref="Functions.Select"/>, <see cref="Functions.Min"/> or <see cref="Functions.Max"/>. Arithmetic is element by
/// element, and repeats a single row or column to match the other side.
/// </summary>
public readonly struct Var
{
    private readonly Node? node;

    internal Var(Node node) => this.node = node;

    /// <summary>1 for a scalar or a vector.</summary>
    public int Rows => Node.Rows;

    /// <summary>The length of each row.</summary>
    public int Columns => Node.Columns;

    /// <summary>The number of elements.</summary>
    public int Length => Rows * Columns;

    internal Node Node => node ?? throw new InvalidOperationException("This array was never assigned.");

    /// <summary>One element, counting row by row from 0.</summary>
    public Var this[int index] => Take([index]);

    /// <summary>A vector of consecutive elements, counting row by row.</summary>
    public Var this[Range range]
    {
        get
        {
            (int start, int count) = range.GetOffsetAndLength(Length);
            return Take(Enumerable.Range(start, count));
        }
    }

    /// <summary>A constant scalar.</summary>
    public static implicit operator Var(double value) => new(new Constant(1, 1, [value]));

    /// <summary>A constant vector, copied now.</summary>
    public static implicit operator Var(double[] values) => new(new Constant(1, values.Length, [.. values]));

    /// <summary>A constant matrix, copied now.</summary>
    public static implicit operator Var(double[,] values)
    {
        double[] flat = new double[values.Length];
        Buffer.BlockCopy(values, 0, flat, 0, flat.Length * sizeof(double));
        return new(new Constant(values.GetLength(0), values.GetLength(1), flat));
    }

    /// <summary>Negates each element.</summary>
    public static Var operator -(Var a) => a.Affine(-1, 0);

    /// <summary>Adds element by element.</summary>
    public static Var operator +(Var a, Var b) =>
        b.Scalar is double right ? a.Affine(1, right)
        : a.Scalar is double left ? b.Affine(1, left)
        : a.With<Addition>(b);

    /// <summary>Subtracts element by element.</summary>
    public static Var operator -(Var a, Var b) =>
        b.Scalar is double right ? a.Affine(1, -right)
        : a.Scalar is double left ? b.Affine(-1, left)
        : a.With<Subtraction>(b);

    /// <summary>Multiplies element by element.</summary>
    public static Var operator *(Var a, Var b) =>
        b.Scalar is double right ? a.Affine(right, 0)
        : a.Scalar is double left ? b.Affine(left, 0)
        : a.With<Multiplication>(b);

    /// <summary>Divides element by element.</summary>
    public static Var operator /(Var a, Var b) =>
        b.Scalar is double right ? a.Affine(1 / right, 0) : a.With<Division>(b);

    /// <summary>A vector of the elements at these places, counting row by row from 0.</summary>
    public Var Take(IEnumerable<int> indices) => SumGroups(1, [.. indices.Select(index => (int[])[index])]);

    /// <summary>One row of a matrix.</summary>
    public Var Row(int row) => RowRange(row, 1);

    internal static Var Input(int rows, int columns) => new(new Input(rows, columns));

    internal Var RowRange(int first, int count) =>
        first >= 0 && first + count <= Rows
            ? new(new RowView(Node, first, count))
            : throw new ArgumentOutOfRangeException(
                nameof(first),
                $"An array of {Node.Shape} has no rows {first} to {first + count - 1}."
            );

    /// <summary>A matrix of these rows, which must be in ascending order.</summary>
    internal Var TakeRows(IEnumerable<int> rows)
    {
        Var source = this;
        var runs = rows.Select((row, i) => (Row: row, Run: row - i)).GroupBy(each => each.Run);
        return Functions.Stack(runs.Select(run => source.RowRange(run.First().Row, run.Count())));
    }

    /// <summary>A matrix whose elements, row by row, are sums of groups of this array's. An empty group gives <paramref name="fill"/>.</summary>
    internal Var SumGroups(int rows, IReadOnlyList<int[]> groups, double fill = 0) =>
        new(new GroupSums(Node, rows, groups, fill));

    /// <summary>A matrix whose element (row, column) is this array's at the place that <paramref name="place"/> gives, or 0 for none.</summary>
    internal Var Arrange(int rows, int columns, Func<int, int, int?> place) =>
        SumGroups(
            rows,
            [
                .. Enumerable
                    .Range(0, rows * columns)
                    .Select(i => place(i / columns, i % columns) is int at ? [at] : (int[])[]),
            ]
        );

    internal Var With<TRule>(Var other)
        where TRule : struct, IBinaryRule => new(new Binary<TRule>(Node, other.Node));

    private double? Scalar => Node is Constant { Values: [double value] } ? value : null;

    // A scaling followed by a shift is one step. Nothing else is merged, since that would lose digits in (x - mean) / sd.
    private Var Affine(double scale, double offset) =>
        scale == 1 && offset == 0 ? this
        : Scalar is double value ? scale * value + offset
        : Node is Unary<Affine> { Rule.Offset: 0 } inner
            ? new(new Unary<Affine>(inner.Inputs[0], new(scale * inner.Rule.Scale, offset)))
        : new Var(new Unary<Affine>(Node, new(scale, offset)));
}
