namespace Sablefish.Bayes.Models;

/// <summary>
/// F is solved from each year's landings by the hybrid method of Stock Synthesis (Methot and Wetzel 2013), with its constants: Pope's
/// approximation, and then a fixed number of corrections. So F has no parameters, and what the stock cannot yield is left untaken.
/// </summary>
/// <param name="fisheries">In the order of the model's.</param>
/// <param name="units">The model's.</param>
/// <param name="maxF">A smooth cap on each fishery's F.</param>
/// <param name="iterations">Pope's approximation counts as the first.</param>
internal sealed class HybridRates(IReadOnlyList<Fleet> fisheries, Units units, double maxF, int iterations)
    : FishingRates
{
    // The caps turn over at this share of their limit, and this steeply.
    private const double Turn = 0.95;
    private const double Steepness = 30;

    // A tenth of a kilogram, which keeps the denominators above 0.
    private readonly double tiny = 0.0001 / units.Tonnes;

    public CatchUnits CatchUnits { get; init; } = CatchUnits.ByWeight;

    /// <summary>The places of fisheries whose F is a parameter. Their catch is not solved for.</summary>
    public IReadOnlyCollection<int> Estimated { get; init; } = [];

    public override FishingIn Record(Recording recording) =>
        (t, rates, numbers) => Solve(t, rates, numbers, 0);

    /// <summary>The value itself well below the turn, and the cap well above it.</summary>
    private static Var Capped(Var value, double turn, double cap) =>
        cap + Logistic(Steepness * (turn - value)) * (value - cap);

    private static Var MeanNumbers(Var numbers, Var z) =>
        Cohorts.MeanNumbers(numbers, Cohorts.Survivors(numbers, z), z);

    /// <summary>Every fishery's F, given that of the <see cref="Estimated"/> ones, with 0 for the rest.</summary>
    public Var Solve(int t, YearRates rates, Var numbers, Var estimated)
    {
        double[] landings =
        [
            .. fisheries.Select((fishery, g) => Estimated.Contains(g) ? 0 : CatchUnits.Of(fishery)[t]),
        ];
        if (landings.Sum() == 0)
            return landings + estimated;
        Var Landable(Var present) => CatchUnits.Landable(rates, present);

        // The caps leak a little, so a fishery that landed nothing is held at 0.
        double[] fished = [.. landings.Select(landed => landed > 0 ? 1.0 : 0)];
        Var OfThoseThatFished(Var f) => fished.Contains(0) ? fished * f : f;

        // Pope: the share taken of the biomass at mid-year.
        double[] padding = [.. landings.Select(landed => landed > 0 ? 0.1 * landed : 1)];
        Var share = landings / (Landable(Cohorts.Survivors(numbers, rates.M, 0.5)) + padding);
        Var f = OfThoseThatFished(-Log(1 - Capped(share, Turn, Turn)));

        for (int iteration = 1; iteration < iterations; iteration++)
        {
            // Scale all the fishing mortality by how far the total catch is missed, and then find each F under that mortality.
            Var deaths = Multiply(f + estimated, rates.Deaths);
            Var taken = Dot(f, Landable(MeanNumbers(numbers, rates.M + deaths)));
            Var z = rates.M + landings.Sum() / (taken + tiny) * deaths;
            Var needed = landings / (Landable(MeanNumbers(numbers, z)) + tiny);
            f = OfThoseThatFished(Capped(needed, Turn * maxF, maxF));
        }
        return f + estimated;
    }
}
