namespace Sablefish.Bayes.Models;

/// <summary>Classes of length, in cm. The outer two also hold all shorter and all longer fish.</summary>
/// <param name="Lower">Their lower edges, rising. The last class is as wide as its neighbour.</param>
internal sealed record LengthEdges(IReadOnlyList<double> Lower)
{
    // Edges that were computed may miss those that were written by this much.
    private const double Rounding = 1e-6;

    public int Count => Lower.Count;

    public double[] Midpoints => [.. Lower.Select((edge, i) => edge + Width(i) / 2)];

    public double Width(int i) => i + 1 < Count ? Lower[i + 1] - Lower[i] : Width(i - 1);

    /// <summary>The number of classes below a length, or null if it is not on an edge.</summary>
    public int? ClassesBelow(double length)
    {
        int below = Lower.Count(edge => edge < length - Rounding);
        double edge = below < Count ? Lower[below] : Lower[^1] + Width(Count - 1);
        return Math.Abs(length - edge) < Rounding ? below : null;
    }

    /// <summary>The share of each of these classes, by row, that lies in each of some others.</summary>
    public double[,] SharesIn(LengthEdges others)
    {
        double ShareBelow(int own, int edge) =>
            edge == 0 ? 0
            : edge == others.Count ? 1
            : Math.Clamp(Math.Round((others.Lower[edge] - Lower[own]) / Width(own), 9), 0, 1);
        return Matrices.Of(Count, others.Count, (own, other) =>
            ShareBelow(own, other + 1) - ShareBelow(own, other)
        );
    }
}
