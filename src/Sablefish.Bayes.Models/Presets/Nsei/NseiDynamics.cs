namespace Sablefish.Bayes.Models.Nsei;

/// <summary>
/// The equations of a year, which the fit and the advice share. Numbers are fish by age and sex, and a matrix has a row for
/// each year.
/// </summary>
internal sealed class NseiDynamics
{
    private readonly NseiLayout layout;
    private readonly Var retained,
        deaths,
        caught,
        fecundity;

    public NseiDynamics(NseiLayout layout, Var m)
    {
        (this.layout, M, Cohorts) = (layout, m, new(layout.Biology.Ages, sexes: 2));
        retained = layout.Biology.Retention;
        deaths = retained + layout.Settings.DiscardMortality * (1 - retained);
        caught = layout.Settings.CatchEquation == NseiCatchEquation.Paper ? deaths : 1;
        Weight = layout.Biology.Weight;
        fecundity = Weight * layout.Biology.Maturity;
    }

    public Cohorts Cohorts { get; }

    public Var M { get; }

    /// <summary>In the survey, kg.</summary>
    public Var Weight { get; }

    /// <summary>For each year, and the one after the last.</summary>
    public Var Selectivity(string fleet)
    {
        NseiBiology biology = layout.Biology;
        Var Of(Func<SelectivityBlock, double> value) =>
            Matrices.Of(layout.Years + 1, biology.Cells, (t, cell) =>
                value(layout.Block(fleet, biology.SexOf(cell), t))
            );
        Var ages = Matrices.Of(1, biology.Cells, (_, cell) => biology.AgeOf(cell));
        Var age50 = Of(block => block.Age50 + layout.Settings.Age50Shift),
            from50To95 = Of(block => Math.Log(19) / block.Slope);
        return LogisticRise.At(ages, age50, from50To95);
    }

    public Var TotalMortality(Var f, Var selectivity) => M + f * (selectivity * deaths);

    /// <summary>Fish landed for each unit of F, from the year's mean numbers.</summary>
    public Var Landed(Var meanNumbers, Var selectivity) => meanNumbers * (selectivity * caught * retained);

    /// <summary>Released fish that die, for each unit of F.</summary>
    public Var DeadReleased(Var meanNumbers, Var selectivity) =>
        meanNumbers * (selectivity * caught * layout.Settings.DiscardMortality * (1 - retained));

    /// <summary>Of mature females at the time of spawning, in kg.</summary>
    public Var SpawningBiomass(Var numbers, Var z) =>
        Dot(Cohorts.Survivors(numbers, z, layout.Settings.Timing.Spawning), fecundity);
}
