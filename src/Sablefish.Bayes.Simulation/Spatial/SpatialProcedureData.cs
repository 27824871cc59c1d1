using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Simulation.Regional;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>The real data as a procedure sees them: the fitted years, and the inputs as written, whatever is estimated.</summary>
internal static class SpatialProcedureData
{
    public static ProcedureData Of(SpatialLayout layout)
    {
        (SpatialData data, SpatialBiology biology) = (layout.Data, layout.Biology);
        Coverage Covering(int fleet) =>
            new(data.Fleets[fleet].Name, data.Fleets[fleet].Region, [.. data.Fleets[fleet].Areas]);
        double[] ByYear(int fleet, Func<SpatialIndex, double> value)
        {
            double[] series = [.. Enumerable.Repeat(double.NaN, layout.Years)];
            foreach (SpatialIndex index in layout.Indices.Where(index => index.Fleet == fleet))
                series[index.Year - layout.FirstYear] = value(index);
            return series;
        }

        int[] fisheries = [.. Enumerable.Range(0, data.Fisheries)];
        double[] weights = biology.Sizes(layout.LastYear).Weight;
        KnownArea[] areas =
        [
            .. data.Areas.Select(
                (area, i) =>
                    new KnownArea(
                        area.Name,
                        area.Stock,
                        area.Region,
                        layout.M[area.Stock],
                        data.Stocks[area.Stock].Steepness,
                        weights.AsSpan(biology.Cell(i, Sex.Female, 0), biology.Ages).ToArray(),
                        area.UnfishedGuess
                    )
            ),
        ];
        var range = new Geography(
            [.. data.Stocks.Select(stock => stock.Name)],
            areas,
            [.. fisheries.Select(Covering)],
            [.. layout.IndexFleets.Select(Covering)],
            data.Movement,
            data.RegionMovement
        );

        double[][] catches = [.. data.Catches.Take(layout.Years)];
        return new(
            layout.FirstYear,
            [
                .. data.Regions.Select(
                    (name, m) => (name, Array.ConvertAll(catches, year => ByRegion(data, year)[m]))
                ),
            ],
            [
                .. layout.IndexFleets.Select(fleet =>
                    (data.Fleets[fleet].Name, ByYear(fleet, index => index.Value))
                ),
            ]
        )
        {
            Areas = new(
                range,
                [.. fisheries.Select(f => Array.ConvertAll(catches, year => year[f]))],
                [
                    .. layout.IndexFleets.Select(fleet =>
                        ByYear(fleet, index => layout.Settings.IndexAddedSd + index.SdLog)
                    ),
                ]
            ),
        };
    }

    public static double[] ByRegion(SpatialData data, ReadOnlySpan<double> byFishery)
    {
        double[] sums = new double[data.Regions.Count];
        for (int f = 0; f < byFishery.Length; f++)
            sums[data.Fleets[f].Region] += byFishery[f];
        return sums;
    }
}
