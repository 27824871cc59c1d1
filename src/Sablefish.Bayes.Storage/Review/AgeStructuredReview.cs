using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.AgeStructured;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>What the parts of any age-structured model say of its peels: their year classes and their hindcasts.</summary>
internal class AgeStructuredReview(AgeStructuredModel model) : ReviewRules(model)
{
    public override IReadOnlyList<YearClass> YearClasses
    {
        get
        {
            Parameter deviations = Parts.Recruitment.Deviations.Deviations;
            return
            [
                .. from year in deviations.Indices!
                where model.Parameters.IsFree(deviations.ColumnOf(year))
                select new YearClass(deviations.ColumnOf(year), year, year - Parts.Frame.Cohorts.FirstAge),
            ];
        }
    }

    public override IReadOnlySet<string> Elements =>
        model
            .Parameters.All.SelectMany(
                vector => vector.Indices ?? [],
                (vector, index) => FormattableString.Invariant($"{vector.Name}_{index}")
            )
            .ToHashSet();

    private ModelParts Parts => model.Parts;

    public override IEnumerable<IndexForecast> Hindcast(
        ReviewRules full,
        Func<IReadOnlyList<double[]>> points,
        int years
    )
    {
        // A rule of [retro] may have given the peel other fleets, which could not take the later landings.
        static IEnumerable<(string, bool)> Fleets(ModelParts parts) =>
            parts.Fleets.Select(fleet => (fleet.Name, fleet.IsFishery));
        if (
            full is not AgeStructuredReview { Parts: var later }
            || !Fleets(later).SequenceEqual(Fleets(Parts))
        )
            return [];

        int last = model.LastYear;
        int reach = Math.Min(years, later.Frame.LastYear - last);
        Hindcast hindcast = new(model, later);
        Dictionary<string, double[]>[] forecasts =
        [
            .. points().Select(point => hindcast.Indices(point, reach)),
        ];
        return from seen in Parts.Indices
            join whole in later.Indices on seen.Fleet equals whole.Fleet
            from value in whole.Years.Zip(whole.Series.Values, (year, observed) =>
                (Year: year, Observed: observed)
            )
            where value.Year > last && value.Year <= last + reach
            let predicted = forecasts.Select(forecast => forecast[seen.Fleet][value.Year - last - 1]).Median()
            select new IndexForecast(
                seen.Fleet,
                last,
                value.Year,
                value.Observed,
                predicted,
                seen.Series.Values[^1]
            );
    }
}
