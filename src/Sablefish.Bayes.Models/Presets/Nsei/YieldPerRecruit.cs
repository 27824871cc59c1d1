namespace Sablefish.Bayes.Models.Nsei;

internal enum PlusGroup
{
    /// <summary>It holds every older fish.</summary>
    Full,

    /// <summary>As in the paper's figures: it holds two ages, and the fish already in it are lost.</summary>
    TwoAges,
}

/// <summary>The inputs of the yield-per-recruit model. Schedules are by cell: the ages of males, then those of females.</summary>
/// <param name="Biology">Weights, maturity and retention.</param>
/// <param name="Proportions">Of the fishery's catch at age, within each sex.</param>
/// <param name="Abundance">The mark-recapture estimate, in fish.</param>
/// <param name="FemaleShare">Of the fishery's catch.</param>
/// <param name="M">Natural mortality.</param>
/// <param name="DiscardMortality">The share of released fish that die.</param>
/// <param name="Selectivity">Logistic in age, for males and females.</param>
internal sealed record YieldInputs(
    NseiBiology Biology,
    double[] Proportions,
    double Abundance,
    double FemaleShare,
    double M,
    double DiscardMortality,
    IReadOnlyList<(double Age50, double Slope)> Selectivity
);

/// <summary>Numbers in fish, and weights in pounds. All but the first are of the next year.</summary>
internal sealed record YieldForecast(
    double Available,
    double NextAvailable,
    double SpawningBiomass,
    double ExploitableNumbers,
    double ExploitableBiomass,
    double Abc,
    double DeadReleases
);

/// <summary>
/// The deterministic model that set the ABC before the catch-at-age model (Sullivan et al. 2020, Appendix A). It splits one
/// abundance estimate into ages, carries it forward a year, and fishes it at F50. It is for one thread.
/// </summary>
internal sealed class YieldPerRecruit
{
    private readonly Var currentF = Var.Input(1, 1);
    private readonly Var f = Var.Input(1, 1);
    private readonly Var spawningPerRecruit;
    private readonly Var available;
    private readonly Var next;
    private readonly Var selectivity;
    private readonly Var caught;
    private readonly TapePlayer player;
    private readonly YieldInputs inputs;
    private readonly double[] pounds;

    public YieldPerRecruit(YieldInputs inputs, PlusGroup plusGroup)
    {
        this.inputs = inputs;
        NseiBiology biology = inputs.Biology;
        Cohorts cohorts = new(biology.Ages, sexes: 2, biology.FirstAge);
        pounds = cohorts.Row(cell => AbcRule.PoundsPerKg * biology.Weight[cell]);
        selectivity = LogisticRise.At(
            cohorts.Row(cell => cohorts.AgeOf(cell)),
            cohorts.Row(cell => inputs.Selectivity[cohorts.SexOf(cell)].Age50),
            cohorts.Row(cell => Math.Log(19) / inputs.Selectivity[cohorts.SexOf(cell)].Slope)
        );
        Var dying = cohorts.Row(cell => biology.Retention[cell] + Lost(cell));
        Var isRecruit = cohorts.Row(cell => cohorts.AgeOf(cell) == biology.FirstAge ? 1 : 0);
        Var isCutShort = cohorts.Row(cell =>
            plusGroup == PlusGroup.TwoAges && cohorts.AgeOf(cell) == biology.LastAge ? 1 : 0
        );

        // The estimate is of mid-season, so half of this year's fishing is still to come. Recruits are as many as this year's.
        Var shareOfSex = cohorts.Row(cell =>
            cohorts.SexOf(cell) == 0 ? 1 - inputs.FemaleShare : inputs.FemaleShare
        );
        available = inputs.Abundance * shareOfSex * inputs.Proportions / selectivity;
        Var survival = Exp(-inputs.M - 0.5 * currentF * selectivity * dying);
        Var older = cohorts.Age(available * survival * (1 - isCutShort), 0) * (1 + isCutShort * survival);
        next = older + available * isRecruit;

        // Per recruit, every fish that is caught dies. A plus group of two ages is the whole one less those two years older.
        Var fished = inputs.M + f * selectivity;
        Var perRecruit = cohorts.PerRecruit(fished) * (1 - isCutShort * Exp(-2 * fished));
        spawningPerRecruit = Dot(perRecruit * biology.Maturity, pounds);

        Var z = inputs.M + f * selectivity * dying;
        caught = f * selectivity * Cohorts.MeanNumbers(next, Cohorts.Survivors(next, z), z);
        player = Tape.ForValues([currentF, f], [spawningPerRecruit, available, next, selectivity, caught])
            .CreatePlayer();
    }

    public double F50()
    {
        double SpawningAt(double rate) => Play(0, rate).Read(spawningPerRecruit)[0];
        return FishingRate.Where(SpawningAt, AbcRule.Target * SpawningAt(0));
    }

    /// <summary>This year's F as the paper defines it: the one that leaves next year's numbers at the estimate. NaN if none does.</summary>
    public double SolveCurrentF() =>
        FishingRate.Where(rate => Forecast(rate, 0).NextAvailable, inputs.Abundance);

    /// <summary>Under this year's rate of fishing and the next's.</summary>
    public YieldForecast Forecast(double thisYear, double nextYear)
    {
        double[] selected = Play(thisYear, nextYear).Read(selectivity);
        double SumOf(Var numbers, Func<int, double> each) =>
            player.Read(numbers).Select((fish, cell) => fish * each(cell)).Sum();
        return new(
            Available: SumOf(available, _ => 1),
            NextAvailable: SumOf(next, _ => 1),
            SpawningBiomass: SumOf(next, cell => pounds[cell] * inputs.Biology.Maturity[cell]),
            ExploitableNumbers: SumOf(next, cell => selected[cell]),
            ExploitableBiomass: SumOf(next, cell => pounds[cell] * selected[cell]),
            Abc: SumOf(caught, cell => pounds[cell] * inputs.Biology.Retention[cell]),
            DeadReleases: SumOf(caught, cell => pounds[cell] * Lost(cell))
        );
    }

    /// <summary>The share of the fish caught that are released and die.</summary>
    private double Lost(int cell) => inputs.DiscardMortality * (1 - inputs.Biology.Retention[cell]);

    private TapePlayer Play(double thisYear, double nextYear)
    {
        player.Set(currentF, [thisYear]);
        player.Set(f, [nextYear]);
        player.Forward();
        return player;
    }
}
