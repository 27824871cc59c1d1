using System.Diagnostics.CodeAnalysis;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes;

/// <summary>What to fit, and where to keep the results. A null setting leaves the config's own.</summary>
/// <param name="Config">The path of a config, or the name of a ready one.</param>
/// <param name="Folder">The run folder. If it holds an unfinished run of the same inputs, that is resumed.</param>
public sealed record RunRequest(string Config, string Folder)
{
    /// <summary>A data folder in place of the config's.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Members of the ensemble, or cases. Their weights are rescaled to sum to 1.</summary>
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>Data after this year are left out.</summary>
    public int? LastYear { get; init; }

    /// <summary>The same seed gives the same draws on one kind of processor.</summary>
    public long? Seed { get; init; }

    /// <summary>The number of chains for each model.</summary>
    public int? Chains { get; init; }

    /// <summary>A fixed number of draws for each chain, in place of sampling until converged.</summary>
    public int? Draws { get; init; }

    /// <summary>Whether to find each model's mode and stop there.</summary>
    public bool ModeOnly { get; init; }

    /// <summary>How many cores to use; all, if null. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Parts from your own project that the config may name.</summary>
    [Experimental(OwnParts.Experimental)]
    public OwnParts? OwnParts { get; init; }

    internal Assessment Load() =>
        AssessmentLoader.Load(
            new LoadRequest(Config)
            {
                DataFolder = DataFolder,
                Models = Models,
                LastYear = LastYear,
                AdjustSampler = own =>
                    own with
                    {
                        Seed = Seed ?? own.Seed,
                        Chains = Chains ?? own.Chains,
                        Draws = Draws ?? own.Draws,
                    },
            }
        );
}
