using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Autodiff.Vectors;

/// <summary>
/// A matrix in memory. Rows are padded to whole vectors; the padding holds anything, so whatever sums across a row masks it.
/// </summary>
internal readonly unsafe struct Block(double* data, int rows, int columns, int rowStep, int columnStep = 1)
{
    public readonly double* Data = data;
    public readonly int Rows = rows,
        Columns = columns;
    public readonly nint RowStep = rowStep,
        ColumnStep = columnStep;

    public Block Transposed => new(Data, Columns, Rows, (int)ColumnStep, (int)RowStep);

    public Block Row(int row) =>
        new(Data is null ? null : Data + row * RowStep, 1, Columns, (int)RowStep, (int)ColumnStep);

    /// <summary>At most so many rows and columns, from an element on.</summary>
    public Block Part(int row, int column, int mostRows, int mostColumns) =>
        new(
            Data + row * RowStep + column * ColumnStep,
            Math.Min(mostRows, Rows - row),
            Math.Min(mostColumns, Columns - column),
            (int)RowStep,
            (int)ColumnStep
        );

    /// <summary>From the first element to the last, padding included.</summary>
    public nint Extent => (Rows - 1) * RowStep + Columns;

    public static int Padded(int columns) => (columns + 7) & ~7;
}

/// <summary>
/// The two matrix products that all others, and all their adjoints, reduce to. Every variant adds its terms in the same
/// order, so a product taken row by row gives the same bits as one taken whole.
/// </summary>
internal static unsafe class Products
{
    /// <summary>result = a b. Only <paramref name="a"/> may be a transposed view.</summary>
    /// <param name="a">The left factor.</param>
    /// <param name="b">The right factor.</param>
    /// <param name="result">Where the product goes.</param>
    /// <param name="add">Whether to add to the result.</param>
    [MethodImpl(AggressiveInlining)]
    public static void Combine<TV>(in Block a, in Block b, in Block result, bool add)
        where TV : struct, ILanes<TV>
    {
        if (a.Columns == 1)
            CombineFew<TV, One>(a, b, result, add);
        else if (a.Columns == 2)
            CombineFew<TV, Two>(a, b, result, add);
        else if (a.Columns == 3)
            CombineFew<TV, Three>(a, b, result, add);
        else
            CombineBand<TV>(a, b, result, add, null);
    }

    /// <summary>
    /// As <see cref="Combine"/>. For each eight columns of b, the band holds the first of its rows that is not zero there, and
    /// one past the last.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void CombineBand<TV>(in Block a, in Block b, in Block result, bool add, int[]? band)
        where TV : struct, ILanes<TV>
    {
        for (int i = 0; i < a.Rows; i += Six.Value)
        {
            int left = a.Rows - i;
            if (left == 1)
                CombineOne<TV>(a.Row(i), b, result.Row(i), add, band);
            else if (left == 2)
                CombineTile<TV, Two>(a.Row(i), b, result.Row(i), add, band);
            else if (left == 3)
                CombineTile<TV, Three>(a.Row(i), b, result.Row(i), add, band);
            else if (left == 4)
                CombineTile<TV, Four>(a.Row(i), b, result.Row(i), add, band);
            else if (left == 5)
                CombineTile<TV, Five>(a.Row(i), b, result.Row(i), add, band);
            else
                CombineTile<TV, Six>(a.Row(i), b, result.Row(i), add, band);
        }
    }

    /// <summary>result = a bᵀ: each row of a against each row of b. Only the result may be a transposed view.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Dots<TV>(in Block a, in Block b, in Block result, bool add)
        where TV : struct, ILanes<TV>
    {
        if (a.Rows == 1 && b.Rows == 1)
            Dot<TV>(a, b, result.Data, add);
        else if (b.Rows < 3 && a.Rows > b.Rows)
            DotsByFours<TV>(b, a, result.Transposed, add);
        else
            DotsByFours<TV>(a, b, result, add);
    }

    /// <summary>
    /// Some rows from the given ones on, two vectors at a time. Twelve sums fill the registers, none waits for its last addition, and
    /// each number that is read serves two or more.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CombineTile<TV, TRows>(in Block a, in Block b, in Block result, bool add, int[]? band)
        where TV : struct, ILanes<TV>
        where TRows : struct, ICount
    {
        nint down = a.RowStep,
            along = a.ColumnStep,
            bStep = b.RowStep,
            yStep = result.RowStep;
        int last = (b.Columns - 1) & -TV.Count;
        for (int j = 0; j <= last; j += 2 * TV.Count)
        {
            // Past the last vector, repeat it.
            nint next = j < last ? TV.Count : 0;
            (int from, int to) = Terms(band, j, j + (int)next, a.Columns);
            double* upper = a.Data + from * along,
                lower = upper + 3 * down,
                row = b.Data + from * bStep + j,
                y = result.Data + j;
            Sums<TV> s0 = new(y, next, add),
                s1 = new(y + yStep, next, add),
                s2 = new(y + 2 * yStep, next, add && TRows.Value > 2),
                s3 = new(y + 3 * yStep, next, add && TRows.Value > 3),
                s4 = new(y + 4 * yStep, next, add && TRows.Value > 4),
                s5 = new(y + 5 * yStep, next, add && TRows.Value > 5);
            for (int left = to - from; left > 0; left--, upper += along, lower += along, row += bStep)
            {
                TV first = TV.Load(row),
                    second = TV.Load(row + next);
                s0.Add(upper, first, second);
                s1.Add(upper + down, first, second);
                if (TRows.Value > 2)
                    s2.Add(upper + 2 * down, first, second);
                if (TRows.Value > 3)
                    s3.Add(lower, first, second);
                if (TRows.Value > 4)
                    s4.Add(lower + down, first, second);
                if (TRows.Value > 5)
                    s5.Add(lower + 2 * down, first, second);
            }

            s0.Store(y, next);
            s1.Store(y + yStep, next);
            if (TRows.Value > 2)
                s2.Store(y + 2 * yStep, next);
            if (TRows.Value > 3)
                s3.Store(y + 3 * yStep, next);
            if (TRows.Value > 4)
                s4.Store(y + 4 * yStep, next);
            if (TRows.Value > 5)
                s5.Store(y + 5 * yStep, next);
        }
    }

    /// <summary>The rows of b that are not all zero in the vectors that start at two columns, or in those between.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (int From, int To) Terms(int[]? band, int firstColumn, int lastColumn, int all)
    {
        if (band is null)
            return (0, all);
        (int from, int to) = (all, 0);
        for (int eight = firstColumn >> 3; eight <= lastColumn >> 3; eight++)
            (from, to) = (Math.Min(from, band[2 * eight]), Math.Max(to, band[2 * eight + 1]));
        return (from, to);
    }

    /// <summary>One row, four vectors at a time for the same reason.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CombineOne<TV>(in Block a, in Block b, in Block result, bool add, int[]? band)
        where TV : struct, ILanes<TV>
    {
        int last = (b.Columns - 1) & -TV.Count;
        for (int j0 = 0; j0 <= last; j0 += 4 * TV.Count)
        {
            // Past the last vector, repeat it.
            int j1 = Math.Min(j0 + TV.Count, last),
                j2 = Math.Min(j1 + TV.Count, last),
                j3 = Math.Min(j2 + TV.Count, last);
            (int from, int to) = Terms(band, j0, j3, a.Columns);
            double* y = result.Data,
                row = b.Data + from * b.RowStep;
            TV s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            if (add)
                (s0, s1, s2, s3) = (TV.Load(y + j0), TV.Load(y + j1), TV.Load(y + j2), TV.Load(y + j3));
            for (int k = from; k < to; k++, row += b.RowStep)
            {
                TV factor = TV.Spread(a.Data + k * a.ColumnStep);
                s0 = TV.MultiplyAdd(factor, TV.Load(row + j0), s0);
                s1 = TV.MultiplyAdd(factor, TV.Load(row + j1), s1);
                s2 = TV.MultiplyAdd(factor, TV.Load(row + j2), s2);
                s3 = TV.MultiplyAdd(factor, TV.Load(row + j3), s3);
            }

            TV.Store(s0, y + j0);
            TV.Store(s1, y + j1);
            TV.Store(s2, y + j2);
            TV.Store(s3, y + j3);
        }
    }

    /// <summary>With so few terms, a row's coefficients stay in registers and there is no inner loop.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CombineFew<TV, TTerms>(in Block a, in Block b, in Block result, bool add)
        where TV : struct, ILanes<TV>
        where TTerms : struct, ICount
    {
        double* coefficients = a.Data,
            y = result.Data,
            b0 = b.Data,
            b1 = b0 + b.RowStep,
            b2 = b1 + b.RowStep;
        nint columns = b.Columns;
        for (int i = a.Rows; i > 0; i--, coefficients += a.RowStep, y += result.RowStep)
        {
            TV c0 = TV.Spread(coefficients),
                c1 = TTerms.Value > 1 ? TV.Spread(coefficients + a.ColumnStep) : c0;
            TV c2 = TTerms.Value > 2 ? TV.Spread(coefficients + 2 * a.ColumnStep) : c0;
            for (nint j = 0; j < columns; j += TV.Count)
            {
                TV sum = TV.MultiplyAdd(c0, TV.Load(b0 + j), add ? TV.Load(y + j) : default);
                if (TTerms.Value > 1)
                    sum = TV.MultiplyAdd(c1, TV.Load(b1 + j), sum);
                if (TTerms.Value > 2)
                    sum = TV.MultiplyAdd(c2, TV.Load(b2 + j), sum);
                TV.Store(sum, y + j);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Dot<TV>(in Block a, in Block b, double* result, bool add)
        where TV : struct, ILanes<TV>
    {
        double* x = a.Data,
            y = b.Data;
        nint tail = (a.Columns - 1) & -TV.Count;
        TV sum = (TV.Load(x + tail) * TV.Load(y + tail)) & TV.FirstLanes(a.Columns - (int)tail);
        for (nint p = 0; p < tail; p += TV.Count)
            sum = TV.MultiplyAdd(TV.Load(x + p), TV.Load(y + p), sum);
        // A whole vector is stored, since the next step loads one, and would otherwise wait for the store to retire.
        LaneMath.Deposit(TV.Sum(sum), result, add);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void DotsByFours<TV>(in Block a, in Block b, in Block result, bool add)
        where TV : struct, ILanes<TV>
    {
        nint tail = (a.Columns - 1) & -TV.Count,
            step = result.ColumnStep;
        TV mask = TV.FirstLanes(a.Columns - (int)tail);
        int last = b.Rows - 1;
        for (int j = 0; j <= last; j += 4)
        {
            double* b0 = b.Data + j * b.RowStep,
                b1 = b.Data + Math.Min(j + 1, last) * b.RowStep;
            double* b2 = b.Data + Math.Min(j + 2, last) * b.RowStep,
                b3 = b.Data + Math.Min(j + 3, last) * b.RowStep;
            double* row = a.Data,
                y = result.Data + j * step;
            for (int i = 0; i < a.Rows; i++, row += a.RowStep, y += result.RowStep)
            {
                TV x = TV.Load(row + tail);
                TV s0 = (x * TV.Load(b0 + tail)) & mask,
                    s1 = (x * TV.Load(b1 + tail)) & mask;
                TV s2 = (x * TV.Load(b2 + tail)) & mask,
                    s3 = (x * TV.Load(b3 + tail)) & mask;
                for (nint p = 0; p < tail; p += TV.Count)
                {
                    x = TV.Load(row + p);
                    s0 = TV.MultiplyAdd(x, TV.Load(b0 + p), s0);
                    s1 = TV.MultiplyAdd(x, TV.Load(b1 + p), s1);
                    s2 = TV.MultiplyAdd(x, TV.Load(b2 + p), s2);
                    s3 = TV.MultiplyAdd(x, TV.Load(b3 + p), s3);
                }

                LaneMath.DepositOne(TV.Sum(s0), y, add);
                if (j + 1 <= last)
                    LaneMath.DepositOne(TV.Sum(s1), y + step, add);
                if (j + 2 <= last)
                    LaneMath.DepositOne(TV.Sum(s2), y + 2 * step, add);
                if (j + 3 <= last)
                    LaneMath.DepositOne(TV.Sum(s3), y + 3 * step, add);
            }
        }
    }

    private interface ICount
    {
        static abstract int Value { get; }
    }

    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Three : ICount
    {
        public static int Value => 3;
    }

    private readonly struct Four : ICount
    {
        public static int Value => 4;
    }

    private readonly struct Five : ICount
    {
        public static int Value => 5;
    }

    private readonly struct Six : ICount
    {
        public static int Value => 6;
    }

    /// <summary>Two vectors of one row of a product, while their terms are added up.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct Sums<TV>(double* y, nint next, bool add)
        where TV : struct, ILanes<TV>
    {
        private TV first = add ? TV.Load(y) : default,
            second = add ? TV.Load(y + next) : default;

        [MethodImpl(AggressiveInlining)]
        public void Add(double* coefficient, TV ofFirst, TV ofSecond)
        {
            TV factor = TV.Spread(coefficient);
            first = TV.MultiplyAdd(factor, ofFirst, first);
            second = TV.MultiplyAdd(factor, ofSecond, second);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(double* to, nint toNext)
        {
            TV.Store(first, to);
            TV.Store(second, to + toNext);
        }
    }
}
