using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>One fishery's parameters, which it has in the years that it fished.</summary>
/// <param name="ByYear">ln(F × landable biomass), or ln F.</param>
/// <param name="StepSd">Of the random walk in ln F, over one year.</param>
/// <param name="FirstLogF">The prior of the walk's start. Null is flat.</param>
internal sealed record HarvestSeries(Parameter ByYear, double StepSd, NormalPrior? FirstLogF = null);

/// <summary>
/// F is estimated in each year that a fishery fished, and ln F is a random walk. The parameter is F times the landable biomass, which
/// the catch fixes almost directly, where F itself would have to bend to follow the biomass. The map has a Jacobian of 1.
/// </summary>
/// <param name="fisheries">In the order of the model's.</param>
/// <param name="isScaled">False makes ln F itself the parameter.</param>
internal sealed class EstimatedHarvest(IReadOnlyList<HarvestSeries> fisheries, bool isScaled = true)
    : FishingRates
{
    public IReadOnlyList<HarvestSeries> Fisheries => fisheries;

    public bool IsScaled => isScaled;

    public override IEnumerable<Parameter> Parameters => fisheries.Select(fishery => fishery.ByYear);

    public override FishingIn Record(Recording recording)
    {
        Frame frame = recording.Frame;
        string Column(int t, int fishery) => fisheries[fishery].ByYear.ColumnOf(frame.FirstYear + t);
        Var harvest = Exp(
            recording.Gather(frame.Years, fisheries.Count, Column, absent: double.NegativeInfinity)
        );
        return (t, rates, numbers) =>
            isScaled
                ? harvest.Row(t) / recording.Coordinates.HarvestScale(t, rates, numbers)
                : harvest.Row(t);
    }

    public override void AddPriors(Recording recording, History history)
    {
        foreach ((int g, HarvestSeries fishery) in fisheries.Index())
        {
            if (LogF(history, g) is Var logF)
                new RandomWalk(fishery.StepSd, fishery.FirstLogF).AddPrior(
                    recording,
                    "F",
                    fishery.ByYear,
                    logF
                );
        }
    }

    public override FishingRates Proper(ICollection<string> differences)
    {
        NormalPrior first = StandIns.FirstLogF;
        differences.Add(
            Invariant(
                $"A fishery's first ln F is normal about ln {Math.Exp(first.Mean):G3} with sd {first.Sd}, "
            ) + Invariant($"and its yearly steps have an sd of at most {StandIns.StepInLogF}.")
        );
        HarvestSeries Narrow(HarvestSeries fishery) =>
            new(fishery.ByYear, Math.Min(fishery.StepSd, StandIns.StepInLogF), first);
        return new EstimatedHarvest([.. fisheries.Select(Narrow)], isScaled);
    }

    /// <summary>In the years that a fishery fished, or null if there were none.</summary>
    public Var? LogF(History history, int fishery) =>
        fisheries[fishery].ByYear.Indices is [_, ..] years
            ? Log(history.OfFishery(history.F, fishery, years))
            : default(Var?);
}
