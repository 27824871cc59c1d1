using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>The estimates whose names are <c>NAME_YEAR</c>.</summary>
internal sealed record YearlySeries(string Name, IReadOnlyList<Estimate> Estimates)
{
    /// <summary>The group of parameters that are recruitment deviations, in any family.</summary>
    public const string Deviations = "rec_dev";

    public IEnumerable<string> Columns => Estimates.Select(estimate => estimate.Quantity);

    public double[] Years => [.. Columns.Select(YearOf)];

    public double[] Values => [.. Estimates.Select(estimate => estimate.Value)];

    public double[] Lower => [.. Estimates.Select(estimate => Interval(estimate).Lower)];

    public double[] Upper => [.. Estimates.Select(estimate => Interval(estimate).Upper)];

    public string Title => Words.WithUnit(Words.Heading(Name), Estimates[0].Unit);

    public Estimate? In(int year) => Estimates.FirstOrDefault(estimate => YearOf(estimate.Quantity) == year);

    public static IReadOnlyList<YearlySeries> Of(IEnumerable<Estimate> estimates) =>
        [
            .. estimates
                .Where(estimate =>
                    estimate.Kind == QuantityKind.Series && !double.IsNaN(YearOf(estimate.Quantity))
                )
                .GroupBy(estimate => estimate.Quantity[..estimate.Quantity.LastIndexOf('_')])
                .Select(series => new YearlySeries(series.Key, [.. series])),
        ];

    /// <summary>The central 95% interval. At the mode it is a log-normal approximation.</summary>
    public static (double Lower, double Upper) Interval(Estimate? e) =>
        e switch
        {
            { Q025: double lower, Q975: double upper } => (lower, upper),
            { Sd: double sd, Value: > 0 } => (
                e.Value * Math.Exp(-1.96 * sd / e.Value),
                e.Value * Math.Exp(1.96 * sd / e.Value)
            ),
            _ => (double.NaN, double.NaN),
        };

    /// <summary>NaN for a name that does not end in a year.</summary>
    public static double YearOf(string column) =>
        column.LastIndexOf('_') is > 0 and int last
        && int.TryParse(column.AsSpan(last + 1), CultureInfo.InvariantCulture, out int year)
            ? year
            : double.NaN;
}
