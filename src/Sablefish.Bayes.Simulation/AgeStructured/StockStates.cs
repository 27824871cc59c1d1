using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>The state that each replicate starts from, for those who run a loop of their own.</summary>
internal static class StockStates
{
    /// <summary>Columns with a row for each stock, sex and age.</summary>
    public static List<(string Name, Array Values)> Of(ModelParts parts, FittedStock[] stocks)
    {
        Cohorts cohorts = parts.Frame.Cohorts;
        string[] sexes = cohorts.Sexes == 1 ? ["both"] : ["male", "female"];
        double millions = parts.Units.Fish / 1e6;
        double kilograms = 1000 * parts.Units.Tonnes / parts.Units.Fish;

        List<(string, Array)> columns = [];
        void Add<T>(string name, Func<FittedStock, int, T> value) =>
            columns.Add((name, stocks.SelectMany(_ => Enumerable.Range(0, cohorts.Cells), value).ToArray()));

        Add("sex", (_, cell) => sexes[cohorts.SexOf(cell)]);
        Add("age", (_, cell) => cohorts.AgeOf(cell));
        Add("numbers_millions", (stock, cell) => millions * stock.FinalNumbers[cell]);
        Add("M", (stock, cell) => stock.Rates.M[cell]);
        if (parts.Biology.Lengths is { } lengths)
            Add("length_cm", (_, cell) => lengths.Mean[cell]);
        Add("weight_kg", (stock, cell) => kilograms * stock.Rates[nameof(YearRates.StockWeight)][cell]);
        if (parts.Biology.Maturity is { } maturity)
            Add("maturity", (_, cell) => maturity[cell]);

        bool keepAlike =
            parts.Fisheries.DistinctBy(fishery => (fishery.Retention, fishery.CatchFactor)).Count() == 1;
        foreach (Fleet fishery in keepAlike ? parts.Fisheries.Take(1) : parts.Fisheries)
        {
            int place = parts.PlaceOf(fishery.Name);
            Add(keepAlike ? "retained" : $"retained_{fishery.Name}", (stock, cell) =>
                stock.Rates.Row(nameof(YearRates.Kept), place)[cell]
            );
        }
        foreach ((int place, Fleet fleet) in parts.Fleets.Index())
            Add($"selectivity_{fleet.Name}", (stock, cell) => stock.Rates.Selectivity(place)[cell]);
        return columns;
    }
}
