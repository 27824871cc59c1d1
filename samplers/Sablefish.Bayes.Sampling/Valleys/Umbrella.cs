using MathNet.Numerics.Interpolation;

namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>
/// Log density added along one coordinate, so that trajectories cross the valley between its modes (umbrella sampling: Torrie and
/// Valleau 1977). A draw is then kept with a chance of exp(-height), which leaves exactly the posterior, whatever the heights.
/// </summary>
/// <param name="index">The coordinate.</param>
/// <param name="nodes">Rising values of it. Beyond them the fill is level.</param>
/// <param name="heights">At each node. None is negative, and the curve through them never overshoots.</param>
internal sealed class Umbrella(int index, double[] nodes, double[] heights)
{
    /// <summary>A chain that has no draw kept in so many trajectories is stuck in a fill.</summary>
    public const int MostTrajectoriesPerDraw = 10_000;

    private readonly CubicSpline curve = CubicSpline.InterpolatePchipSorted(nodes, heights);

    public int Index => index;

    public double[] Nodes => nodes;

    public double[] Heights => heights;

    public double Height(ReadOnlySpan<double> position) =>
        curve.Interpolate(Math.Clamp(position[index], nodes[0], nodes[^1]));

    /// <summary>Which side of the valley's deepest point a position is on.</summary>
    public bool IsBeyond(double[] position) => position[index] > nodes[Array.IndexOf(heights, heights.Max())];

    public double Slope(ReadOnlySpan<double> position) =>
        position[index] > nodes[0] && position[index] < nodes[^1] ? curve.Differentiate(position[index]) : 0;

    public static ILogDensity Over(ILogDensity density, Umbrella[] fills) =>
        fills.Length == 0 ? density : new Filled(density, fills);

    private sealed class Filled(ILogDensity density, Umbrella[] fills) : ILogDensity
    {
        public int Dimension => density.Dimension;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            double logDensity = density.Evaluate(position, gradient);
            foreach (Umbrella fill in fills)
            {
                logDensity += fill.Height(position);
                gradient[fill.Index] += fill.Slope(position);
            }

            return logDensity;
        }

        public double Value(ReadOnlySpan<double> position)
        {
            double logDensity = density.Value(position);
            foreach (Umbrella fill in fills)
                logDensity += fill.Height(position);
            return logDensity;
        }
    }
}
