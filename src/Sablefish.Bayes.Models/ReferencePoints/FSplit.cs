namespace Sablefish.Bayes.Models;

/// <summary>How an equilibrium divides F among the fisheries.</summary>
internal enum FSplit
{
    /// <summary>Anew at each effort, so that every fishery always lands its share.</summary>
    Solved,

    /// <summary>Once, at a total F equal to the mean M. At other efforts the landings drift from their shares.</summary>
    Held,
}
