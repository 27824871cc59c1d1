using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;
using Sablefish.Bayes.Sampling.Dynamics;
using Sablefish.Bayes.Sampling.Optimisation;
using static System.FormattableString;

namespace Sablefish.Bayes.Sampling;

/// <summary>Finds a mode by quasi-Newton climbs, each in coordinates whitened by the latest Hessian, from several starts.</summary>
internal static class ModeFinder
{
    private const int MaxHessians = 30,
        IterationsPerHessian = 150,
        FurtherStarts = 4;

    // Lengths of the whitened gradient, which is the distance to the mode in standard errors.
    private const double Tolerance = 1e-7,
        Acceptable = 1e-4;

    // Optima whose log densities are closer than this are taken to be one.
    private const double SameOptimum = 1e-3;

    public static Mode Find(SamplingTarget target, long seed, CancellationToken cancellation)
    {
        ILogDensity density = target.CreateDensity();
        target = target with { Start = DefinedStart(target, density) };
        Summit best = Climb(density, target.Start, cancellation);
        List<double> optima = best.Converged ? [best.LogDensity] : [];

        RandomStream random = new(seed, target.Name, "mode");
        for (int attempt = 0; attempt < FurtherStarts && !target.SingleClimb; attempt++)
        {
            // Starts around one mode seldom find another, so every second one is near the first start instead.
            Geometry geometry = new(
                attempt % 2 == 0 && best.Converged ? best.Position : target.Start,
                best.Curvature.Factor,
                []
            );
            double[] position = new double[density.Dimension];
            random.FillNormal(position);
            Vectors.AddScaled(position, 1, position);
            Explore(geometry, position);
        }

        // The model's rival starts, again from each higher mode that they lead to.
        for (
            Summit? tried = null;
            best.Converged && best.LogDensity > (tried?.LogDensity ?? double.NegativeInfinity) + SameOptimum;

        )
        {
            if (target.SingleClimb)
                break;
            tried = best;
            foreach (double[] rival in target.Rivals(tried.Position))
                Explore(new Geometry(rival, tried.Curvature.Factor, []), new double[density.Dimension]);
        }

        Matrix? covarianceFactor = best.Converged ? best.Curvature.Factor : null;
        return new(
            best.Position,
            best.LogDensity,
            best.Converged,
            covarianceFactor,
            [.. Describe(best, optima, target)]
        )
        {
            Anchor = best.Converged ? best.Position : target.Start,
        };

        // A short climb first, since most starts lead back to a known optimum.
        void Explore(Geometry geometry, double[] position)
        {
            (double reached, double slope) = Lbfgs.Maximise(
                new WhitenedDensity(density, geometry),
                position,
                2 * IterationsPerHessian,
                0.01
            );
            bool better =
                reached > best.LogDensity + SameOptimum || (!best.Converged && double.IsFinite(reached));
            if (
                !better
                && (slope > 0.01 || optima.Exists(known => Math.Abs(known - reached) < 10 * SameOptimum))
            )
                return;

            double[] start = new double[density.Dimension];
            geometry.Colour(position, start);
            Summit other = Climb(density, start, cancellation);
            if (other.Converged && !optima.Exists(known => Math.Abs(known - other.LogDensity) < SameOptimum))
                optima.Add(other.LogDensity);
            if ((other.Converged, other.LogDensity).CompareTo((best.Converged, best.LogDensity)) > 0)
                best = other;
        }
    }

    private static double[] DefinedStart(SamplingTarget target, ILogDensity density)
    {
        if (density.Dimension != target.Start.Length)
            throw new ArgumentException(
                $"The density has {density.Dimension} parameters, but the start has {target.Start.Length}."
            );
        if (
            target
                .SaferStarts.Prepend(target.Start)
                .FirstOrDefault(start => PhasePoint.At(start, density).IsFinite)
            is double[] defined
        )
            return defined;

        PhasePoint first = PhasePoint.At(target.Start, density);
        if (!double.IsFinite(first.LogDensity))
            throw new SamplingException(
                $"The log density is not finite at the start{target.ExplainUndefined(target.Start)}."
            );
        string parameter = target.ParameterNames[
            Array.FindIndex(first.Gradient, slope => !double.IsFinite(slope))
        ];
        throw new SamplingException($"The gradient for {parameter} is not finite at the start.");
    }

    private static Summit Climb(ILogDensity density, double[] start, CancellationToken cancellation)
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
                break;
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
            bool converged =
                curvature.IsPositive && Vectors.Norm(whitened) < (stalled ? Acceptable : 10 * Tolerance);
            if (converged || stalled)
                return new(position, logDensity, curvature, converged);
        }

        return new(position, logDensity, curvature, Converged: false);
    }

    private static IEnumerable<string> Describe(Summit best, List<double> optima, SamplingTarget target)
    {
        if (!best.Converged)
        {
            string names = string.Join(
                ", ",
                best.Curvature.FlattestParameters().Select(i => target.ParameterNames[i])
            );
            yield return best.Curvature.IsPositive
                ? $"The search for the mode stopped on a slope, perhaps at a bound. The least determined parameters there are {names}."
                : $"No proper mode was found: the density is flat or still rising along {names}. Check that data or priors inform them.";
        }

        if (optima.Count > 1)
        {
            string gaps = string.Join(
                ", ",
                optima
                    .OrderDescending()
                    .Skip(1)
                    .Select(optimum => Invariant($"{best.LogDensity - optimum:G3}"))
            );
            yield return $"The posterior has other local modes, lower in log density by {gaps}. The chains start around the highest.";
        }
    }

    private sealed record Summit(double[] Position, double LogDensity, Curvature Curvature, bool Converged);
}
