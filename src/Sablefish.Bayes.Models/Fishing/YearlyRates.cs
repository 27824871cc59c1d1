using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>One fishery's F as a parameter.</summary>
/// <param name="ByYear">Positive, in the years that it fished.</param>
/// <param name="Walk">Of ln F. Null leaves each year to the parameter's own prior.</param>
internal sealed record YearlyF(Parameter ByYear, RandomWalk? Walk);

/// <summary>F is a parameter in each year that a fishery fished, and its landings are data with an error. Other fisheries' may be solved.</summary>
/// <param name="fisheries">In the order of the model's, with null for one whose F is solved.</param>
/// <param name="hybrid">Solves those.</param>
/// <param name="maxF">The posterior has no mass above it.</param>
internal sealed class YearlyRates(IReadOnlyList<YearlyF?> fisheries, HybridRates hybrid, double maxF)
    : FishingRates
{
    public IReadOnlyList<YearlyF?> Fisheries => fisheries;

    public override IEnumerable<Parameter> Parameters =>
        fisheries.OfType<YearlyF>().Select(each => each.ByYear);

    public override bool IsSolved(int fishery) => fisheries[fishery] is null;

    /// <summary>The name of a fishery's ln F in the vector, or empty if its F is solved.</summary>
    public string Column(int fishery, int year) => fisheries[fishery]?.ByYear.ColumnOf(year) ?? "";

    /// <summary>By year and fishery, the exponential of what the point holds, with 0 where it holds nothing.</summary>
    public Var Held(Recording recording) =>
        Exp(
            recording.Gather(
                recording.Frame.Years,
                fisheries.Count,
                (t, fishery) => Column(fishery, recording.Frame.FirstYear + t),
                absent: double.NegativeInfinity
            )
        );

    public override FishingIn Record(Recording recording)
    {
        Var held = Held(recording);
        return (t, rates, numbers) =>
            hybrid.Solve(t, rates, numbers, held.Row(t) / recording.Coordinates.FScale(t, rates, numbers));
    }

    public override void AddPriors(Recording recording, History history)
    {
        foreach (YearlyF fishery in fisheries.OfType<YearlyF>().Where(each => each.ByYear.Indices is not []))
        {
            Var logF = recording.Unconstrained(fishery.ByYear);
            recording.Forbid(Sum(Max(logF - Math.Log(maxF), 0)));
            fishery.Walk?.AddPrior(recording, "F", fishery.ByYear, logF);
        }
    }

    public override FishingRates Proper(ICollection<string> differences)
    {
        YearlyF? Narrow(YearlyF? fishery)
        {
            if (fishery?.Walk is not { } walk)
                return fishery;
            NormalPrior first = new(fishery.ByYear.StartOf(0), StandIns.FirstLogF.Sd);
            differences.Add(
                Invariant(
                    $"A random walk in ln F starts with an sd of {first.Sd}, and its steps have an sd of at most {StandIns.StepInLogF}."
                )
            );
            return fishery with { Walk = new(Math.Min(walk.StepSd, StandIns.StepInLogF), first) };
        }

        return new YearlyRates([.. fisheries.Select(Narrow)], hybrid, maxF);
    }
}
