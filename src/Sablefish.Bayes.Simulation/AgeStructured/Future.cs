using Sablefish.Bayes.Simulation.Monitoring;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>What the projection of an age-structured model assumes beyond the model itself.</summary>
internal sealed record Future
{
    public const double UsualMaxF = 2;

    public const double HighestMaxF = 100;

    /// <summary>The indices that go on every year. Null is those with a value in the latest year that has any.</summary>
    public IReadOnlyList<string>? Surveys { get; init; }

    /// <summary>The sd of ln index. Null is each draw's own residual sd.</summary>
    public double? SurveySd { get; init; }

    /// <summary>Null is the model's.</summary>
    public double? SigmaR { get; init; }

    /// <summary>Whether the year classes after the last estimated one are random too, or stay on the recruitment curve.</summary>
    public bool RandomRecentRecruits { get; init; }

    public double MaxF { get; init; } = UsualMaxF;

    /// <summary>The first year of the total of lost yield. Null is the first of the history.</summary>
    public int? LostYieldFrom { get; init; }

    /// <summary>Whether each draw's MSY is found again under the projection's regulations and mortality, or stays as fitted.</summary>
    public bool ProjectedReferencePoints { get; init; }

    /// <summary>The share of unfished spawning biomass per recruit whose equilibrium stands in for that of MSY. Null uses MSY itself.</summary>
    public double? ProxySpr { get; init; }

    public Departures Departures { get; init; } = new();

    public Regulations Regulations { get; init; } = new();

    public SamplingPlan Sampling { get; init; } = new();
}
