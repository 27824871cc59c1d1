using System.Diagnostics.CodeAnalysis;
using Sablefish.Bayes.Models;

namespace Sablefish.Bayes;

/// <summary>Which draws of a finished run to write out, and where.</summary>
/// <param name="Run">The folder of a finished run.</param>
/// <param name="Folder">For the files. Null is <c>export</c> in the run's folder.</param>
public sealed record ExportRequest(string Run, string? Folder = null)
{
    /// <summary>How many, shared among the models by their weights. Null is every draw, each with its own weight.</summary>
    public int? Draws { get; init; }

    /// <summary>Picks the draws. Null is the run's.</summary>
    public long? Seed { get; init; }

    /// <summary>The names of the tables to write, beside <c>draws</c>. Null is all.</summary>
    public IReadOnlyList<string>? Tables { get; init; }

    /// <summary>At 1 it keeps to one core, and otherwise it uses two. The files do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The parts from your own project that the run was fitted with.</summary>
    [Experimental(OwnParts.Experimental)]
    public OwnParts? OwnParts { get; init; }
}
