using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>A model bound to simulated data, and the parameters that they were simulated from.</summary>
internal sealed record Trial(IStockModel Model, double[] Truth);

/// <summary>A variant of a model whose priors are proper and whose likelihood could have made its data.</summary>
internal interface IGenerativeModel
{
    /// <summary>How it differs from the model that is fitted to real data, in words.</summary>
    IReadOnlyList<string> Differences { get; }

    /// <summary>Draws parameters from the prior, and then data in the pattern of the real ones.</summary>
    Trial Simulate(RandomStream random);
}
