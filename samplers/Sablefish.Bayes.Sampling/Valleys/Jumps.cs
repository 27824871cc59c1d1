using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Dynamics;

namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>A model's own way from one mode to another, for one thread.</summary>
internal interface IJump
{
    /// <summary>
    /// Moves a point in place, and returns the logarithm of Hastings' ratio: the chance of proposing the way back over that of the way
    /// there, times the move's Jacobian. Null if it has no move to offer.
    /// </summary>
    double? Propose(double[] point, RandomStream random);
}

/// <summary>
/// Before each trajectory, tries the model's own jumps between modes. Each is put to the test of Metropolis and Hastings (1970), so a
/// poor one costs a gradient and leaves the posterior as it is.
/// </summary>
internal sealed class Jumps(WhitenedDensity density, IJump jump, ITransition trajectory) : ITransition
{
    // About as many gradients as a short trajectory takes. More would mostly try the same jumps again.
    private const int Tries = 5;

    private readonly double[] coordinates = new double[density.Dimension];

    public Transition Move(PhasePoint point, double stepSize, RandomStream random)
    {
        for (int attempt = 0; attempt < Tries; attempt++)
            Try(point, random);
        return trajectory.Move(point, stepSize, random);
    }

    private void Try(PhasePoint point, RandomStream random)
    {
        double before = LogDensityOfCoordinates(point);
        if (jump.Propose(coordinates, random) is not double logRatio)
            return;

        PhasePoint landing = PhasePoint.At(density.Geometry.ToWhitened(coordinates), density);
        double after = LogDensityOfCoordinates(landing);
        if (landing.IsFinite && random.Uniform() < Math.Exp(after - before + logRatio))
            point.CopyFrom(landing);
    }

    // A jump knows nothing of the bends, so their Jacobian is left out. This also fills in the coordinates.
    private double LogDensityOfCoordinates(PhasePoint point) =>
        point.LogDensity - density.ToParameters(point.Position, coordinates);
}
