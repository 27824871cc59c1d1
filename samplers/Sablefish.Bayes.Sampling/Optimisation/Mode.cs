using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling;

/// <summary>The highest mode found of a log density, Jacobian included. Unless <see cref="Converged"/>, it is no estimate.</summary>
public sealed class Mode
{
    internal Mode(
        double[] position,
        double logDensity,
        bool converged,
        Matrix? covarianceFactor,
        IReadOnlyList<string> notes
    ) =>
        (Point, LogDensity, Converged, CovarianceFactor, Notes) = (
            position,
            logDensity,
            converged,
            covarianceFactor,
            notes
        );

    /// <summary>The parameters there.</summary>
    public IReadOnlyList<double> Position => Point;

    /// <summary>The log density there.</summary>
    public double LogDensity { get; }

    /// <summary>Whether the gradient vanishes there and the density falls in every direction.</summary>
    public bool Converged { get; }

    /// <summary>From the inverse Hessian; null unless the search converged.</summary>
    public IReadOnlyList<double>? StandardErrors =>
        field ??= CovarianceFactor is { } factor
            ? [.. Point.Select((_, i) => Vectors.Norm(factor.Row(i)))]
            : null;

    /// <summary>Other optima that were found, or why the search failed, in words.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal double[] Point { get; }

    /// <summary>What chains start around: the mode, or the search's own start if it found none.</summary>
    internal double[] Anchor
    {
        get => field ?? Point;
        init;
    }

    /// <summary>The lower Cholesky factor of the inverse Hessian.</summary>
    internal Matrix? CovarianceFactor { get; }
}
