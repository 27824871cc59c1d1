using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation.Bc;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>How a model of the <c>bc</c> family is peeled.</summary>
internal sealed class BcReview(BcModel model) : ReviewRules(model)
{
    private BcObservations Observed => model.Layout.Observed;

    public override IEnumerable<IndexForecast> Hindcast(
        ReviewRules full,
        Func<IReadOnlyList<double[]>> points,
        int years
    )
    {
        BcObservations later = ((BcReview)full).Observed;
        static IEnumerable<string> Names(IEnumerable<FleetObservations> fleets) =>
            fleets.Select(each => each.Fleet.Name);

        // A rule of [retro] may have given the peel other fleets, which could not take the later landings.
        if (
            !Names(later.Fleets).SequenceEqual(Names(Observed.Fleets))
            || !Names(later.Fisheries).SequenceEqual(Names(Observed.Fisheries))
        )
            return [];
        var hindcast = new BcHindcast(model, later);
        int last = model.LastYear,
            reach = Math.Min(years, later.LastYear - last);
        double[][][] forecasts = [.. points().Select(point => hindcast.Indices(point, reach))];
        return from fleet in Observed.Fleets.Index()
            where fleet.Item.Index.Count > 0
            let index = later.Fleets[fleet.Index].Index
            from each in index.Years.Zip(index.Values)
            where each.First > last && each.First <= last + reach
            select new IndexForecast(
                fleet.Item.Fleet.Name,
                last,
                each.First,
                each.Second,
                forecasts.Select(forecast => forecast[fleet.Index][each.First - last - 1]).Median(),
                fleet.Item.Index.Values[^1]
            );
    }

    public override string Peel(int year, int? recruitmentLag)
    {
        // A last deviation that the config names moves back with the data, as the automatic one does.
        int? lag = recruitmentLag ?? model.LastYear - model.Layout.Settings.LastRecruitmentYear;
        return base.Peel(year, lag)
            + (
                lag is int years
                    ? FormattableString.Invariant($"\nlast_rec_year = {year - Math.Max(years, -1)}")
                    : ""
            );
    }
}
