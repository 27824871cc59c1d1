namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>A chain that stands higher than the mode has found another. The search for the mode then goes on from there.</summary>
internal sealed class HigherMode(
    SamplingTarget target,
    Lazy<ILogDensity> density,
    long seed,
    CancellationToken cancellation
)
{
    /// <summary>Whether a mode has so much more mass than another that no draw would lie there, by Laplace's approximation.</summary>
    public static bool Dwarfs(Mode mode, Mode other) =>
        LogMass(mode) - LogMass(other) > AdaptiveBiasingForce.Faintest;

    /// <summary>Null unless one of the points is higher than the mode, and leads to another.</summary>
    public Mode? From(IEnumerable<double[]> points, Mode mode)
    {
        if (!mode.Converged)
            return null;

        double[] gradient = new double[mode.Point.Length];
        (double[] highest, double logDensity) = points
            .Select(point => (Point: point, LogDensity: density.Value.Evaluate(point, gradient)))
            .MaxBy(each => each.LogDensity);
        if (!(logDensity > mode.LogDensity + ModeFinder.SameOptimum))
            return null;

        SamplingTarget fromThere = target with { Start = highest, FirstStages = [SamplingTarget.FreeClimb] };
        Mode found = ModeFinder.Find(fromThere, seed, cancellation);
        if (!found.Converged || found.LogDensity < logDensity)
            return null;

        string note = FormattableString.Invariant(
            $"The chains led to this mode, which is higher in log density by {found.LogDensity - mode.LogDensity:G3} than the one found before them."
        );
        return new(
            found.Point,
            found.LogDensity,
            converged: true,
            found.CovarianceFactor,
            [note, .. found.Notes]
        );
    }

    private static double LogMass(Mode mode) =>
        mode.LogDensity + mode.Point.Select((_, i) => Math.Log(mode.CovarianceFactor![i, i])).Sum();
}
