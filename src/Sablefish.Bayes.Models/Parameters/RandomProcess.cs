using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>How a vector whose elements have one joint prior is drawn from it.</summary>
/// <param name="Vector">The parameter.</param>
/// <param name="Levels">What the prior is of: each element, less anything that earlier years of the stock decide.</param>
/// <param name="Given">What a draw reads, such as the sd. It depends on no process.</param>
/// <param name="Draw">Draws the levels, from a player that has computed what is given.</param>
internal sealed record RandomProcess(
    Parameter Vector,
    Var Levels,
    IReadOnlyList<Var> Given,
    Func<TapePlayer, RandomStream, double[]> Draw
);
