namespace Sablefish.Bayes.Models;

/// <summary>A first year in no equilibrium: each age after the first has a number of its own, shared between the sexes as recruits are.</summary>
/// <param name="Guesses">By age, from the second.</param>
/// <param name="LogRatios">By age, the logarithm of the number over its guess. Null takes the guesses as known.</param>
internal sealed record InitialNumbers(IReadOnlyList<double> Guesses, Parameter? LogRatios) : InitialState
{
    public override IEnumerable<Parameter> Parameters => LogRatios is null ? [] : [LogRatios];

    /// <summary>A prior on the logarithm of the first year's recruits, beside that of their deviation.</summary>
    public NormalPrior? LogRecruits { get; init; }

    /// <summary>Where F is estimated, the parents of the first recruits meet the first year's. A solved F would depend on those recruits.</summary>
    public YearlyRates? Fishing { get; init; }

    public override Var? MortalityOfParents(Recording recording, YearEquations year, YearRates rates) =>
        Fishing is null ? rates.M : year.Removal.Mortality(rates, Fishing.Held(recording).Row(0));

    public void AddPrior(Recording recording, History history)
    {
        if (LogRecruits is not null)
            recording.AddPrior("initial_numbers", LogRecruits.Penalty(Log(history.Recruitment.Row(0))));
    }

    public override Var Numbers(Recording recording, YearEquations year, YearRates rates)
    {
        Cohorts cohorts = recording.Frame.Cohorts;
        Var older = Guesses.ToArray();
        if (LogRatios is not null)
            older *= Exp(recording.Value(LogRatios));
        return cohorts.Row(cell => cohorts.Shares[cohorts.SexOf(cell)])
            * older.Arrange(1, cohorts.Cells, (_, cell) =>
                cell % cohorts.Ages is > 0 and int place ? place - 1 : null
            );
    }
}
