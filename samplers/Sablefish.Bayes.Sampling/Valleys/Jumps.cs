using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;

namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>A move that trajectories are slow to make, as from one mode to another. For one thread.</summary>
internal interface IJump
{
    /// <summary>
    /// Moves a point in place, and returns the logarithm of Hastings' ratio: the chance of proposing the way back over that of the way
    /// there, times the move's Jacobian. Null if it has no move to offer.
    /// </summary>
    double? Propose(double[] point, RandomStream random);
}

/// <summary>
/// Before each trajectory, tries some jumps in turn. Each is put to the test of Metropolis and Hastings (1970), so a
/// poor one costs only time and leaves the posterior as it is.
/// </summary>
internal sealed class Jumps(WhitenedDensity density, IReadOnlyList<IJump> jumps, ITransition trajectory)
    : ITransition
{
    // They need no gradient, so these cost well under a short trajectory. More would mostly try the same jumps again.
    private const int Tries = 6;

    public Transition Move(PhasePoint point, double stepSize, RandomStream random)
    {
        // A jump knows nothing of the metric and its bends, so it is made without them and their Jacobian.
        double[] start = new double[density.Dimension];
        double logDensity = point.LogDensity - density.ToParameters(point.Position, start);
        double[] here = start;
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            double[] there = [.. here];
            if (jumps[attempt % jumps.Count].Propose(there, random) is not double logRatio)
                continue;
            double proposed = density.Target.Value(there);
            if (random.Uniform() < Math.Exp(proposed - logDensity + logRatio))
                (here, logDensity) = (there, proposed);
        }

        if (
            here != start
            && PhasePoint.At(density.Geometry.ToWhitened(here), density) is { IsFinite: true } landing
        )
            point.CopyFrom(landing);
        return trajectory.Move(point, stepSize, random);
    }
}
