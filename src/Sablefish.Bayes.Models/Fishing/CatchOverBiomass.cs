namespace Sablefish.Bayes.Models;

/// <summary>
/// The landings are known exactly, and F is each fishery's landings over the biomass that it could land when they are taken. That
/// solves the catch equation of a <see cref="Pulse"/>. The posterior has no mass where the stock could not have given them.
/// </summary>
/// <param name="fisheries">The model's.</param>
internal sealed class CatchOverBiomass(IReadOnlyList<Fleet> fisheries) : FishingRates
{
    /// <summary>Null takes the catch at the start of the year.</summary>
    public Pulse? Pulse { get; init; }

    public CatchUnits CatchUnits { get; init; } = CatchUnits.ByWeight;

    /// <summary>Above 0 if some year's landings ask for more of an age than can be taken.</summary>
    public static Var Shortfall(History history) =>
        Total(
            from t in Enumerable.Range(0, history.Frame.Years)
            group t by history.Rates.In(t) into block
            select Sum(history.Parts.Removal.Excess(block.Key, history.F.TakeRows(block)) ?? 0)
        );

    public override FishingIn Record(Recording recording)
    {
        Var landings = Matrices.Of(recording.Frame.Years, fisheries.Count, (t, g) =>
            CatchUnits.Of(fisheries[g])[t]
        );
        return (t, rates, numbers) =>
            landings.Row(t) / CatchUnits.Landable(rates, Pulse?.Present(rates, numbers) ?? numbers);
    }

    public override void AddPriors(Recording recording, History history) =>
        recording.Forbid(Shortfall(history));
}
