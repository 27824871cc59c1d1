using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>A state in whitened coordinates, where velocity is momentum. It carries its log density and gradient.</summary>
internal sealed class PhasePoint(int dimension)
{
    private const double MaxEnergyError = 1000;

    public double[] Position { get; } = new double[dimension];

    public double[] Momentum { get; } = new double[dimension];

    public double[] Gradient { get; } = new double[dimension];

    public double LogDensity { get; private set; }

    /// <summary>Infinite where the density or its gradient is not finite.</summary>
    public double Energy
    {
        get
        {
            double energy = 0.5 * Vectors.Dot(Momentum, Momentum) - LogDensity;
            return double.IsFinite(energy) ? energy : double.PositiveInfinity;
        }
    }

    public bool IsFinite => double.IsFinite(LogDensity) && Array.TrueForAll(Gradient, double.IsFinite);

    public static PhasePoint At(ReadOnlySpan<double> position, ILogDensity target)
    {
        PhasePoint point = new(position.Length);
        position.CopyTo(point.Position);
        point.Evaluate(target);
        return point;
    }

    public static bool IsDivergent(double energyError) => !(energyError <= MaxEnergyError);

    public void CopyFrom(PhasePoint other)
    {
        other.Position.AsSpan().CopyTo(Position);
        other.Momentum.AsSpan().CopyTo(Momentum);
        other.Gradient.AsSpan().CopyTo(Gradient);
        LogDensity = other.LogDensity;
    }

    /// <summary>Brings the density and its gradient up to date with the position.</summary>
    public void Evaluate(ILogDensity target) => LogDensity = target.Evaluate(Position, Gradient);
}
