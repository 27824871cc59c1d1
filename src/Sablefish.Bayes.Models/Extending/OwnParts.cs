using System.Diagnostics.CodeAnalysis;

namespace Sablefish.Bayes.Models;

/// <summary>Parts from your own project, which a config can then name like the built-in ones.</summary>
/// <remarks>A run records a fingerprint of each part that it uses, and is later refused if that part is missing or has changed.</remarks>
[Experimental(Experimental)]
public sealed class OwnParts
{
    /// <summary>The compiler's code for the use of these types, which may change from one version to the next.</summary>
    internal const string Experimental = "SABLEFISH001";

    /// <summary>For the key <c>selectivity</c>.</summary>
    public IReadOnlyList<SelectivityShape> Selectivity { get; init; } = [];

    /// <summary>For the key <c>recruitment</c>.</summary>
    public IReadOnlyList<StockRecruitShape> Recruitment { get; init; } = [];

    /// <summary>For the keys <c>age_likelihood</c> and <c>length_likelihood</c>.</summary>
    public IReadOnlyList<CountDistribution> Likelihoods { get; init; } = [];
}
