using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>
/// The normalised density of each datum, on the scale of its residual, for one thread. Where a model concentrates a catchability or
/// an sd out, the density takes it at the point's own conditional estimate, to which that datum has contributed: so it is approximate.
/// </summary>
internal sealed class PointwiseLikelihood
{
    private readonly IStockDescription description;
    private readonly int[] places;

    private PointwiseLikelihood(IStockDescription description, (Datum Datum, int[] Places)[] data)
    {
        this.description = description;
        Data = [.. data.Select(each => each.Datum)];
        places = [.. data.Select(each => each.Places[0])];
    }

    /// <summary>Those that the posterior depends on, and that no parameter of their own can match.</summary>
    public IReadOnlyList<Datum> Data { get; }

    /// <summary>Null if the model does not describe its fit.</summary>
    public static PointwiseLikelihood? Of(ReviewedFit fit)
    {
        if (fit.Model.Model.Describe() is not { } description)
            return null;
        IReadOnlyList<ObjectiveTerm> terms = fit
            .Model.Model.CreateObjectiveParts()(fit.ReadMode())
            .Likelihood;
        double Weight(Observation datum) =>
            terms.FirstOrDefault(term => term.Component == datum.Source && term.Fleet == datum.Label)?.Weight
            ?? 1;
        return new(
            description,
            [
                .. Datum
                    .Group(description.Observations)
                    .Select(each =>
                        each with
                        {
                            Datum = each.Datum with
                            {
                                Weight = Weight(description.Observations[each.Places[0]]),
                            },
                        }
                    )
                    .Where(each => each.Datum.Weight > 0 && !fit.Rules.IsMatched(each.Datum.Source)),
            ]
        );
    }

    public double[] At(double[] point)
    {
        FittedValues fitted = description.Fit(point);
        return Array.ConvertAll(places, place => fitted.LogProbability[place]);
    }
}
