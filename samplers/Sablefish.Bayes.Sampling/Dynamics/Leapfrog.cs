using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>How a step of a trajectory was taken. A plain leapfrog's are all whole.</summary>
internal enum Stride
{
    Whole,

    Split,

    /// <summary>The way back would be split differently, so the trajectory must not go there.</summary>
    OneWay,

    /// <summary>Even the shortest parts lost the energy.</summary>
    Failed,
}

/// <summary>Moves a state along its trajectory, reversibly and keeping volume, for one thread.</summary>
internal interface IIntegrator
{
    int Dimension { get; }

    /// <summary>The gradients that it has taken so far.</summary>
    long Leapfrogs { get; }

    /// <summary>Moves the point in place. A negative step goes back in time.</summary>
    Stride Take(PhasePoint point, double step);
}

/// <summary>Half a kick, a drift and half a kick, for one gradient.</summary>
/// <remarks>
/// Once whitened, a posterior is a standard normal and a small remainder, and most of a leapfrog's error comes from the normal. With
/// the drift shortened to ε / (1 + ε² / 4), a step turns the normal's orbit exactly, by 2 atan(ε / 2), and only the remainder limits
/// it. This is split Hamiltonian Monte Carlo (Shahbaba et al. 2014; Casas et al. 2022), with the rotation written as three shears.
/// </remarks>
/// <param name="target">The density.</param>
/// <param name="isWhitened">Whether its scale is known to be about 1 in every direction.</param>
internal sealed class Leapfrog(ILogDensity target, bool isWhitened = false) : IIntegrator
{
    public int Dimension => target.Dimension;

    public long Leapfrogs { get; private set; }

    /// <summary>Where any step would be accepted, three of these make half an orbit, and longer ones would only overshoot.</summary>
    public double LongestStep => isWhitened ? 1.2 : double.PositiveInfinity;

    public Stride Take(PhasePoint point, double step)
    {
        double drift = isWhitened ? step / (1 + step * step / 4) : step;
        Vectors.AddScaled(point.Gradient, step / 2, point.Momentum);
        Vectors.AddScaled(point.Momentum, drift, point.Position);
        point.Evaluate(target);
        Vectors.AddScaled(point.Gradient, step / 2, point.Momentum);
        Leapfrogs++;
        return Stride.Whole;
    }
}
