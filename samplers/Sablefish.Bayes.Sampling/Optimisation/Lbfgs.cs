using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Optimisation;

/// <summary>Limited-memory BFGS (Nocedal and Wright 2006). Unlike MathNet's, it steps back from where the density is undefined.</summary>
internal static class Lbfgs
{
    private const int Memory = 12;

    /// <summary>Climbs from a point, in place, and returns the log density and the length of the gradient where it stops.</summary>
    public static (double LogDensity, double Slope) Maximise(
        ILogDensity target,
        double[] position,
        int maxIterations,
        double tolerance
    )
    {
        int dimension = position.Length;
        double[] gradient = new double[dimension],
            direction = new double[dimension];
        double[] trial = new double[dimension],
            trialGradient = new double[dimension];
        double value = target.Evaluate(position, gradient),
            slope = Vectors.Norm(gradient);
        if (!double.IsFinite(value + slope))
            return (double.NegativeInfinity, double.PositiveInfinity);

        List<Secant> history = [];
        for (int iteration = 0; iteration < maxIterations && slope > tolerance; iteration++)
        {
            FindDirection(history, gradient, direction);
            double rise = Vectors.Dot(gradient, direction),
                step = history.Count == 0 ? Math.Min(1, 1 / slope) : 1,
                reached;
            for (int halvings = 0; ; halvings++, step /= 2)
            {
                if (halvings == 40)
                    return (value, slope);
                position.CopyTo(trial, 0);
                Vectors.AddScaled(direction, step, trial);
                reached = target.Evaluate(trial, trialGradient);
                double trialSlope = Vectors.Norm(trialGradient);
                // Near the top the rise is lost in rounding, and only the gradient can show progress.
                bool flatter = trialSlope < slope && reached >= value - 1e-13 * (1 + Math.Abs(value));
                if (
                    double.IsFinite(reached + trialSlope) && (reached > value + 1e-4 * step * rise || flatter)
                )
                    break;
            }

            Secant secant =
                history.Count == Memory ? history[0] : new(new double[dimension], new double[dimension]);
            history.Remove(secant);
            for (int i = 0; i < dimension; i++)
                (secant.Move[i], secant.Fall[i]) = (trial[i] - position[i], gradient[i] - trialGradient[i]);
            secant.Curvature = Vectors.Dot(secant.Move, secant.Fall);
            if (secant.Curvature > 1e-10 * Vectors.Norm(secant.Move) * Vectors.Norm(secant.Fall))
                history.Add(secant);
            else
                history.Clear();
            trial.CopyTo(position, 0);
            (gradient, trialGradient, value) = (trialGradient, gradient, reached);
            slope = Vectors.Norm(gradient);
        }

        return (value, slope);
    }

    private static void FindDirection(List<Secant> history, double[] gradient, double[] direction)
    {
        gradient.CopyTo(direction, 0);
        if (history.Count == 0)
            return;
        Span<double> shares = stackalloc double[Memory];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(history[k].Move, direction) / history[k].Curvature;
            Vectors.AddScaled(history[k].Fall, -shares[k], direction);
        }

        double scale = history[^1].Curvature / Vectors.Dot(history[^1].Fall, history[^1].Fall);
        Vectors.Scale(direction, scale);
        for (int k = 0; k < history.Count; k++)
            Vectors.AddScaled(
                history[k].Move,
                shares[k] - Vectors.Dot(history[k].Fall, direction) / history[k].Curvature,
                direction
            );
    }

    /// <summary>A step, and the fall in the gradient over it.</summary>
    private sealed class Secant(double[] move, double[] fall)
    {
        public double[] Move => move;

        public double[] Fall => fall;

        public double Curvature { get; set; }
    }
}
