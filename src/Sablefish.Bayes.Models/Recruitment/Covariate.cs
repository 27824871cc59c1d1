namespace Sablefish.Bayes.Models;

/// <summary>
/// A measure x of the environment, which multiplies each year class by exp(β x). The multipliers are scaled to a mean of 1 over the
/// model's years, so that the curve stays the mean and the zero of x does not matter.
/// </summary>
/// <param name="Slope">β.</param>
/// <param name="ByYear">A year without a value, such as a simulated one, has no effect.</param>
internal sealed record Covariate(Parameter Slope, IReadOnlyDictionary<int, double> ByYear)
{
    /// <summary>A column with the logarithm of the multiplier in each of these years.</summary>
    public Var Effects(Recording recording, IReadOnlyList<int> years)
    {
        double[] fitted = Fitted(recording.Frame);
        double centre = fitted.Average();
        Var slope = recording.Value(Slope);
        Var logMean = Log(Sum(Exp(slope * ((Var)fitted - centre))) / fitted.Length);

        Var x = Matrices.Of(years.Count, 1, (row, _) =>
            ByYear.GetValueOrDefault(years[row], centre) - centre
        );
        Var isKnown = Matrices.Of(years.Count, 1, (row, _) => ByYear.ContainsKey(years[row]) ? 1 : 0);
        return slope * x - logMean * isKnown;
    }

    /// <summary>Of the effects, over the model's years.</summary>
    public Var Variance(Recording recording)
    {
        double[] fitted = Fitted(recording.Frame);
        return SumOfSquares(recording.Value(Slope) * ((Var)fitted - fitted.Average())) / fitted.Length;
    }

    private double[] Fitted(Frame frame) =>
        [.. frame.YearsThroughNext[..^1].Where(ByYear.ContainsKey).Select(year => ByYear[year])];
}
