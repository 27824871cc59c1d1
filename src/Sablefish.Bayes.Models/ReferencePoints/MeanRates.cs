namespace Sablefish.Bayes.Models;

/// <summary>The rates of a year that has the mean biology of some years, and the mean selectivity of others.</summary>
internal static class MeanRates
{
    // A fish with no weight is in no catch.
    private const double LeastWeight = 1e-100;

    public static YearRates Over(History history, Windows windows)
    {
        YearRates[] In(YearWindow window) =>
            [.. window.PlacesIn(history.Frame, throughNext: true).Select(history.Rates.In)];
        YearRates[] biology = In(windows.Biology);
        YearRates[] selection = In(windows.Selectivity);
        if (biology.Concat(selection).All(year => ReferenceEquals(year, selection[0])))
            return selection[0];

        // A catch is what the gear selects times what the fish weigh, and each of those has its own years.
        Var Weighed(Func<YearRates, Var> array, IEnumerable<Fleet> fleets)
        {
            Var Weights(YearRates year) =>
                Stack(fleets.Select(fleet => WeightOf(history.Parts, fleet, year)));
            return Mean(selection, year => array(year) / Max(Weights(year), LeastWeight))
                * Mean(biology, Weights);
        }

        Var m = Mean(biology, year => year.M);
        return selection[^1] with
        {
            M = m,
            NaturalSurvival = Exp(-m),
            Fecundity = Mean(biology, year => year.Fecundity),
            StockWeight = Mean(biology, year => year.StockWeight),
            Exploitable = Mean(biology, year => year.Exploitable),
            Selectivity = Mean(selection, year => year.Selectivity),
            Kept = Mean(selection, year => year.Kept),
            Deaths = Mean(selection, year => year.Deaths),
            Weight = Weighed(year => year.Weight, history.Parts.Fleets),
            Landed = Weighed(year => year.Landed, history.Parts.Fisheries),
            Killed = Weighed(year => year.Killed, history.Parts.Fisheries),
            Released = Weighed(year => year.Released, history.Parts.Fisheries),
        };
    }

    /// <summary>A fleet's own table is biology. Weights that follow from selection by length are not, beyond the stock's.</summary>
    private static Var WeightOf(ModelParts parts, Fleet fleet, YearRates year) =>
        fleet.Weight is KnownValues ? year.Weight.Row(parts.PlaceOf(fleet.Name)) : year.StockWeight;

    private static Var Mean(YearRates[] years, Func<YearRates, Var> array) =>
        years
            .GroupBy<YearRates, YearRates>(year => year, ReferenceEqualityComparer.Instance)
            .Select(block => (double)block.Count() / years.Length * array(block.Key))
            .Aggregate((sum, term) => sum + term);
}
