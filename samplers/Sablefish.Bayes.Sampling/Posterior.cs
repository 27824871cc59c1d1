namespace Sablefish.Bayes.Sampling;

/// <summary>The draws of a fit, and whether they can be trusted.</summary>
public sealed class Posterior
{
    internal Posterior(FitResult result)
    {
        (Draws, Mode) = (result.Draws, result.Mode);
        (Converged, Problems) = (result.Verdict.Converged, result.Verdict.Problems);
        Warnings = [.. result.Verdict.Warnings, .. result.Notes];
    }

    /// <summary>The sampler's columns (<c>lp__</c>, <c>divergent__</c> and so on), then the parameters.</summary>
    public Draws Draws { get; }

    /// <summary>The point that the chains started around. If the search for it did not converge, it is the draw of highest density.</summary>
    public Mode Mode { get; }

    /// <summary>R-hat is at most 1.01, bulk and tail ESS at least 100 a chain, and at most 1 draw in 1,000 diverged.</summary>
    public bool Converged { get; }

    /// <summary>Why the draws have not converged, and what to do.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>What deserves a look even if they have.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
