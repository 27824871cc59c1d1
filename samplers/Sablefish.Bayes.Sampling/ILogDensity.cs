namespace Sablefish.Bayes.Sampling;

/// <summary>A log density on unconstrained space. Each chain has its own instance.</summary>
public interface ILogDensity
{
    /// <summary>The number of parameters.</summary>
    int Dimension { get; }

    /// <summary>Returns the log density, Jacobian included, and fills in its gradient.</summary>
    /// <returns>Negative infinity where the model is undefined; the gradient is then unspecified.</returns>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    /// <summary>The log density alone. Implement this only if it is cheaper so.</summary>
    double Value(ReadOnlySpan<double> position) => Evaluate(position, new double[Dimension]);
}
