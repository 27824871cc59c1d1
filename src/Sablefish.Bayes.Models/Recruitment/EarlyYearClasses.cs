namespace Sablefish.Bayes.Models;

/// <summary>
/// A first year in which each age has the strength of the year in which it recruited. The plus group has that of its youngest fish.
/// </summary>
/// <param name="YearClasses">Recruitment's own deviations, which may start before the model does.</param>
internal sealed record EarlyYearClasses(YearlyProcess YearClasses) : InitialState
{
    public override Var? MortalityOfParents(Recording recording, YearEquations year, YearRates rates) =>
        F.Any(rate => rate is not null) ? year.Removal.Mortality(rates, Rates(recording)) : rates.M;

    public override Var Numbers(Recording recording, YearEquations year, YearRates rates)
    {
        Cohorts cohorts = recording.Frame.Cohorts;
        int[] recruitedIn =
        [
            .. Enumerable.Range(1, cohorts.Ages - 1).Select(yearsAgo => recording.Frame.FirstYear - yearsAgo),
        ];

        // The first year's own recruits get their deviation in the year loop.
        Var effects = YearClasses
            .Effects(recording, recruitedIn)
            .Arrange(1, cohorts.Cells, (_, cell) =>
                cell % cohorts.Ages is > 0 and int older ? older - 1 : null
            );
        return base.Numbers(recording, year, rates) * Exp(effects);
    }
}
