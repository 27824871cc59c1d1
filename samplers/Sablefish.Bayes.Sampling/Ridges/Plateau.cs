using Sablefish.Bayes.Sampling.Valleys;

namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>
/// A long, level tail, where a parameter has ceased to matter and only its prior bounds it. Steps that suit the peak take hundreds of
/// draws to cross it. But nothing else moves with the parameter there, so a long jump of it alone is often accepted (Metropolis within Gibbs).
/// </summary>
/// <param name="Index">The coordinate.</param>
/// <param name="Scale">About the sd of its draws, or more.</param>
internal sealed record Plateau(int Index, double Scale) : IJump
{
    // In scales. The plateau's length is not known, so jumps are spread evenly over the logarithm of this range.
    private const double Shortest = 0.3,
        Longest = 10;

    public double? Propose(double[] point, RandomStream random)
    {
        double length = Shortest * Math.Pow(Longest / Shortest, random.Uniform());
        point[Index] += Scale * length * random.Normal();
        return 0;
    }
}
