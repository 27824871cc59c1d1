using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>Forecasts the indices of years that a model has not seen, given their real landings, for one thread.</summary>
/// <param name="peel">The model, fitted to data that end early.</param>
/// <param name="later">The same fleets, with their landings to a later year.</param>
internal sealed class Hindcast(AgeStructuredModel peel, ModelParts later)
{
    // A peel whose stock cannot bear the real landings is fished down to nothing, and so forecasts badly, as it should.
    private const double MaxF = 100;

    private readonly StockReader reader = peel.CreateStockReader();
    private readonly YearStep step = new(peel.Objective);

    /// <summary>
    /// For each fleet whose index the peel has fitted, by year after its last. Year classes are as expected, and each catchability
    /// stays at its last value.
    /// </summary>
    public Dictionary<string, double[]> Indices(double[] point, int years)
    {
        FittedStock stock = reader.Read(point);
        Dictionary<string, double[]> indices = stock.Indices.Keys.ToDictionary(
            fleet => fleet,
            _ => new double[years]
        );
        double[] strengths = stock.YearClasses.Expected(years);
        double[] f = new double[later.Fisheries.Count];
        step.Start(stock);
        for (int t = 0; t < years; t++)
        {
            int place = peel.LastYear + 1 + t - later.Frame.FirstYear;
            double[] landings = [.. later.Fisheries.Select(fishery => fishery.Landings![place])];
            step.Recruit(strengths[t]);
            CatchEquation.Solve(landings, step.LandableBiomass, step.LandingsAt, MaxF, f);
            step.Fish(f);
            foreach ((string fleet, IndexEstimate index) in stock.Indices)
                indices[fleet][t] =
                    index.Catchability * Math.Pow(step.Vulnerable(fleet).Span[0], index.Power);
        }
        return indices;
    }
}
