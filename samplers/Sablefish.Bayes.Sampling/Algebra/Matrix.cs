using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Sampling.Algebra;

/// <summary>
/// The dense algebra of the metric, on the vector kernels of the derivatives. MathNet's managed routines are scalar and
/// start threads of their own; with them, adapting the metric took longer than the warm-up's gradients.
/// </summary>
internal sealed unsafe class Matrix(int rows, int columns)
{
    // The rows that a factorisation finishes at a time. All that earlier rows owe them is one product.
    private const int Panel = 48;

    private readonly AlignedArray<double> memory = new(rows * Block.Padded(columns));
    private readonly int stride = Block.Padded(columns);

    public int Rows => rows;

    public int Columns => columns;

    private Block Whole => new(memory.Pointer, rows, columns, stride);

    public ref double this[int row, int column] => ref Row(row)[column];

    public static Matrix Diagonal(IReadOnlyList<double> values)
    {
        Matrix matrix = new(values.Count, values.Count);
        for (int i = 0; i < values.Count; i++)
            matrix[i, i] = values[i];
        return matrix;
    }

    public static Matrix OfRows(IReadOnlyList<double[]> values)
    {
        Matrix matrix = new(values.Count, values[0].Length);
        for (int i = 0; i < values.Count; i++)
            values[i].CopyTo(matrix.Row(i));
        return matrix;
    }

    public static Matrix Identity(int size) => Diagonal([.. Enumerable.Repeat(1.0, size)]);

    public static Matrix operator *(Matrix a, Matrix b) => Multiply(a, b, new(a.Rows, b.Columns));

    /// <summary>Writes a b, or aᵀ b, over <paramref name="result"/>, which must be neither of them.</summary>
    public static Matrix Multiply(Matrix a, Matrix b, Matrix result, bool transposeFirst = false)
    {
        result.memory.Span.Clear();
        AddProduct(transposeFirst ? a.Whole.Transposed : a.Whole, b.Whole, result.Whole);
        GC.KeepAlive(a);
        GC.KeepAlive(b);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => memory.Span.Slice(row * stride, columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Transpose()
    {
        Matrix transposed = new(columns, rows);
        Span<double> to = transposed.memory.Span;
        // A few columns at a time, so that the rows being written stay in the cache.
        for (int first = 0; first < columns; first += Panel)
        {
            for (int i = 0; i < rows; i++)
            {
                Span<double> row = Row(i)[..Math.Min(first + Panel, columns)];
                for (int j = first; j < row.Length; j++)
                    to[j * transposed.stride + i] = row[j];
            }
        }

        return transposed;
    }

    /// <summary>Puts the rows and the columns of this square matrix in the opposite order.</summary>
    public Matrix Reverse()
    {
        // The padding between rows stays between them.
        memory.Span[..((rows - 1) * stride + columns)].Reverse();
        return this;
    }

    /// <summary>Makes this square matrix the mean of itself and its transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Symmetrise()
    {
        Span<double> all = memory.Span;
        for (int i = 1; i < rows; i++)
        {
            for (int j = 0; j < i; j++)
                all[i * stride + j] = all[j * stride + i] = 0.5 * (all[i * stride + j] + all[j * stride + i]);
        }
    }

    /// <summary>Makes this matrix scale × this + diagonal × I.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix ScaleAndShift(double scale, double diagonal)
    {
        Vectors.Scale(memory.Span, scale);
        for (int i = 0; i < Math.Min(rows, columns); i++)
            this[i, i] += diagonal;
        return this;
    }

    /// <summary>A copy, or this matrix, with each element multiplied by its row's factor and its column's. Null leaves a side alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Scaled(double[]? byRow, double[]? byColumn, bool inPlace = false)
    {
        Matrix scaled = inPlace ? this : new(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            Span<double> from = Row(i),
                to = scaled.Row(i);
            double factor = byRow?[i] ?? 1;
            for (int j = 0; j < from.Length; j++)
                to[j] = from[j] * factor * (byColumn?[j] ?? 1);
        }

        return scaled;
    }

    /// <summary>The lower factor L with L Lᵀ equal to this symmetric matrix, or null unless it is positive definite.</summary>
    public Matrix? Cholesky() => UpperCholesky()?.Transpose();

    /// <summary>The transpose of <see cref="Cholesky"/>, in which the work runs along rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix? UpperCholesky()
    {
        Matrix upper = new(rows, rows);
        Matrix owed = new(Panel, rows);
        for (int first = 0; first < rows; first += Panel)
        {
            int count = Math.Min(Panel, rows - first);
            for (int i = 0; i < count; i++)
                Row(first + i)[first..].CopyTo(upper.Row(first + i)[first..]);
            for (int k = 0; k < first; k++)
            {
                Span<double> above = upper.Row(k)[first..];
                for (int i = 0; i < count; i++)
                    owed[i, k] = -above[i];
            }

            AddProduct(
                owed.Whole.Part(0, 0, count, first),
                upper.Whole.Part(0, first, first, rows - first),
                upper.Whole.Part(first, first, count, rows - first)
            );
            for (int i = first; i < first + count; i++)
            {
                upper.Row(i)[first..i].Clear();
                Span<double> row = upper.Row(i)[i..];
                for (int k = first; k < i; k++)
                    Vectors.AddScaled(upper.Row(k)[i..], -upper[k, i], row);
                if (!(row[0] > 1e-14 * this[i, i] && double.IsFinite(row[0])))
                    return null;
                Vectors.Scale(row, 1 / Math.Sqrt(row[0]));
            }
        }

        GC.KeepAlive(owed);
        return upper;
    }

    /// <summary>The inverse of this lower triangular matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix InvertLower()
    {
        Matrix inverse = new(rows, rows);
        for (int first = 0; first < rows; first += Panel)
        {
            int count = Math.Min(Panel, rows - first);
            for (int k = 0; k < first; k += Panel)
                AddProduct(
                    Whole.Part(first, k, count, Panel),
                    inverse.Whole.Part(k, 0, Panel, k + Panel),
                    inverse.Whole.Part(first, 0, count, k + Panel)
                );
            for (int i = first; i < first + count; i++)
            {
                Span<double> row = inverse.Row(i)[..(i + 1)];
                for (int k = first; k < i; k++)
                    Vectors.AddScaled(inverse.Row(k)[..(k + 1)], this[i, k], row[..(k + 1)]);
                row[i] = -1;
                Vectors.Scale(row, -1 / this[i, i]);
            }
        }

        return inverse;
    }

    /// <summary>The inverse square root of this positive definite matrix, by the coupled Newton-Schulz iteration (Higham 2008).</summary>
    public Matrix? InverseSquareRoot()
    {
        // The iteration needs every eigenvalue below 3, and is the quicker the nearer they are to that.
        double bound = LargestEigenvalue();
        Matrix root = Scaled(null, null).ScaleAndShift(2 / bound, 0),
            inverse = Identity(rows);
        Matrix step = new(rows, rows),
            spare = new(rows, rows);
        for (int pass = 0; pass < 100; pass++)
        {
            Multiply(inverse, root, step);
            double error = Enumerable.Range(0, rows).Sum(i => Math.Abs(1 - step[i, i]));
            step.ScaleAndShift(-0.5, 1.5);
            (inverse, spare) = (Multiply(step, inverse, spare), inverse);
            // Convergence is quadratic, so the step just taken has squared this error.
            if (error < 1e-3)
                return inverse.ScaleAndShift(Math.Sqrt(2 / bound), 0);
            (root, spare) = (Multiply(root, step, spare), root);
        }

        return null;
    }

    public double[][] ToRows() => [.. Enumerable.Range(0, rows).Select(row => Row(row).ToArray())];

    /// <summary>result += a b, in pieces that stay in the cache. Only <paramref name="a"/> may be a transposed view.</summary>
    private static void AddProduct(Block a, Block b, Block result)
    {
        const int Terms = 144,
            Height = 96,
            Width = 16;
        for (int k = 0; k < b.Rows; k += Terms)
        {
            for (int i = 0; i < a.Rows; i += Height)
            {
                for (int j = 0; j < b.Columns; j += Width)
                {
                    Block left = a.Part(i, k, Height, Terms),
                        right = b.Part(k, j, Terms, Width),
                        into = result.Part(i, j, Height, Width);
                    if (Processor.Widest == LaneWidth.Eight)
                        Products.CombineBand<Lanes512>(left, right, into, add: true, band: null);
                    else if (Processor.Widest == LaneWidth.Four)
                        Products.CombineBand<Lanes256>(left, right, into, add: true, band: null);
                    else
                        Products.CombineBand<Lanes128>(left, right, into, add: true, band: null);
                }
            }
        }
    }

    /// <summary>Of this positive definite matrix, by the power method. It falls short by much less than a third.</summary>
    private double LargestEigenvalue()
    {
        double[] direction = new double[rows];
        new RandomStream(0, "", "power method").FillNormal(direction);
        for (int pass = 0; pass < 40; pass++)
        {
            Vectors.Scale(direction, 1 / Vectors.Norm(direction));
            double[] before = direction;
            direction = [.. Enumerable.Range(0, rows).Select(i => Vectors.Dot(Row(i), before))];
        }

        return Vectors.Norm(direction);
    }
}
