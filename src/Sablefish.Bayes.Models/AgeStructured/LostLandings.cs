namespace Sablefish.Bayes.Models;

/// <summary>The landings that the deaths of released fish have cost, for one thread.</summary>
internal sealed class LostLandings
{
    private readonly Var lost;
    private readonly Replay replay;

    /// <summary>Runs the history again with the same start, F and year-class strengths, but with every released fish alive.</summary>
    public LostLandings(RecordedModel objective)
    {
        History fitted = objective.History;
        ModelParts harmless = fitted.Parts with
        {
            Fleets = [.. fitted.Parts.Fleets.Select(fleet => fleet with { ReleaseMortality = 0 })],
            InitialState = new GivenNumbers(fitted.Numbers.Row(0)),
            Fishing = new GivenRates(fitted.F),
        };
        History unharmed = new(harmless, new(fitted.Frame, objective.Recording.Parameters, objective.Point));
        lost = RowSums(unharmed.Landings) - RowSums(fitted.Landings);
        replay = new(objective, [lost]);
    }

    /// <summary>By year.</summary>
    public double[] At(ReadOnlySpan<double> point) => replay.At(point).Read(lost);

    private sealed record GivenNumbers(Var First) : InitialState
    {
        public override Var Numbers(Recording recording, YearEquations year, YearRates rates) => First;
    }
}
