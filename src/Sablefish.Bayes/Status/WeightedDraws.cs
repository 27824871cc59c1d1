using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Status;

/// <summary>The draws of several models taken together, each model with its weight however many draws it has.</summary>
internal sealed class WeightedDraws
{
    private readonly double[] values;

    // Each draw's place from 0 to 1, at the middle of its weight. With equal weights, that gives R's type 7 quantiles.
    private readonly double[] places;

    public WeightedDraws(IReadOnlyList<(double Weight, double[] Draws)> models)
    {
        double origin = models[0].Draws[0],
            mean = origin + models.Sum(model => model.Weight * (Moments.Mean(model.Draws) - origin));
        Sd = Math.Sqrt(
            models.Sum(model =>
                model.Weight * (Moments.Variance(model.Draws) + Math.Pow(Moments.Mean(model.Draws) - mean, 2))
            )
        );

        values = [.. models.SelectMany(model => model.Draws)];
        double[] weights =
        [
            .. models.SelectMany(model =>
                Enumerable.Repeat(model.Weight / model.Draws.Length, model.Draws.Length)
            ),
        ];
        Array.Sort(values, weights);
        places = new double[values.Length];
        for (int i = 1; i < places.Length; i++)
            places[i] = places[i - 1] + (weights[i - 1] + weights[i]) / 2;
    }

    /// <summary>Of the variance within the models and that between them.</summary>
    public double Sd { get; }

    public double Quantile(double probability)
    {
        // NaN sorts first.
        if (double.IsNaN(probability) || double.IsNaN(values[0]))
            return double.NaN;
        double place = Math.Clamp(probability, 0, 1) * places[^1];
        int found = Array.BinarySearch(places, place);
        if (found >= 0)
            return values[found];
        int above = ~found;
        int below = above - 1;
        // Two infinite draws have no difference to take a share of.
        if (values[below] == values[above])
            return values[below];
        return values[below]
            + (values[above] - values[below]) * (place - places[below]) / (places[above] - places[below]);
    }
}
