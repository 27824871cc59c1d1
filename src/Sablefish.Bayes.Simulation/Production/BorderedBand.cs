using System.Numerics;
using System.Runtime.InteropServices;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>
/// A symmetric system [A B; B' C] [x; z] = [r; s], with A of three or five diagonals and a border of a few columns. It is
/// solved in time linear in the size of A, by LDL' factorisation. Each right-hand side is kept as one more column of its row.
/// </summary>
internal sealed class BorderedBand
{
    private readonly int border;
    private readonly double[] corner;

    public BorderedBand(int capacity, int border, bool fiveDiagonals = false)
    {
        this.border = border;
        Stride = (border / Vector<double>.Count + 1) * Vector<double>.Count;
        Diagonal = new double[capacity];
        Upper = new double[capacity];
        SecondUpper = fiveDiagonals ? new double[capacity] : null;
        Rows = new double[capacity * Stride];
        corner = new double[border * Stride];
    }

    /// <summary>The distance between the starts of two of <see cref="Rows"/>.</summary>
    public int Stride { get; }

    /// <summary>A[t, t].</summary>
    public double[] Diagonal { get; }

    /// <summary>A[t, t + 1].</summary>
    public double[] Upper { get; }

    /// <summary>A[t, t + 2], if there are five diagonals.</summary>
    public double[]? SecondUpper { get; }

    /// <summary>For each t, the row of B and then r[t].</summary>
    public double[] Rows { get; }

    /// <summary>A row of C and then its element of s. Only the diagonal and what lies right of it are read.</summary>
    public Span<double> Corner(int row) => corner.AsSpan(row * Stride, Stride);

    public void Clear(int size)
    {
        Array.Clear(Rows, 0, size * Stride);
        Array.Clear(corner);
    }

    /// <summary>Solves for x[first..size] and z, and spoils the system.</summary>
    /// <returns>False if the matrix is not positive definite.</returns>
    public bool Solve(int first, int size, Span<double> x, Span<double> z)
    {
        if (!EliminateBand(first, size) || !SolveCorner(z))
            return false;

        double[] diagonal = Diagonal,
            upper = Upper,
            cells = Rows;
        (double[]? second, int stride, double next) = (SecondUpper, Stride, 0);
        upper[size - 1] = 0;
        for (int t = size - 1; t >= first; t--)
        {
            ReadOnlySpan<double> row = cells.AsSpan(t * stride, z.Length + 1);
            double sum = row[z.Length];
            for (int j = 0; j < z.Length; j++)
                sum -= row[j] * z[j];
            if (second is not null && t + 2 < size)
                sum -= second[t] * x[t + 2];
            x[t] = next = (sum - upper[t] * next) * diagonal[t];
        }
        return true;
    }

    // Leaves the reciprocal pivots in Diagonal and the Schur complement in the corner.
    private bool EliminateBand(int first, int size)
    {
        Span<Vector<double>> rows = MemoryMarshal.Cast<double, Vector<double>>(Rows.AsSpan());
        Span<Vector<double>> schur = MemoryMarshal.Cast<double, Vector<double>>(corner.AsSpan());
        double[] diagonal = Diagonal,
            upper = Upper,
            cells = Rows;
        int stride = Stride,
            width = stride / Vector<double>.Count;
        double pivot = diagonal[first];
        for (int t = first; t < size; t++)
        {
            if (!(pivot > 0))
                return false;
            double reciprocal = diagonal[t] = 1 / pivot;
            ReadOnlySpan<double> row = cells.AsSpan(t * stride, border);
            bool last = t == size - 1;
            if (!last)
                pivot = diagonal[t + 1] - upper[t] * upper[t] * reciprocal;
            for (int k = 0; k < width; k++)
            {
                Vector<double> scaled = rows[t * width + k] * reciprocal;
                if (!last)
                    rows[(t + 1) * width + k] -= scaled * upper[t];
                // Nothing left of the corner's diagonal is read.
                ReadOnlySpan<double> needed = row[..Math.Min(row.Length, (k + 1) * Vector<double>.Count)];
                for (int i = 0; i < needed.Length; i++)
                    schur[i * width + k] -= scaled * needed[i];
            }
            if (SecondUpper is { } second && t + 2 < size)
            {
                double factor = second[t] * reciprocal;
                upper[t + 1] -= factor * upper[t];
                diagonal[t + 2] -= factor * second[t];
                for (int k = 0; k < width; k++)
                    rows[(t + 2) * width + k] -= rows[t * width + k] * factor;
            }
        }
        return true;
    }

    private bool SolveCorner(Span<double> z)
    {
        for (int i = 0; i < border; i++)
        {
            Span<double> row = Corner(i);
            if (!(row[i] > 0))
                return false;
            for (int below = i + 1; below < border; below++)
            {
                Span<double> other = Corner(below);
                double factor = row[below] / row[i];
                for (int j = below; j <= border; j++)
                    other[j] -= factor * row[j];
            }
        }
        for (int i = border - 1; i >= 0; i--)
        {
            Span<double> row = Corner(i);
            double sum = row[border];
            for (int j = i + 1; j < border; j++)
                sum -= row[j] * z[j];
            z[i] = sum / row[i];
        }
        return true;
    }
}
