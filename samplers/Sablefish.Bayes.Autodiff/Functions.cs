using Sablefish.Bayes.Autodiff.Operations;

namespace Sablefish.Bayes.Autodiff;

/// <summary>Functions of recorded arrays, meant for <c>using static</c>. Outside its domain a function gives NaN.</summary>
public static class Functions
{
    /// <summary>e to the power of each element: 0 below -708, and infinite above 709.</summary>
    public static Var Exp(Var x) =>
        x.Node is Unary<Affine> { Rule.Offset: 0 } scaled
            ? new(new Unary<Exponential>(scaled.Inputs[0], new(scaled.Rule.Scale)))
            : new(new Unary<Exponential>(x.Node, new(1)));

    /// <summary>The natural logarithm of each element. A subnormal number counts as 0.</summary>
    public static Var Log(Var x) => new(new Unary<Logarithm>(x.Node));

    /// <summary>The square root of each element.</summary>
    public static Var Sqrt(Var x) => new(new Unary<SquareRoot>(x.Node));

    /// <summary>The square of each element.</summary>
    public static Var Square(Var x) => new(new Unary<Squaring>(x.Node));

    /// <summary>1 / (1 + exp(-x)) of each element.</summary>
    public static Var Logistic(Var x) => new(new Unary<InverseLogit>(x.Node));

    /// <summary>The logarithm of the gamma function of each positive element.</summary>
    public static Var LogGamma(Var x) => new(new Unary<LogarithmOfGamma>(x.Node));

    /// <summary>The smaller of each pair of elements.</summary>
    public static Var Min(Var a, Var b) => a.With<Minimum>(b);

    /// <summary>The larger of each pair of elements.</summary>
    public static Var Max(Var a, Var b) => -Min(-a, -b);

    /// <summary>Chooses element by element. Both sides are computed, and both need finite derivatives.</summary>
    public static Var Select(Var condition, Var whenPositive, Var otherwise) =>
        condition.With<WherePositive>(whenPositive) + condition.With<WhereNotPositive>(otherwise);

    /// <summary>The sum of all elements.</summary>
    public static Var Sum(Var x)
    {
        Var columnSums = x.Rows == 1 ? x : Multiply(Ones(x.Rows), x);
        return x.Columns == 1 ? columnSums : Dot(columnSums, Ones(x.Columns));
    }

    /// <summary>The sum of the squares of all elements.</summary>
    public static Var SumOfSquares(Var x) => new(new SquaredNorm(x.Node));

    /// <summary>The dot product of two vectors. For matrices, that of each row of a with each row of b: a bᵀ.</summary>
    public static Var Dot(Var a, Var b) =>
        a.Columns == b.Columns ? new(new RowDots(a.Node, b.Node)) : throw Mismatch(a, b);

    /// <summary>The matrix product a b.</summary>
    public static Var Multiply(Var a, Var b) =>
        a.Columns != b.Rows ? throw Mismatch(a, b)
        : b.Node is Constant constant ? new(new BandedProduct(a.Node, constant))
        : new(new Product(a.Node, b.Node));

    /// <summary>Puts arrays of equal width one above another.</summary>
    public static Var Stack(params IEnumerable<Var> parts)
    {
        Var[] all = [.. parts];
        if (all.Length == 0)
            throw new ArgumentException("There is nothing to stack.", nameof(parts));
        foreach (Var part in all.Where(part => part.Columns != all[0].Columns))
            throw Mismatch(all[0], part);
        return all.Length == 1 ? all[0] : new(new RowStack([.. all.Select(part => part.Node)]));
    }

    /// <summary>The sum of each row, as a column.</summary>
    internal static Var RowSums(Var x) => Dot(x, Ones(x.Columns));

    /// <summary>The sum of several scalars, or 0 for none.</summary>
    internal static Var Total(params IEnumerable<Var> terms) =>
        terms.Where(term => term.Node is not Constant { Values: [0] }).ToArray() is [_, ..] all
            ? Sum(Stack(all))
            : 0;

    /// <summary>See <see cref="SegmentShift"/>.</summary>
    internal static Var ShiftSegments(Var x, int segment, Var entering) =>
        segment > 1 && x.Columns % segment == 0 && entering.Length == 1
            ? new(new SegmentShift(x.Node, entering.Node, segment))
            : throw Mismatch(x, entering);

    /// <summary>A matrix whose rows are sums of products, element by element, of a row of each array.</summary>
    internal static Var RowProducts(int rows, Var left, Var right, IEnumerable<RowLink> links) =>
        new(new LinkedProducts(left.Node, right.Node, rows, [.. links], scalars: false));

    /// <summary>A matrix whose rows are sums of multiples of rows. Each link names its coefficient by its place, counting row by row.</summary>
    internal static Var RowMultiples(int rows, Var coefficients, Var right, IEnumerable<RowLink> links) =>
        new(new LinkedProducts(coefficients.Node, right.Node, rows, [.. links], scalars: true));

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    private static ArgumentException Mismatch(Var a, Var b) =>
        new($"Arrays of {a.Node.Shape} and {b.Node.Shape} do not match.");
}
