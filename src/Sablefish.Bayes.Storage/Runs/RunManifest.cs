using System.Text.Json.Serialization;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Storage.Runs;

internal enum RunState
{
    /// <summary>Being worked on, or interrupted.</summary>
    Running,
    Finished,
    Failed,
}

/// <summary>One model of a run. Its hash covers its data, settings, sampler and numerical code, and not its weight.</summary>
internal sealed record RunMember(
    string Name,
    string Folder,
    string? Label,
    double Weight,
    bool ModeOnly,
    string Hash
)
{
    /// <summary>The draws that each chain is extended to, if its fit ended with fewer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? MinDraws { get; init; }

    /// <summary>The name counts, since it chooses the random streams.</summary>
    public static string HashOf(ConfiguredModel model, bool modeOnly, string? numericalCode) =>
        Provenance.Hash(model.Name, model.Hash, modeOnly, numericalCode);
}

/// <summary>The contents of <c>run.json</c>.</summary>
internal sealed record RunManifest
{
    public const int NewestFormat = 2;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    /// <summary>That of every fit. Null in format 1.</summary>
    public string? NumericalCode { get; init; }

    [JsonIgnore]
    public bool IsOfThisCode => NumericalCode == Runs.NumericalCode.OfFits;

    public RunState State { get; init; }

    /// <summary>Whether every model has converged draws.</summary>
    public bool Converged { get; init; }

    public string? Failure { get; init; }

    /// <summary>The config's file name, without its extension.</summary>
    public required string Name { get; init; }

    /// <summary>What the config says that every reader of the results must know.</summary>
    public string? Notice { get; init; }

    /// <summary>The config's words for every table and figure.</summary>
    public string? Caveat { get; init; }

    public required long Seed { get; init; }

    /// <summary>Of the models' names, hashes and weights: all that the status table depends on.</summary>
    public required string Hash { get; init; }

    public required string DataHash { get; init; }

    /// <summary>The copied data files, relative to the folder.</summary>
    public required IReadOnlyList<string> DataFiles { get; init; }

    public required IReadOnlyList<RunMember> Models { get; init; }

    /// <summary>What the fits are, if they are not an ensemble.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Study? Study { get; init; }

    public required RunTimings Timings { get; init; }

    /// <summary>The checksums of the config and the data files.</summary>
    public IReadOnlyDictionary<string, string> Inputs
    {
        get => field ?? Checksums.None;
        init;
    }

    /// <summary>The checksums of the tables, figures and report that are made from the fits. Each fit keeps those of its own files.</summary>
    public IReadOnlyDictionary<string, string> Files
    {
        get => field ?? Checksums.None;
        init;
    }

    [JsonIgnore]
    public bool HasChecksums => Format > 1;

    public static string HashOf(IEnumerable<RunMember> members) =>
        Provenance.Hash(
            members.Select(member =>
                member.MinDraws is null
                    ? (object)new { member.Hash, member.Weight }
                    : new
                    {
                        member.Hash,
                        member.Weight,
                        member.MinDraws,
                    }
            )
        );

    /// <summary>Says why one of this run's fits has another hash than a fit that is wanted now.</summary>
    public string HowItDiffers(RunMember own, RunMember wanted, string dataHash, long seed) =>
        !IsOfThisCode ? $"it was made by {Runs.NumericalCode.Other(ProductVersion)}"
        : DataHash != dataHash ? "its data differ"
        : Seed != seed ? FormattableString.Invariant($"its seed is {Seed}")
        : own.ModeOnly != wanted.ModeOnly
            ? (own.ModeOnly ? "it was fitted at the mode only" : "it was sampled")
        : $"the data, settings or sampler settings of {own.Name} differ";
}

/// <summary>The wall clock runs from the first start to the end, through any interruption.</summary>
internal sealed record RunTimings(DateTimeOffset Started, DateTimeOffset? Finished = null)
{
    public double? WallSeconds => (Finished - Started)?.TotalSeconds;
}
