using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>A target in the coordinates of a geometry, for one thread.</summary>
internal sealed class WhitenedDensity(ILogDensity target, Geometry geometry) : ILogDensity
{
    private readonly double[] parameters = new double[target.Dimension],
        targetGradient = new double[target.Dimension];
    private readonly double[] slopes = new double[geometry.Bends.Length],
        jacobianGradients = new double[geometry.Bends.Length];

    public int Dimension => target.Dimension;

    public ILogDensity Target => target;

    public Geometry Geometry => geometry;

    public long Evaluations { get; private set; }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        Evaluations++;
        double logJacobian = ToParameters(position, parameters),
            logDensity = target.Evaluate(parameters, targetGradient);
        Softplus[] bends = geometry.Bends;
        for (int k = 0; k < bends.Length; k++)
            targetGradient[bends[k].Index] =
                targetGradient[bends[k].Index] * slopes[k] + jacobianGradients[k];
        geometry.PullBack(targetGradient, gradient);
        return logDensity + logJacobian;
    }

    /// <summary>Fills in the parameters at a position, and returns the log Jacobian that <see cref="Evaluate"/> adds there.</summary>
    public double ToParameters(ReadOnlySpan<double> position, Span<double> destination)
    {
        geometry.Colour(position, destination);
        double total = 0;
        Softplus[] bends = geometry.Bends;
        for (int k = 0; k < bends.Length; k++)
        {
            ref double element = ref destination[bends[k].Index];
            element = bends[k]
                .ToParameter(element, out slopes[k], out double logJacobian, out jacobianGradients[k]);
            total += logJacobian;
        }

        return total;
    }
}
