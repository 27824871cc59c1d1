using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>(n - 1) ln τ² + τ, where τ² = SS / (n - 1). It lacks the normal's ½, so each index counts twice.</summary>
internal sealed class IndexLikelihood2018 : SeriesLikelihood
{
    public override SeriesFit Score(Recording recording, Var residuals)
    {
        int freedom = residuals.Length - 1;
        Var variance = SumOfSquares(residuals) / freedom;
        return new(freedom * Log(variance) + Sqrt(variance), Sqrt(variance));
    }
}

/// <summary>½ (n - 1) ln τ² + τ for the first releases. The rest are penalised only where the model expects too few.</summary>
/// <param name="fitted">How many come first.</param>
internal sealed class ReleaseLikelihood2018(int fitted) : SeriesLikelihood
{
    private const double PenaltySd = 0.1;

    public override SeriesFit Score(Recording recording, Var residuals)
    {
        Var variance = SumOfSquares(residuals[..fitted]) / fitted;
        Var penalty =
            fitted < residuals.Length ? 0.5 * SumOfSquares(Max(residuals[fitted..], 0) / PenaltySd) : 0;
        return new(0.5 * (fitted - 1) * Log(variance) + Sqrt(variance) + penalty, Sqrt(variance));
    }
}

/// <summary>ln q walks from a base value in some years. Before them it is that value, and after them it falls back to it.</summary>
/// <param name="logQ">The base value.</param>
/// <param name="steps">One for each year of the walk, or null for a constant q.</param>
internal sealed class Catchability2018(Parameter logQ, Parameter? steps) : Catchability
{
    public override IEnumerable<Parameter> Parameters => steps is null ? [logQ] : [logQ, steps];

    public override (Var LogQ, Var LogExpected) Record(
        Recording recording,
        AbundanceIndex index,
        Var logVulnerable
    )
    {
        Var byYear = recording.Value(logQ);
        if (steps?.Indices is { } walk)
        {
            Var taken = Matrices.Of(walk.Count, index.Years.Count, (step, i) =>
                walk[step] <= index.Years[i] && index.Years[i] <= walk[^1] ? 1 : 0
            );
            byYear += Multiply(recording.Value(steps), taken);
        }
        return (byYear, byYear + logVulnerable);
    }
}
