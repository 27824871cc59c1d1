using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>Straightens, for the chains, the ridge along which a curve of selectivity moves right as it widens. The posterior is unchanged.</summary>
/// <remarks>
/// The wider a curve, the less samples say of where it lies: they fix little but its slope across the fish. A vague prior then leaves
/// its position a long, curved tail that chains seldom enter. So they move in u, in place of ln position:
/// ln position = ln pivot + asinh(u g), where g = (1 + (width / its mode)²) / 2.
/// </remarks>
/// <param name="Position">The place in the vector of the curve's ln position, such as its length at 50%.</param>
/// <param name="Width">That of its ln width.</param>
/// <param name="LogPivot">Chosen so that u and the width are uncorrelated at the mode.</param>
/// <param name="LogWidthAtMode">Where g is 1.</param>
internal sealed record SelectivityRidge(int Position, int Width, double LogPivot, double LogWidthAtMode)
{
    // Samples that leave the position in more doubt than this, for a given width, make no ridge.
    private const double WidestLogPosition = 0.1;

    /// <summary>Null if the density has no such ridge at its mode.</summary>
    public static SelectivityRidge? At(double[] mode, int position, int width, ILogDensity density)
    {
        // A row of the Hessian gives how far the best position moves with the width.
        const double Step = 1e-5;
        double[] Gradient(double step)
        {
            double[] moved = [.. mode];
            double[] gradient = new double[mode.Length];
            moved[position] += step;
            density.Evaluate(moved, gradient);
            return gradient;
        }

        double[] above = Gradient(Step);
        double[] below = Gradient(-Step);
        double curvature = (below[position] - above[position]) / (2 * Step);
        double slope = (above[width] - below[width]) / (2 * Step) / curvature;
        return curvature > 1 / (WidestLogPosition * WidestLogPosition) && Math.Abs(slope) < 0.9
            ? new(position, width, mode[position] - Math.Atanh(slope), mode[width])
            : null;
    }

    /// <summary>The same coordinates, but for the position's.</summary>
    public SamplingCoordinates Straighten(SamplingCoordinates inner) =>
        inner with
        {
            CreateDensity = () => new Straightened(this, inner.CreateDensity()),
            CreateToParameters = () =>
            {
                MapPoint rest = inner.CreateToParameters();
                return point => ToPosition(point) + rest(point);
            },
            CreateFromParameters = () =>
            {
                MapPoint rest = inner.CreateFromParameters();
                return point =>
                {
                    rest(point);
                    point[Position] = Math.Sinh(point[Position] - LogPivot) / Spread(point);
                    return 0;
                };
            },
        };

    private double Spread(ReadOnlySpan<double> point) =>
        (1 + Math.Exp(2 * (point[Width] - LogWidthAtMode))) / 2;

    /// <summary>Replaces u by ln position, and returns the log Jacobian.</summary>
    private double ToPosition(Span<double> point)
    {
        double g = Spread(point);
        double z = point[Position] * g;
        point[Position] = LogPivot + Math.Asinh(z);
        return Math.Log(g) - 0.5 * Math.Log(1 + z * z);
    }

    private sealed class Straightened(SelectivityRidge ridge, ILogDensity inner) : ILogDensity
    {
        private readonly double[] point = new double[inner.Dimension];

        public int Dimension => inner.Dimension;

        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient)
        {
            coordinates.CopyTo(point);
            double logJacobian = ridge.ToPosition(point);
            double value = inner.Evaluate(point, gradient) + logJacobian;

            // The chain rule, through z = u g.
            double g = ridge.Spread(coordinates);
            double z = coordinates[ridge.Position] * g;
            double byZ = gradient[ridge.Position] / Math.Sqrt(1 + z * z) - z / (1 + z * z);
            double byG = byZ * coordinates[ridge.Position] + 1 / g;
            gradient[ridge.Position] = byZ * g;
            gradient[ridge.Width] += byG * (2 * g - 1);
            return double.IsFinite(value) ? value : double.NegativeInfinity;
        }
    }
}
