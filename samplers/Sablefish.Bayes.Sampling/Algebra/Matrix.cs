using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Sampling.Algebra;

/// <summary>
/// The dense algebra of the metric, on the vector kernels of the derivatives. MathNet's managed routines are scalar and
/// start threads of their own; with them, adapting the metric took longer than the warm-up's gradients.
/// </summary>
internal sealed unsafe class Matrix(int rows, int columns)
{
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
        Block left = transposeFirst ? a.Whole.Transposed : a.Whole;

        // A slice of b at a time, so that it stays in the first-level cache while every row of a passes over it.
        const int Slice = 16;
        for (int first = 0; first < b.Columns; first += Slice)
        {
            int width = Math.Min(Slice, b.Columns - first);
            Block part = new(b.memory.Pointer + first, b.Rows, width, b.stride);
            Block into = new(result.memory.Pointer + first, left.Rows, width, result.stride);
            if (Processor.Widest == LaneWidth.Eight)
                Products.Combine<Lanes512>(left, part, into, add: false);
            else if (Processor.Widest == LaneWidth.Four)
                Products.Combine<Lanes256>(left, part, into, add: false);
            else
                Products.Combine<Lanes128>(left, part, into, add: false);
        }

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
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = Row(i);
            for (int j = 0; j < row.Length; j++)
                to[j * transposed.stride + i] = row[j];
        }

        return transposed;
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
        foreach (ref double value in memory.Span)
            value *= scale;
        for (int i = 0; i < Math.Min(rows, columns); i++)
            this[i, i] += diagonal;
        return this;
    }

    /// <summary>A copy with each element multiplied by its row's factor and its column's. Null leaves a side alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Scaled(double[]? byRow, double[]? byColumn)
    {
        Matrix scaled = new(rows, columns);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix? Cholesky()
    {
        Matrix factor = new(rows, rows);
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = factor.Row(i),
                given = Row(i);
            for (int j = 0; j < i; j++)
            {
                Span<double> above = factor.Row(j);
                row[j] = (given[j] - Vectors.Dot(row[..j], above[..j])) / above[j];
            }

            double pivot = given[i] - Vectors.Dot(row[..i], row[..i]);
            if (!(pivot > 1e-14 * given[i] && double.IsFinite(pivot)))
                return null;
            row[i] = Math.Sqrt(pivot);
        }

        return factor;
    }

    /// <summary>The inverse of this lower triangular matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix InvertLower()
    {
        Matrix inverse = new(rows, rows);
        for (int i = 0; i < rows; i++)
        {
            Span<double> row = inverse.Row(i),
                given = Row(i);
            row[i] = 1 / given[i];
            for (int j = 0; j < i; j++)
                Vectors.AddScaled(inverse.Row(j)[..(j + 1)], -given[j] * row[i], row[..(j + 1)]);
        }

        return inverse;
    }

    /// <summary>The inverse square root of this positive definite matrix, by the coupled Newton-Schulz iteration (Higham 2008).</summary>
    public Matrix? InverseSquareRoot()
    {
        // The iteration needs every eigenvalue below 3; no row's absolute sum is below the largest.
        double bound = 0;
        for (int i = 0; i < rows; i++)
        {
            double sum = 0;
            foreach (double value in Row(i))
                sum += Math.Abs(value);
            bound = Math.Max(bound, sum);
        }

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
}
