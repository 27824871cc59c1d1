using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reviewing;

/// <summary>The last spawning biomass that an earlier run estimated: its interval then, and its median in a new run.</summary>
internal sealed record BiomassRevision(
    int Year,
    string Unit,
    double Now,
    double Lower,
    double Median,
    double Upper,
    double ShareBelow
)
{
    // The quantiles that stand for the log-normal approximation at a mode.
    private const int Quantiles = 999;

    /// <summary>Null if a fit of either run lacks that year.</summary>
    public static BiomassRevision? Of(
        IReadOnlyList<PublishedFit> earlier,
        IReadOnlyList<PublishedFit> now,
        double probability
    )
    {
        Estimate? last = YearlySeries
            .Of(earlier[0].Record.Estimates)
            .FirstOrDefault(series => series.Name == ReviewRules.Biomass)
            ?.Estimates[^1];
        if (
            last is null
            || Weighted(earlier, last.Quantity) is not { } then
            || Weighted(now, last.Quantity) is not { } revised
        )
            return null;

        WeightedDraws pooled = new(then);
        double value = new WeightedDraws(revised).Quantile(0.5);
        return new(
            (int)YearlySeries.YearOf(last.Quantity),
            last.Unit,
            value,
            pooled.Quantile((1 - probability) / 2),
            pooled.Quantile(0.5),
            pooled.Quantile((1 + probability) / 2),
            then.Sum(model => model.Weight * model.Draws.Count(draw => draw < value) / model.Draws.Length)
        );
    }

    private static (double Weight, double[] Draws)[]? Weighted(
        IReadOnlyList<PublishedFit> fits,
        string quantity
    )
    {
        List<(double, double[])> models = [];
        foreach (PublishedFit fit in fits.Where(fit => fit.Weight > 0))
        {
            if (fit.Record.Estimates.FirstOrDefault(each => each.Quantity == quantity) is not { } estimate)
                return null;
            double logSd = (estimate.Sd ?? 0) / estimate.Value;
            double[] draws = fit.Record.ModeOnly
                ?
                [
                    .. Enumerable
                        .Range(0, Quantiles)
                        .Select(i =>
                            estimate.Value * Math.Exp(logSd * Normal.InvCDF(0, 1, (i + 0.5) / Quantiles))
                        ),
                ]
                : fit.ReadDraws([quantity]).Column(quantity);
            models.Add((fit.Weight, draws));
        }
        return [.. models];
    }
}
