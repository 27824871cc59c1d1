namespace Sablefish.Bayes.Sampling.Optimisation;

/// <summary>A density as a function of some of its parameters, with the rest held at a point.</summary>
internal sealed class PartialDensity(ILogDensity whole, double[] point, IReadOnlyList<int> places)
    : ILogDensity
{
    private readonly double[] wholeGradient = new double[point.Length];

    public int Dimension => places.Count;

    /// <summary>Those parameters at the point.</summary>
    public double[] Start => [.. places.Select(place => point[place])];

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double logDensity = whole.Evaluate(Whole(position), wholeGradient);
        for (int i = 0; i < places.Count; i++)
            gradient[i] = wholeGradient[places[i]];
        return logDensity;
    }

    public double[] Whole(ReadOnlySpan<double> position)
    {
        double[] filled = [.. point];
        for (int i = 0; i < places.Count; i++)
            filled[places[i]] = position[i];
        return filled;
    }
}
