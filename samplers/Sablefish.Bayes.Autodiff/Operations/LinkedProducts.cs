using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Operations;

/// <summary>One term of a result's row: a row of the left array, or one of its elements, times a row of the right.</summary>
internal readonly record struct RowLink(int Result, int Left, int Right);

/// <summary>
/// Each row of the result is a sum of products that a list names. It serves sparse matrices, and rows that several others share,
/// with no copies and no work on zeros.
/// </summary>
internal sealed class LinkedProducts : Operation
{
    private readonly bool scalars;
    private readonly Plan forward,
        toRight;
    private readonly Plan? toLeft;
    private readonly Term[] toScalars = [];

    /// <param name="left">The first factors.</param>
    /// <param name="right">The second factors.</param>
    /// <param name="rows">Of the result. A row with no link is 0.</param>
    /// <param name="links">The terms.</param>
    /// <param name="scalars">Whether a link names an element of the left array, counting row by row, and not a row.</param>
    public LinkedProducts(Node left, Node right, int rows, RowLink[] links, bool scalars)
        : base(rows, right.Columns, left, right)
    {
        if (!scalars && left.Columns != right.Columns)
            throw new ArgumentException($"Arrays of {left.Shape} and {right.Shape} do not match.");
        int lefts = scalars ? left.Rows * left.Columns : left.Rows;
        if (
            links.Any(link =>
                (uint)link.Result >= rows || (uint)link.Left >= lefts || (uint)link.Right >= right.Rows
            )
        )
            throw new ArgumentOutOfRangeException(
                nameof(links),
                $"A link lies outside arrays of {left.Shape}, {right.Shape} and {Shape}."
            );

        int Left(RowLink link) =>
            scalars ? link.Left / left.Columns * left.Stride + link.Left % left.Columns : link.Left * Stride;
        this.scalars = scalars;
        forward = new(
            rows,
            Stride,
            links.Select(link => new Term(link.Result * Stride, Left(link), link.Right * Stride))
        );
        toRight = new(
            right.Rows,
            Stride,
            links.Select(link => new Term(link.Right * Stride, Left(link), link.Result * Stride))
        );
        IEnumerable<Term> leftTerms = links.Select(link => new Term(
            Left(link),
            link.Right * Stride,
            link.Result * Stride
        ));
        if (scalars)
            toScalars = [.. leftTerms];
        else
            toLeft = new(left.Rows, Stride, leftTerms);
    }

    private interface IFactor
    {
        static abstract bool IsScalar { get; }
    }

    public override int? WorkPerRow => null;

    public override bool ReverseReads(int input) => Inputs[1 - input].Varies;

    public override bool CanOverwrite(int input) => input == 1 || !scalars;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        scalars
            ? new Bound<TV, Scalar>(this, inputs[0], inputs[1], result)
            : new Bound<TV, WholeRow>(this, inputs[0], inputs[1], result);

    /// <summary>Offsets, in doubles, of where a product goes and of its two factors.</summary>
    private readonly record struct Term(int To, int A, int B);

    private readonly struct Scalar : IFactor
    {
        public static bool IsScalar => true;
    }

    private readonly struct WholeRow : IFactor
    {
        public static bool IsScalar => false;
    }

    /// <summary>Terms sorted by the row that they are added to, so that each row is written once.</summary>
    private sealed class Plan
    {
        public Plan(int rows, int stride, IEnumerable<Term> terms)
        {
            Terms = [.. terms.OrderBy(term => term.To)];
            Ends =
            [
                .. Enumerable
                    .Range(1, Terms.Length)
                    .Where(end => end == Terms.Length || Terms[end].To != Terms[end - 1].To),
            ];
            Empty =
            [
                .. Enumerable
                    .Range(0, rows)
                    .Select(row => row * stride)
                    .Except(Terms.Select(term => term.To)),
            ];
        }

        public Term[] Terms { get; }

        /// <summary>For each row that has terms, one past its last.</summary>
        public int[] Ends { get; }

        public int[] Empty { get; }
    }

    private sealed unsafe class Bound<TV, TLeft>(
        LinkedProducts products,
        Operand left,
        Operand right,
        Operand result
    ) : Step
        where TV : struct, ILanes<TV>
        where TLeft : struct, IFactor
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward() =>
            Run(products.forward, left.Value.Data, right.Value.Data, result.Value.Data, add: false);

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            double* dy = result.Adjoint.Data;
            if (right.HasAdjoint)
                Run(products.toRight, left.Value.Data, dy, right.Adjoint.Data, right.Adds);
            if (!left.HasAdjoint)
                return;
            if (!TLeft.IsScalar)
                Run(products.toLeft!, right.Value.Data, dy, left.Adjoint.Data, left.Adds);
            int columns = result.Value.Columns;
            foreach (Term term in products.toScalars)
            {
                TV sum = default;
                for (int j = 0; j < columns; j += TV.Count)
                    sum +=
                        (TV.Load(right.Value.Data + term.A + j) * TV.Load(dy + term.B + j))
                        & TV.FirstLanes(columns - j);
                LaneMath.DepositOne(TV.Sum(sum), left.Adjoint.Data + term.To, add: true);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static TV Read(double* factor, nint column) =>
            TLeft.IsScalar ? TV.Spread(factor) : TV.Load(factor + column);

        [MethodImpl(AggressiveOptimization)]
        private void Run(Plan plan, double* a, double* b, double* destination, bool add)
        {
            nint columns = result.Value.Columns,
                one = TV.Count,
                two = 2 * TV.Count;
            fixed (Term* terms = plan.Terms)
            {
                Term* first = terms;
                foreach (int count in plan.Ends)
                {
                    Term* end = terms + count;
                    double* y = destination + first->To;
                    nint j = 0;
                    // Three sums at once, so that none waits for its last addition.
                    for (; j + two < columns; j += one + two)
                    {
                        TV s0 = default,
                            s1 = default,
                            s2 = default;
                        if (add)
                            (s0, s1, s2) = (TV.Load(y + j), TV.Load(y + j + one), TV.Load(y + j + two));
                        for (Term* term = first; term < end; term++)
                        {
                            double* x = a + term->A,
                                z = b + term->B + j;
                            s0 = TV.MultiplyAdd(Read(x, j), TV.Load(z), s0);
                            s1 = TV.MultiplyAdd(Read(x, j + one), TV.Load(z + one), s1);
                            s2 = TV.MultiplyAdd(Read(x, j + two), TV.Load(z + two), s2);
                        }

                        TV.Store(s0, y + j);
                        TV.Store(s1, y + j + one);
                        TV.Store(s2, y + j + two);
                    }

                    for (; j < columns; j += one)
                    {
                        TV sum = add ? TV.Load(y + j) : default;
                        for (Term* term = first; term < end; term++)
                            sum = TV.MultiplyAdd(Read(a + term->A, j), TV.Load(b + term->B + j), sum);
                        TV.Store(sum, y + j);
                    }

                    first = end;
                }
            }

            if (add)
                return;
            foreach (int row in plan.Empty)
            {
                for (nint j = 0; j < columns; j += one)
                    TV.Store(0.0, destination + row + j);
            }
        }
    }
}
