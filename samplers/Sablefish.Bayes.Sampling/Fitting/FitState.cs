using System.Text.Json.Serialization;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Valleys;

namespace Sablefish.Bayes.Sampling.Fitting;

/// <summary>All that one round of a fit hands to the next, which is therefore all that a checkpoint holds.</summary>
internal sealed class FitState
{
    public required Mode Mode { get; set; }

    /// <summary>The point of the parameters about which the chains' coordinates are made.</summary>
    public required double[] Anchor { get; init; }

    public required Geometry Geometry { get; set; }

    /// <summary>Whether the geometry comes from a Hessian or from gradients, and so brings the posterior near a standard normal.</summary>
    public required bool IsWhitened { get; set; }

    public required Chain[] Chains { get; init; }

    /// <summary>A checkpoint holds its sampled columns alone.</summary>
    [JsonIgnore]
    public DrawLog Log { get; set; } = null!;

    /// <summary>The warm-up still to do.</summary>
    public required List<Window> Windows { get; init; }

    public ValleySearches Searches { get; init; } = new();

    /// <summary>The draws that each chain is to have at the end of the next sampling round.</summary>
    public int PlannedDraws { get; set; }

    public double TargetAcceptance { get; set; }

    public int Raises { get; set; }

    /// <summary>See <see cref="Ridges.SlowMixing.HasBegun"/>.</summary>
    public bool IsSlow { get; set; }

    /// <summary>See <see cref="Dynamics.Nuts.LeastDepth"/>.</summary>
    public int LeastDepth { get; set; }

    public List<Ridges.Plateau> Plateaus { get; init; } = [];

    public double StepSize { get; set; }

    public int WarmupIterations { get; set; }

    public long Gradients { get; set; }

    /// <summary>Counts the draws so far as warm-up, and plans a first round again.</summary>
    public void DiscardDraws(SamplerOptions options)
    {
        WarmupIterations += Log.Iterations;
        Log.Resize(0);
        PlannedDraws = Math.Min(Decision.FirstRound, options.MaxDraws);
        foreach (Chain chain in Chains)
            chain.IrreversibleDraws = 0;
    }
}
