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
        nint aStep = a.ColumnStep,
            bStep = b.RowStep;
        int columns = b.Columns,
            last = a.Rows - 1;
        int i = 0;
        for (; i + 7 <= last; i += 8)
            CombineEight<TV>(a.Row(i), b, result.Row(i), add, band);
        for (; i <= last; i += 4)
        {
            if (i == last)
            {
                CombineOne<TV>(a.Row(i), b, result.Row(i), add, band);
                break;
            }

            // Past the last row, repeat it: the copies compute and store the same values.
            nint i1 = Math.Min(i + 1, last),
                i2 = Math.Min(i + 2, last),
                i3 = Math.Min(i + 3, last);
            double* a0 = a.Data + i * a.RowStep,
                a1 = a.Data + i1 * a.RowStep,
                a2 = a.Data + i2 * a.RowStep,
                a3 = a.Data + i3 * a.RowStep;
            double* y0 = result.Data + i * result.RowStep,
                y1 = result.Data + i1 * result.RowStep;
            double* y2 = result.Data + i2 * result.RowStep,
                y3 = result.Data + i3 * result.RowStep;
            for (int j = 0; j < columns; j += TV.Count)
            {
                int from = 0,
                    to = a.Columns;
                if (band is not null)
                    (from, to) = (band[(j >> 3) * 2], band[(j >> 3) * 2 + 1]);
                double* row = b.Data + from * bStep + j;
                nint p = from * aStep,
                    end = to * aStep;
                TV s0 = default,
                    s1 = default,
                    s2 = default,
                    s3 = default;
                if (add)
                    (s0, s1, s2, s3) = (TV.Load(y0 + j), TV.Load(y1 + j), TV.Load(y2 + j), TV.Load(y3 + j));
                for (; p < end; p += aStep, row += bStep)
                {
                    TV factor = TV.Load(row);
                    s0 = TV.MultiplyAdd(TV.Spread(a0 + p), factor, s0);
                    s1 = TV.MultiplyAdd(TV.Spread(a1 + p), factor, s1);
                    s2 = TV.MultiplyAdd(TV.Spread(a2 + p), factor, s2);
                    s3 = TV.MultiplyAdd(TV.Spread(a3 + p), factor, s3);
                }

                TV.Store(s0, y0 + j);
                TV.Store(s1, y1 + j);
                TV.Store(s2, y2 + j);
                TV.Store(s3, y3 + j);
            }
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

    /// <summary>Eight rows from the given ones on: enough sums at once that none waits for its last addition.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CombineEight<TV>(in Block a, in Block b, in Block result, bool add, int[]? band)
        where TV : struct, ILanes<TV>
    {
        nint down = a.RowStep,
            down3 = 3 * down,
            along = a.ColumnStep,
            bStep = b.RowStep,
            yStep = result.RowStep;
        for (int j = 0; j < b.Columns; j += TV.Count)
        {
            (int from, int to) = band is null ? (0, a.Columns) : (band[(j >> 3) * 2], band[(j >> 3) * 2 + 1]);
            double* upper = a.Data + from * along,
                lower = upper + 4 * down,
                row = b.Data + from * bStep + j,
                y = result.Data + j;
            TV s0 = default,
                s1 = default,
                s2 = default,
                s3 = default,
                s4 = default,
                s5 = default,
                s6 = default,
                s7 = default;
            if (add)
            {
                (s0, s1, s2, s3) = (
                    TV.Load(y),
                    TV.Load(y + yStep),
                    TV.Load(y + 2 * yStep),
                    TV.Load(y + 3 * yStep)
                );
                (s4, s5, s6, s7) = (
                    TV.Load(y + 4 * yStep),
                    TV.Load(y + 5 * yStep),
                    TV.Load(y + 6 * yStep),
                    TV.Load(y + 7 * yStep)
                );
            }

            for (int left = to - from; left > 0; left--, upper += along, lower += along, row += bStep)
            {
                TV factor = TV.Load(row);
                s0 = TV.MultiplyAdd(TV.Spread(upper), factor, s0);
                s1 = TV.MultiplyAdd(TV.Spread(upper + down), factor, s1);
                s2 = TV.MultiplyAdd(TV.Spread(upper + 2 * down), factor, s2);
                s3 = TV.MultiplyAdd(TV.Spread(upper + down3), factor, s3);
                s4 = TV.MultiplyAdd(TV.Spread(lower), factor, s4);
                s5 = TV.MultiplyAdd(TV.Spread(lower + down), factor, s5);
                s6 = TV.MultiplyAdd(TV.Spread(lower + 2 * down), factor, s6);
                s7 = TV.MultiplyAdd(TV.Spread(lower + down3), factor, s7);
            }

            TV.Store(s0, y);
            TV.Store(s1, y + yStep);
            TV.Store(s2, y + 2 * yStep);
            TV.Store(s3, y + 3 * yStep);
            TV.Store(s4, y + 4 * yStep);
            TV.Store(s5, y + 5 * yStep);
            TV.Store(s6, y + 6 * yStep);
            TV.Store(s7, y + 7 * yStep);
        }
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
            (int from, int to) = band is null ? (0, a.Columns) : (a.Columns, 0);
            for (int eight = j0 >> 3; band is not null && eight <= j3 >> 3; eight++)
                (from, to) = (Math.Min(from, band[2 * eight]), Math.Max(to, band[2 * eight + 1]));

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
}
