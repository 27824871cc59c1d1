using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>
/// The normalised density of each datum, on the scale of its residual, for one thread. Where a model concentrates a catchability or
/// an sd out, the density takes it at the point's own conditional estimate, to which that datum has contributed: so it is approximate.
/// </summary>
internal sealed class PointwiseLikelihood
{
    private readonly IStockDescription description;
    private readonly (int[] Places, int Dimensions)[] shapes;

    private PointwiseLikelihood(IStockDescription description, (Datum Datum, int[] Places)[] data)
    {
        (this.description, Data) = (description, [.. data.Select(each => each.Datum)]);
        // A composition's residuals sum to 0, which takes one dimension away.
        shapes =
        [
            .. data.Select(each =>
                (
                    each.Places,
                    each.Places.Length - (description.Observations[each.Places[0]].IsComposition ? 1 : 0)
                )
            ),
        ];
    }

    /// <summary>Those that the posterior depends on, and that no parameter of their own can match.</summary>
    public IReadOnlyList<Datum> Data { get; }

    /// <summary>Null if the model does not describe its fit, or has compositions whose residuals do not give their density.</summary>
    public static PointwiseLikelihood? Of(ReviewedFit fit)
    {
        if (
            fit.Model.Model.Describe() is not { } description
            || description.Observations.Any(each => each is { IsComposition: true, Scatter: Scatter.Normal })
        )
            return null;
        IReadOnlyList<ObjectiveTerm> terms = fit
            .Model.Model.CreateObjectiveParts()(fit.ReadMode())
            .Likelihood;
        double Weight(Datum datum) =>
            terms.FirstOrDefault(term => term.Component == datum.Source && term.Fleet == datum.Fleet)?.Weight
            ?? 1;
        return new(
            description,
            [
                .. Datum
                    .Group(description.Observations)
                    .Select(each => each with { Datum = each.Datum with { Weight = Weight(each.Datum) } })
                    .Where(each => each.Datum.Weight > 0 && !fit.Rules.IsMatched(each.Datum.Source)),
            ]
        );
    }

    public double[] At(double[] point)
    {
        FittedValues fitted = description.Fit(point);
        (_, double[] sd, double[] residual) = fitted;
        return Array.ConvertAll(shapes, shape =>
        {
            if (fitted.LogProbability.TryGetValue(shape.Places[0], out double exact))
                return exact;
            double variance = sd[shape.Places[0]] * sd[shape.Places[0]],
                squares = 0;
            foreach (int place in shape.Places)
                squares += residual[place] * residual[place];
            return -0.5 * (shape.Dimensions * Math.Log(2 * Math.PI * variance) + squares / variance);
        });
    }
}
