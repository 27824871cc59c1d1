namespace Sablefish.Bayes.Models;

internal static class Interpolation
{
    /// <summary>The share of one knot's value at x, on straight lines between the knots. They are level beyond the outer two.</summary>
    public static double Weight(IReadOnlyList<double> knots, int knot, double x)
    {
        int next = knots
            .Index()
            .FirstOrDefault(each => each.Item >= x && each.Index > 0, (knots.Count - 1, 0))
            .Index;
        if (next == 0)
            return 1;

        double span = knots[next] - knots[next - 1];
        double along = span > 0 ? Math.Clamp((x - knots[next - 1]) / span, 0, 1) : 1;
        return knot == next ? along
            : knot == next - 1 ? 1 - along
            : 0;
    }
}
