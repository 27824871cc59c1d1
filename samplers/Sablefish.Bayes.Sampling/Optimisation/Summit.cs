using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Optimisation;

/// <summary>Why a climb ended.</summary>
internal enum Ending
{
    /// <summary>The gradient vanishes, and the density falls in every direction.</summary>
    Mode,

    /// <summary>The gradient vanishes, but in some direction the density does not fall.</summary>
    Level,

    /// <summary>The gradient does not vanish, yet no step goes higher.</summary>
    Stalled,

    /// <summary>It was still going higher when its rounds were spent.</summary>
    Unfinished,
}

/// <summary>The end of one climb: rounds of quasi-Newton steps, each in coordinates whitened by the latest Hessian.</summary>
internal sealed record Summit(double[] Position, double LogDensity, Curvature Curvature, Ending Ending)
{
    public const int IterationsPerHessian = 150;

    private const int MaxHessians = 30;

    // Lengths of the whitened gradient, which is the distance to the mode in standard errors.
    private const double Tolerance = 1e-7,
        Acceptable = 1e-4;

    public bool IsMode => Ending == Ending.Mode;

    public static Summit Climb(ILogDensity density, double[] start, CancellationToken cancellation)
    {
        double[] position = [.. start];
        double logDensity = double.NegativeInfinity;
        Curvature curvature = Curvature.At(density, position, null, central: false);
        for (int round = 0; round < MaxHessians; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            Geometry geometry = new([.. position], curvature.Factor, []);
            double[] whitened = new double[position.Length];
            (double reached, double slope) = Lbfgs.Maximise(
                new WhitenedDensity(density, geometry),
                whitened,
                IterationsPerHessian,
                Tolerance
            );
            if (!double.IsFinite(reached))
                return new(position, logDensity, curvature, Ending.Stalled);
            geometry.Colour(whitened, position);
            bool stalled = reached - logDensity < 1e-9;
            logDensity = reached;
            curvature = Curvature.At(
                density,
                position,
                curvature.Scales,
                central: stalled || slope <= Tolerance
            );
            if (!stalled && slope > Tolerance)
                continue;

            // The climb's own metric may have hidden a slope, so the verdict uses the new one.
            new WhitenedDensity(density, new(position, curvature.Factor, [])).Evaluate(
                new double[position.Length],
                whitened
            );
            bool level = Vectors.Norm(whitened) < (stalled ? Acceptable : 10 * Tolerance);
            Summit summit = new(position, logDensity, curvature, level ? Ending.Level : Ending.Stalled);
            if (level && curvature.IsPositive)
                return curvature.Lopsided is [] && summit.FallsOnBothSides(density)
                    ? summit with
                    {
                        Ending = Ending.Mode,
                    }
                    : summit;
            if (stalled)
                return summit;
        }

        return new(position, logDensity, curvature, Ending.Unfinished);
    }

    /// <summary>Why this is no mode, in words.</summary>
    public string Explain(ILogDensity density, SamplingTarget target)
    {
        string Named(IEnumerable<int> places) =>
            string.Join(", ", places.Select(i => target.ParameterNames[i]));
        if (Ending == Ending.Level)
        {
            string flat = Named(
                !Curvature.IsPositive ? Curvature.FlattestParameters()
                : Curvature.Lopsided is [] ? [LeastDetermined()]
                : Curvature.Lopsided.Take(5)
            );
            return $"No proper mode was found: the density is flat along {flat}. Check that data or priors inform them.";
        }

        // So far out that a step is lost in rounding.
        double[] travelled = [.. Position.Zip(target.Start, (end, start) => end / (1 + Math.Abs(start)))];
        if (travelled.Max(Math.Abs) > 1e9)
            return $"No proper mode was found: the density goes on rising along {Named(Curvature.Largest(travelled))}, "
                + "as far as the search could follow. Check that data or priors inform them.";

        double[] gradient = new double[Position.Length];
        density.Evaluate(Position, gradient);
        double[] slopes = [.. gradient.Zip(Curvature.Scales, (slope, scale) => slope * scale)];
        string steepest = Named(Curvature.Largest(slopes));
        if (Ending == Ending.Unfinished)
            return $"No proper mode was found: the search reached its limit with the density still rising, most steeply along {steepest}. "
                + "Either it has no upper bound, or its ridge is too narrow for the search.";

        // A thousandth of each parameter's own scale, uphill.
        double step = 1e-3 / Vectors.Norm(slopes);
        double[] beyond = [.. Position.Select((x, i) => x + step * slopes[i] * Curvature.Scales[i])];
        return double.IsFinite(density.Evaluate(beyond, gradient))
            ? $"No proper mode was found: the search stalled on a slope, steepest along {steepest}. "
                + "The density has a kink or a spike there, or a ridge too narrow for the search."
            : $"No proper mode was found: the density rises along {steepest} up to a bound, beyond which the model is undefined.";
    }

    private int LeastDetermined() =>
        Enumerable.Range(0, Position.Length).MaxBy(i => Vectors.Norm(Curvature.Factor.Row(i)));

    // A density that rises towards a limit, as it may with the size of a stock, has a vanishing gradient and a positive curvature
    // far out. So the parameter with the largest standard error is moved by a hundredth of it, which should lose 0.00005.
    private bool FallsOnBothSides(ILogDensity density)
    {
        WhitenedDensity whitened = new(density, new(Position, Curvature.Factor, []));
        double[] direction = Curvature.Factor.Row(LeastDetermined()).ToArray();
        double length = Vectors.Norm(direction);
        bool Falls(double step)
        {
            double[] moved = [.. direction.Select(part => step * part / length)];
            return LogDensity - whitened.Evaluate(moved, new double[moved.Length]) is > 0 and < 1;
        }

        return Falls(0.01) && Falls(-0.01);
    }
}
