using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>How the logarithms of a series scatter about what is expected of them.</summary>
internal abstract class SeriesLikelihood : IPart
{
    public virtual IEnumerable<Parameter> Parameters => [];

    /// <summary>Only a likelihood of stated sds reads it.</summary>
    public ErrorDistribution Errors { get; init; } = ErrorDistribution.LogNormal;

    /// <summary>The variance of each residual, or null if they are all alike.</summary>
    public virtual Var? Variances(Recording recording) => null;

    public abstract SeriesFit Score(Recording recording, Var residuals);

    /// <summary>The normal likelihood that data are simulated from, or null if there is none. It says in words how that differs.</summary>
    public virtual SeriesLikelihood? Proper(ICollection<string> differences) => null;
}

/// <summary>One sd, which is known: SS / (2 sd²), and n ln sd unless that constant is left out.</summary>
internal sealed class KnownSd(double sd, bool omitsConstant = false) : SeriesLikelihood
{
    public override SeriesFit Score(Recording recording, Var residuals) =>
        Likelihoods.Normal(SumOfSquares(residuals), omitsConstant ? 0 : residuals.Length, sd);

    public override SeriesLikelihood Proper(ICollection<string> differences) => this;
}

/// <summary>One sd, at its conditional estimate. The floor is added to it in quadrature, and stops an exact fit from being infinitely good.</summary>
internal sealed class ConcentratedSd(double floor) : SeriesLikelihood
{
    /// <summary>Whether it is written as ½ n ln SS, which differs by a constant.</summary>
    public bool OmitsConstant { get; init; }

    public override SeriesFit Score(Recording recording, Var residuals)
    {
        int n = residuals.Length;
        SeriesFit fit = Likelihoods.Concentrated(SumOfSquares(residuals), n, floor);
        return OmitsConstant ? fit with { Value = fit.Value - 0.5 * n * (1 - Math.Log(n)) } : fit;
    }

    public override SeriesLikelihood Proper(ICollection<string> differences)
    {
        differences.Add(
            Invariant(
                $"An sd of an index or of releases that was concentrated out is known, and is {StandIns.SeriesSd}."
            )
        );
        return new KnownSd(StandIns.SeriesSd);
    }
}

/// <summary>An sd for each value, from the data, with any extra sd that the model estimates.</summary>
internal sealed class StatedSds(double[] sds, Parameter? extra = null) : SeriesLikelihood
{
    /// <summary>Whether the extra sd is added as it is, and not in quadrature.</summary>
    public bool AddsDirectly { get; init; }

    /// <summary>Whether Σ ln sd is left out, as it may be where there is no extra sd.</summary>
    public bool OmitsConstant { get; init; }

    public override IEnumerable<Parameter> Parameters => extra is null ? [] : [extra];

    public override SeriesLikelihood Proper(ICollection<string> differences) => this;

    public override Var? Variances(Recording recording) =>
        extra is null ? Square(sds)
        : AddsDirectly ? Square(sds + recording.Value(extra))
        : Square(sds) + Square(recording.Value(extra));

    public override SeriesFit Score(Recording recording, Var residuals)
    {
        Var variances = Variances(recording)!.Value;
        SeriesFit fit = Errors.Score(residuals, variances);
        return OmitsConstant && extra is null
            ? fit with
            {
                Value = 0.5 * SumOfSquares(residuals / sds),
            }
            : fit;
    }
}
