using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Bc;

/// <summary>Forecasts the indices of years that a model has not seen, given their real landings, for one thread.</summary>
/// <param name="peel">The model, fitted to data that end early.</param>
/// <param name="later">The same fleets' data to a later year.</param>
internal sealed class BcHindcast(BcModel peel, BcObservations later)
{
    private readonly StockReader reader = peel.CreateStockReader();
    private readonly YearStep projection = new(peel.Objective);

    /// <summary>
    /// By fleet and by year after the peel's last; NaN for a fleet whose index it has not fitted. Recruits are on the curve, and each
    /// catchability stays at its last value.
    /// </summary>
    public double[][] Indices(double[] point, int years)
    {
        FittedStock stock = reader.Read(point);
        double[][] indices =
        [
            .. peel.Parts.Fleets.Select(_ => Enumerable.Repeat(double.NaN, years).ToArray()),
        ];
        double[] f = new double[later.Fisheries.Count];
        projection.Start(stock);
        for (int t = 0; t < years; t++)
        {
            projection.Recruit(1);
            double[] landings =
            [
                .. later.Fisheries.Select(fishery =>
                    Array.IndexOf(fishery.Landings.Years, peel.LastYear + 1 + t) is >= 0 and int place
                        ? fishery.Landings.Values[place]
                        : 0
                ),
            ];
            // A peel whose stock cannot bear the real landings is fished down to nothing, and so forecasts badly, as it should.
            CatchEquation.Solve(landings, projection.LandableBiomass, projection.LandingsAt, maxF: 100, f);
            projection.Fish(f);
            foreach ((string fleet, IndexEstimate index) in stock.Indices)
                indices[peel.Parts.PlaceOf(fleet)][t] =
                    index.Catchability * projection.Vulnerable(fleet).Span[0];
        }
        return indices;
    }
}
