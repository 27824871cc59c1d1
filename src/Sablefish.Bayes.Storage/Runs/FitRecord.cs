using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>A quantity's posterior median, the share of draws for a probability, or its value at the mode. Null is "does not apply".</summary>
internal sealed record Estimate(string Quantity, QuantityKind Kind, string Unit, double Value)
{
    public double? Sd { get; init; }

    /// <summary>The Monte Carlo standard error of the value.</summary>
    public double? Mcse { get; init; }

    public double? Q025 { get; init; }

    public double? Q975 { get; init; }
}

/// <summary>The contents of a model's <c>fit.json</c>, which is written last and so marks the fit as done.</summary>
internal sealed record FitRecord
{
    public const int NewestFormat = 2;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    /// <summary>Null in format 1.</summary>
    public string? NumericalCode { get; init; }

    public string InstructionSet { get; init; } = Provenance.InstructionSet;

    public required string Model { get; init; }

    public required string Hash { get; init; }

    /// <summary>Whether there are draws, and they passed. Estimates at the mode never count.</summary>
    public bool Converged => Verdict is { Converged: true };

    public bool ModeOnly => Verdict is null;

    /// <summary>Whether the search ended at a maximum with a usable Hessian.</summary>
    public required bool ModeFound { get; init; }

    /// <summary>Whether the fit is what was asked for: converged draws, or else a proper mode.</summary>
    [JsonIgnore]
    public bool Succeeded => Verdict?.Converged ?? ModeFound;

    public Verdict? Verdict { get; init; }

    /// <summary>Why a fit of a study could not be made. It then has no estimates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Failure { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The sampler's counts, step sizes, starts and seconds.</summary>
    public JsonNode? Statistics { get; init; }

    /// <summary>The SHA-256 of each other file of the fit. Parquet alone would not notice a changed byte.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = new Dictionary<string, string>();

    /// <summary>The status quantities, then the yearly series.</summary>
    public required IReadOnlyList<Estimate> Estimates { get; init; }
}

/// <summary>The contents of <c>ensemble.json</c>: the status quantities of all the models together.</summary>
/// <param name="Composite">The weighted mean of the models' values.</param>
/// <param name="Mixture">The summary of their weighted draws. It is empty if a model has none.</param>
internal sealed record EnsembleRecord(IReadOnlyList<Estimate> Composite, IReadOnlyList<Estimate> Mixture)
{
    public const int NewestFormat = 1;

    [JsonPropertyOrder(-1)]
    public int Format { get; init; } = NewestFormat;
}
