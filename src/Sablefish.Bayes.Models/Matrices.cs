namespace Sablefish.Bayes.Models;

internal static class Matrices
{
    /// <summary>A matrix of data, from a function of row and column.</summary>
    public static double[,] Of(int rows, int columns, Func<int, int, double> element)
    {
        double[,] matrix = new double[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                matrix[row, column] = element(row, column);
        }

        return matrix;
    }
}
