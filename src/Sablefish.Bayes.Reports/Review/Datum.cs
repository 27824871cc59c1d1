using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Views;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>One value of a series, or one whole composition.</summary>
/// <param name="Source">Its likelihood component.</param>
/// <param name="Fleet">Whose it is.</param>
/// <param name="Sex">Null for a series.</param>
/// <param name="Year">When it was observed.</param>
/// <param name="Values">What was observed, to five digits, so that data rounded by another program still read the same.</param>
/// <param name="Weight">The multiplier of its log-likelihood in the posterior.</param>
internal sealed record Datum(
    string Source,
    string Fleet,
    string? Sex,
    int Year,
    string Values,
    double Weight = 1
)
{
    /// <summary>Scores on different scales, such as a probability and a density, cannot be compared.</summary>
    public Scatter Scatter { get; init; }

    /// <inheritdoc cref="Observation.Sample"/>
    public string? Sample { get; init; }

    /// <summary>Each datum, and the places of its numbers among the observations.</summary>
    public static IEnumerable<(Datum Datum, int[] Places)> Group(IReadOnlyList<Observation> observations) =>
        observations
            .Index()
            .GroupBy(each =>
                each.Item switch
                {
                    { IsComposition: true } bin => (
                        bin.Source,
                        bin.Fleet,
                        Sex: (string?)Words.Of(bin.SampleKey.Sex),
                        bin.Year,
                        bin.Sample,
                        -1
                    ),
                    var value => (value.Source, value.Fleet, null, value.Year, value.Sample, each.Index),
                }
            )
            .Select(bins =>
                (
                    new Datum(
                        bins.Key.Source,
                        bins.Key.Fleet,
                        bins.Key.Sex,
                        bins.Key.Year,
                        string.Join(
                            ' ',
                            bins.Select(bin =>
                                string.Create(
                                    CultureInfo.InvariantCulture,
                                    $"{bin.Item.Class}:{bin.Item.Observed:G5}"
                                )
                            )
                        )
                    )
                    {
                        Scatter = bins.First().Item.Scatter,
                        Sample = bins.Key.Sample,
                    },
                    bins.Select(bin => bin.Index).ToArray()
                )
            );
}
