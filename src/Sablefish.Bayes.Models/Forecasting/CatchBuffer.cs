using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Models.Forecasting;

/// <summary>A buffer, and the year from which it holds.</summary>
internal sealed record BufferStep(int From, double Value);

/// <summary>The multiple by which a rule stays under its F or its catch, to allow for uncertainty.</summary>
internal sealed record CatchBuffer
{
    /// <summary>In rising order of year. Before the first, the buffer is 1.</summary>
    public IReadOnlyList<BufferStep> Steps { get; init; } = [];

    /// <summary>The accepted chance of overfishing, P*. With it, the buffer is that quantile of a log-normal whose median is 1.</summary>
    public double? PStar { get; init; }

    /// <summary>The sd of that log-normal. Null takes the assessment's own.</summary>
    public double? Sigma { get; init; }

    /// <summary>The share by which σ grows in each year after the second of a forecast.</summary>
    public double SigmaGrowth { get; init; }

    /// <summary>Whether it multiplies F, and not the catch.</summary>
    public bool IsOnF { get; init; }

    public bool NeedsAssessedSigma => PStar is not null && Sigma is null;

    /// <param name="stock">In the year of the catch.</param>
    /// <param name="assessedSigma">The sd of ln overfishing limit, as the assessment has it.</param>
    public double For(ForecastStock stock, double assessedSigma)
    {
        if (PStar is not double chance)
            return Steps.LastOrDefault(step => step.From <= stock.Year)?.Value ?? 1;
        double sigma = (Sigma ?? assessedSigma) * (1 + SigmaGrowth * Math.Max(0, stock.YearsAhead - 1));
        return Math.Exp(sigma * Normal.InvCDF(0, 1, chance));
    }
}
