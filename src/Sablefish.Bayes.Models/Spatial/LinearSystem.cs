namespace Sablefish.Bayes.Models;

/// <summary>
/// Small linear systems, by Gaussian elimination without pivoting, since recorded code cannot choose a pivot. That is stable for
/// I - P, where P holds chances of survival and movement, and for any matrix whose diagonal dominates.
/// </summary>
internal static class LinearSystem
{
    /// <summary>x such that a x = b. Each entry may be an array, which solves as many systems at once, element by element.</summary>
    public static Var[] Solve(Var[,] a, IReadOnlyList<Var> b)
    {
        (Var[,] upper, Var[] x) = ((Var[,])a.Clone(), [.. b]);
        for (int pivot = 0; pivot < x.Length; pivot++)
        {
            for (int row = pivot + 1; row < x.Length; row++)
            {
                Var factor = upper[row, pivot] / upper[pivot, pivot];
                for (int column = pivot + 1; column < x.Length; column++)
                    upper[row, column] -= factor * upper[pivot, column];
                x[row] -= factor * x[pivot];
            }
        }

        for (int row = x.Length - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < x.Length; column++)
                x[row] -= upper[row, column] * x[column];
            x[row] /= upper[row, row];
        }

        return x;
    }

    /// <summary>The same for plain numbers, in place: b becomes x, and a, given row by row, is spoiled.</summary>
    /// <returns>False if a pivot is not positive, which for I - P means that the spectral radius of P is at least 1.</returns>
    public static bool TrySolve(Span<double> a, Span<double> b)
    {
        int n = b.Length;
        for (int pivot = 0; pivot < n; pivot++)
        {
            if (!(a[pivot * n + pivot] > 0))
                return false;
            double inverse = a[pivot * n + pivot] = 1 / a[pivot * n + pivot];
            for (int row = pivot + 1; row < n; row++)
            {
                double factor = a[row * n + pivot] * inverse;
                for (int column = pivot + 1; column < n; column++)
                    a[row * n + column] -= factor * a[pivot * n + column];
                b[row] -= factor * b[pivot];
            }
        }

        for (int row = n - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < n; column++)
                b[row] -= a[row * n + column] * b[column];
            b[row] *= a[row * n + row];
        }

        return true;
    }
}
