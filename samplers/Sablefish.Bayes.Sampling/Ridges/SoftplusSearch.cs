using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>
/// Learns bends from a window's draws and gradients, one parameter at a time, by the metric's own criterion. With Σ the
/// metric, the Fisher divergence from a normal is E[gᵀ Σ g + 2 gᵀ u + uᵀ Σ⁻¹ u], and a bend changes one element of u and of g.
/// </summary>
internal sealed class SoftplusSearch
{
    // Only the parameters whose gradients are furthest from linear are tried, and only with enough draws to tell.
    private const int MostTried = 24,
        LeastDraws = 100;
    private const double LeastMisfit = 0.03,
        LeastGain = 0.1;

    // The share of the draws that lie where a bend has gone straight again.
    private const double Beyond = 0.02;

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
    private readonly Softplus? current;

    /// <summary>Takes one parameter's draws and gradients, its rows of Σ g and Σ⁻¹ u, and its elements of Σ and Σ⁻¹.</summary>
    private SoftplusSearch(
        Span<double> values,
        Span<double> gradients,
        Softplus? current,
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
        Dictionary<int, Softplus> bends = geometry.Bends.ToDictionary(bend => bend.Index);
        Softplus? Current(int i) => bends.TryGetValue(i, out Softplus bend) ? bend : null;
        static double Square(Span<double> row) => Vectors.Dot(row, row);
        SoftplusSearch SearchOf(int i) =>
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
        (int Index, SoftplusSearch Search)[] tried =
        [
            .. all.Except(settled)
                .Select(i => (i, Search: SearchOf(i)))
                .Where(each => each.Search.Misfit > LeastMisfit)
                .OrderByDescending(each => each.Search.Misfit)
                .Take(MostTried),
        ];
        foreach ((int turn, (int i, SoftplusSearch search)) in tried.Index())
        {
            Softplus? best = search.Best(i);
            if (best == Current(i))
                continue;
            if (best is Softplus bend)
                bends[i] = bend;
            else
                bends.Remove(i);

            // Two parameters on one ridge would otherwise each straighten it, and so bend it the other way.
            (double[] inPosition, double[] inGradient) = search.ChangesUnder(best);
            foreach ((int j, SoftplusSearch later) in tried[(turn + 1)..])
            {
                double covariance = Vectors.Dot(geometry.Factor.Row(i), geometry.Factor.Row(j));
                Vectors.AddScaled(inGradient, covariance, later.restOfGradient);
                Vectors.AddScaled(
                    inPosition,
                    Vectors.Dot(inverse.Row(i), inverse.Row(j)),
                    later.restOfPosition
                );
            }
        }

        double[] means = [.. all.Select(i => Moments.Mean(values.Row(i)))];
        return geometry.WithBends([.. bends.Values.OrderBy(bend => bend.Index)], means);
    }

    private Softplus? Best(int index)
    {
        double mean = Moments.Mean(values),
            sd = Math.Sqrt(Moments.Variance(values));
        double[] sorted = [.. values.Order()];
        IEnumerable<Softplus> candidates =
            from side in (double[])[1, -1]
            from knee in Knees
            from rate in Rates
            let bend = new Softplus(index, mean + side * knee * sd, side * rate / sd)
            select bend.StraightBeyond(Moments.Quantile(sorted, side > 0 ? 1 - Beyond : Beyond));

        // A bend must earn its place, so none at all has the same start over one that is there.
        (Softplus? Bend, double Divergence) best = (current, Divergence(current).Least - LeastGain);
        if (Divergence(null).Least - LeastGain is var straight && straight < best.Divergence)
            best = (null, straight);
        foreach (Softplus bend in candidates)
        {
            if (Divergence(bend).Least is var divergence && divergence < best.Divergence)
                best = (bend, divergence);
        }

        return best.Bend;
    }

    /// <summary>How each draw's u and g change from the current bend to another, at its best scale.</summary>
    private (double[] InPosition, double[] InGradient) ChangesUnder(Softplus? bend)
    {
        double scale = Divergence(bend).Scale;
        double[] inPosition = [.. u.Select(value => value * scale)];
        double[] inGradient = [.. g.Select(value => value / scale)];
        Apply(current);
        Vectors.AddScaled(u, -1, inPosition);
        Vectors.AddScaled(g, -1, inGradient);
        return (inPosition, inGradient);
    }

    /// <summary>The terms of the divergence that hold this parameter, at the best scale for it.</summary>
    private (double Least, double Scale) Divergence(Softplus? bend)
    {
        Apply(bend);
        // With u times s and g over s, the terms are gg / s² + gRest / s + uu s² + uRest s. The first and third are least at `first`.
        double gg = variance * Vectors.Dot(g, g),
            gRest = 2 * Vectors.Dot(g, restOfGradient);
        double uu = precision * Vectors.Dot(u, u),
            uRest = 2 * Vectors.Dot(u, restOfPosition);
        // A bend to the other side reverses u.
        double first = Math.Sign((bend?.Rate ?? 1) * (current?.Rate ?? 1)) * Math.Pow(gg / uu, 0.25);
        (double Least, double Scale) best = (double.PositiveInfinity, first);
        for (double scale = first / 1.6; Math.Abs(scale) < 1.6 * Math.Abs(first); scale *= 1.005)
        {
            double terms = (gg / scale + gRest) / scale + (uu * scale + uRest) * scale;
            if (terms < best.Least)
                best = (terms, scale);
        }

        return ((best.Least + 2 * Vectors.Dot(g, u)) / u.Length, best.Scale);
    }

    /// <summary>Sets u and g, each less its mean.</summary>
    private void Apply(Softplus? bend)
    {
        for (int k = 0; k < values.Length; k++)
            (u[k], g[k]) = bend?.Pull(values[k], gradients[k]) ?? (values[k], gradients[k]);
        (double meanU, double meanG) = (Moments.Mean(u), Moments.Mean(g));
        for (int k = 0; k < values.Length; k++)
            (u[k], g[k]) = (u[k] - meanU, g[k] - meanG);
    }
}
