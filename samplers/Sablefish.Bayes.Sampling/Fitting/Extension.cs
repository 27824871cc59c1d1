namespace Sablefish.Bayes.Sampling;

/// <summary>A finished fit whose chains are to go on, with nothing adapted again.</summary>
/// <param name="State">Its <see cref="FitResult.FinalState"/>.</param>
/// <param name="Draws">Those that it has.</param>
/// <param name="Iterations">The draws that each chain is to have: a multiple of <see cref="Stride"/>.</param>
internal sealed record Extension(byte[] State, Draws Draws, int Iterations)
{
    /// <summary>
    /// A chain that pauses loses its last bits in a change of coordinates. So each pauses at every multiple of this, and the draws do
    /// not depend on how many extensions it took to reach them.
    /// </summary>
    public const int Stride = 50;
}
