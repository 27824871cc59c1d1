using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Models;

/// <summary>Straightens, for the chains, the ridge along which a curve of selectivity moves right as it widens. The posterior is unchanged.</summary>
/// <remarks>
/// Samples fix little but a wide curve's slope across the fish. As the curve moves past them its width nears a limit, with a gap that
/// shrinks like exp(-ln 19 × position / that limit). Beyond, the data cannot tell one position from another, and a vague prior leaves
/// a long plateau that may hold a fifth of the posterior. In that exponential the ridge is straight and the plateau is short.
/// </remarks>
internal static class SelectivityRidge
{
    // Where the plateau begins: the gap in the width has shrunk by e to this power.
    private const double ToPlateau = 3;

    /// <param name="mode">The parameters there.</param>
    /// <param name="position">The place among them of the curve's ln position, such as its length at 50%.</param>
    /// <param name="width">That of its ln width.</param>
    public static Softplus Straighten(double[] mode, int position, int width)
    {
        // A curve that is at its half height among the fish has half the width of the limit.
        double limit = 2 * Math.Exp(mode[width]);
        double rate = Math.Log(19) * Math.Exp(mode[position]) / limit;
        return new(position, Knee: mode[position] + ToPlateau / rate, Rate: -rate);
    }
}
