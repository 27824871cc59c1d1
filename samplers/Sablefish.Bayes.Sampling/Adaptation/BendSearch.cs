using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Adaptation;

/// <summary>
/// Learns bends from a window's draws and gradients, one parameter at a time, by the metric's own criterion. With Σ the
/// metric, the Fisher divergence from a normal is E[gᵀ Σ g + 2 gᵀ u + uᵀ Σ⁻¹ u], and a bend changes one element of u and of g.
/// </summary>
internal sealed class BendSearch
{
    // Only the parameters whose gradients are furthest from linear are tried, and only with enough draws to tell.
    private const int MostTried = 24,
        LeastDraws = 100;
    private const double LeastMisfit = 0.03,
        LeastGain = 0.1;

    // In sds of the parameter. A knee further out would leave a tail, too rare for a window to see, that is far too stiff.
    private static readonly double[] Knees = [-2, -1.25, -0.5, 0.25],
        Rates = [0.3, 0.55, 0.85, 1.25, 1.8];

    private readonly double[] values,
        gradients,
        restOfGradient,
        restOfPosition,
        u,
        g;
    private readonly double variance,
        precision;
    private readonly Bend? current;

    /// <summary>Takes one parameter's draws and gradients, its rows of Σ g and Σ⁻¹ u, and its elements of Σ and Σ⁻¹.</summary>
    private BendSearch(
        Span<double> values,
        Span<double> gradients,
        Bend? current,
        Span<double> metricGradient,
        Span<double> precisionPosition,
        double variance,
        double precision
    )
    {
        (this.values, this.gradients, this.current) = (values.ToArray(), gradients.ToArray(), current);
        (this.variance, this.precision) = (variance, precision);
        (u, g) = (new double[values.Length], new double[values.Length]);
        (restOfGradient, restOfPosition) = (metricGradient.ToArray(), precisionPosition.ToArray());
        Apply(current);

        // For a normal target g = -Σ⁻¹ u, so the squares of their sum measure how far the gradient is from linear.
        double squares =
            Vectors.Dot(g, g)
            + 2 * Vectors.Dot(g, restOfPosition)
            + Vectors.Dot(restOfPosition, restOfPosition);
        Misfit = squares / (precision * values.Length);
        Vectors.AddScaled(g, -variance, restOfGradient);
        Vectors.AddScaled(u, -precision, restOfPosition);
    }

    private double Misfit { get; }

    /// <summary>The geometry with better bends, if there are any. The settled parameters keep theirs.</summary>
    public static Geometry Improve(Geometry geometry, WindowDraws window, params IEnumerable<int> settled)
    {
        if (window.Parameters.Rows < LeastDraws)
            return geometry;
        (Matrix positions, Matrix gradients, _) = window.Whiten(geometry);
        Matrix inverse = geometry.Factor.InvertLower().Transpose();
        Matrix metricTimesGradient = geometry.Factor * gradients.Transpose(),
            precisionTimesPosition = inverse * positions.Transpose();
        Matrix values = window.Parameters.Transpose(),
            slopes = window.Gradients.Transpose();
        Dictionary<int, Bend> bends = geometry.Bends.ToDictionary(bend => bend.Index);
        Bend? Current(int i) => bends.TryGetValue(i, out Bend bend) ? bend : null;
        static double Square(Span<double> row) => Vectors.Dot(row, row);
        BendSearch SearchOf(int i) =>
            new(
                values.Row(i),
                slopes.Row(i),
                Current(i),
                metricTimesGradient.Row(i),
                precisionTimesPosition.Row(i),
                variance: Square(geometry.Factor.Row(i)),
                precision: Square(inverse.Row(i))
            );

        IEnumerable<int> all = Enumerable.Range(0, geometry.Dimension);
        (int Index, BendSearch Search)[] tried =
        [
            .. all.Except(settled)
                .Select(i => (i, Search: SearchOf(i)))
                .Where(each => each.Search.Misfit > LeastMisfit)
                .OrderByDescending(each => each.Search.Misfit)
                .Take(MostTried),
        ];
        foreach ((int i, BendSearch search) in tried)
        {
            if (search.Best(i) is Bend better)
                bends[i] = better;
        }

        double[] means = [.. all.Select(i => Moments.Mean(values.Row(i)))];
        return geometry.WithBends([.. bends.Values.OrderBy(bend => bend.Index)], means);
    }

    private Bend? Best(int index)
    {
        double mean = Moments.Mean(values),
            sd = Math.Sqrt(Moments.Variance(values));
        IEnumerable<Bend> candidates =
            from side in (double[])[1, -1]
            from knee in Knees
            from rate in Rates
            select new Bend(index, mean + side * knee * sd, side * rate / sd);

        double least = Divergence(current) - LeastGain;
        Bend? best = null;
        foreach (Bend bend in candidates)
        {
            double divergence = Divergence(bend);
            if (divergence < least)
                (best, least) = (bend, divergence);
        }

        return best;
    }

    /// <summary>The terms of the divergence that hold this parameter, at the best scale for it.</summary>
    private double Divergence(Bend? bend)
    {
        Apply(bend);
        // With u times s and g over s, the terms are gg / s² + gRest / s + uu s² + uRest s. The first and third are least at `first`.
        double gg = variance * Vectors.Dot(g, g),
            gRest = 2 * Vectors.Dot(g, restOfGradient);
        double uu = precision * Vectors.Dot(u, u),
            uRest = 2 * Vectors.Dot(u, restOfPosition);
        // A bend to the other side reverses u.
        double first = Math.Sign((bend?.Rate ?? 1) * (current?.Rate ?? 1)) * Math.Pow(gg / uu, 0.25);
        double least = double.PositiveInfinity;
        for (double scale = first / 1.6; Math.Abs(scale) < 1.6 * Math.Abs(first); scale *= 1.005)
            least = Math.Min(least, (gg / scale + gRest) / scale + (uu * scale + uRest) * scale);
        return (least + 2 * Vectors.Dot(g, u)) / u.Length;
    }

    /// <summary>Sets u and g, each less its mean.</summary>
    private void Apply(Bend? bend)
    {
        for (int k = 0; k < values.Length; k++)
            (u[k], g[k]) = bend?.Pull(values[k], gradients[k]) ?? (values[k], gradients[k]);
        (double meanU, double meanG) = (Moments.Mean(u), Moments.Mean(g));
        for (int k = 0; k < values.Length; k++)
            (u[k], g[k]) = (u[k] - meanU, g[k] - meanG);
    }
}
