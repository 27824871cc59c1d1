namespace Sablefish.Bayes.Models;

/// <summary>The unit in which each fishery's catch is known: its weight, or its number of fish.</summary>
/// <param name="fleets">The names of all the model's, in order.</param>
/// <param name="fisheries">Those of its fisheries.</param>
/// <param name="counted">For each fishery that counts its catch, the fish that it landed in each year.</param>
internal sealed class CatchUnits(
    List<string> fleets,
    IReadOnlyList<string> fisheries,
    IReadOnlyDictionary<string, double[]> counted
)
{
    public static CatchUnits ByWeight { get; } = new([], [], new Dictionary<string, double[]>());

    public bool AllWeigh => counted.Count == 0;

    /// <summary>By year.</summary>
    public double[] Of(Fleet fishery) => counted.GetValueOrDefault(fishery.Name) ?? fishery.Landings!;

    /// <summary>What each fishery could land of these numbers, in its own unit.</summary>
    public Var Landable(YearRates rates, Var numbers)
    {
        if (AllWeigh)
            return rates.Landable(numbers);

        Var PerFish(string name, int fishery) =>
            counted.ContainsKey(name)
                ? rates.Selectivity.Row(fleets.IndexOf(name)) * rates.Kept.Row(fleets.IndexOf(name))
                : rates.Landed.Row(fishery);
        return Dot(numbers, Stack(fisheries.Select(PerFish)));
    }
}
