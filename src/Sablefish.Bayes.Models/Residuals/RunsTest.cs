using MathNet.Numerics;

namespace Sablefish.Bayes.Models;

/// <summary>Wald and Wolfowitz's test of whether residuals stay on one side for longer than chance would have them.</summary>
/// <param name="Runs">The number of stretches of one sign.</param>
/// <param name="P">The exact probability of so few, given how many residuals have each sign. If all have the same, it is the chance of that.</param>
internal readonly record struct RunsTest(int Runs, double P)
{
    /// <param name="residuals">In order of year. One that is 0 or not finite has no sign, and is left out.</param>
    public static RunsTest Of(IEnumerable<double> residuals)
    {
        bool[] signs =
        [
            .. residuals.Where(each => double.IsFinite(each) && each != 0).Select(each => each > 0),
        ];
        int runs = signs.Where((sign, i) => i == 0 || sign != signs[i - 1]).Count();
        int above = signs.Count(sign => sign);
        int below = signs.Length - above;
        if (above == 0 || below == 0)
            return new(runs, Math.Min(Math.Pow(0.5, signs.Length - 1), 1));

        // n things can be cut into k stretches in C(n - 1, k - 1) ways.
        double Chance(int ofAbove, int ofBelow) =>
            Math.Exp(
                SpecialFunctions.BinomialLn(above - 1, ofAbove - 1)
                    + SpecialFunctions.BinomialLn(below - 1, ofBelow - 1)
                    - SpecialFunctions.BinomialLn(signs.Length, above)
            );
        double p = Enumerable
            .Range(2, runs - 1)
            .Sum(r => Chance(r / 2, r - r / 2) + Chance(r - r / 2, r / 2));
        return new(runs, Math.Min(p, 1));
    }
}
