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
    private readonly Var currentF = Var.Input(1, 1),
        f = Var.Input(1, 1),
        spawningPerRecruit,
        results;
    private readonly TapePlayer player;
    private readonly double abundance;

    public YieldPerRecruit(YieldInputs inputs, PlusGroup plusGroup)
    {
        (NseiBiology biology, double m, abundance) = (inputs.Biology, inputs.M, inputs.Abundance);
        Cohorts cohorts = new(biology.Ages, sexes: 2);
        Var ByCell(Func<int, double> value) => Matrices.Of(1, biology.Cells, (_, cell) => value(cell));
        Var selectivity = LogisticRise.At(
            ByCell(cell => biology.AgeOf(cell)),
            ByCell(cell => inputs.Selectivity[cell / biology.Ages].Age50),
            ByCell(cell => Math.Log(19) / inputs.Selectivity[cell / biology.Ages].Slope)
        );
        Var weight = AbcRule.PoundsPerKg * (Var)biology.Weight;
        Var retained = biology.Retention,
            lost = inputs.DiscardMortality * (1 - retained);
        Var truncated = ByCell(cell =>
            plusGroup == PlusGroup.TwoAges && biology.AgeOf(cell) == biology.LastAge ? 1 : 0
        );

        // The estimate is of mid-season, so half of this year's fishing is still to come. Recruits are as many as this year's.
        Var shareOfSex = ByCell(cell => cell < biology.Ages ? 1 - inputs.FemaleShare : inputs.FemaleShare);
        Var available = abundance * shareOfSex * inputs.Proportions / selectivity;
        Var survival = Exp(-m - 0.5 * currentF * selectivity * (retained + lost));
        Var next =
            cohorts.Age(available * survival * (1 - truncated), 0) * (1 + truncated * survival)
            + available * ByCell(cell => biology.AgeOf(cell) == biology.FirstAge ? 1 : 0);

        Var fished = m + f * selectivity;
        spawningPerRecruit = Dot(
            cohorts.PerRecruit(fished) * (1 - truncated * Exp(-2 * fished)),
            weight * biology.Maturity
        );

        Var z = m + f * selectivity * (retained + lost);
        Var caught = f * selectivity * Cohorts.MeanNumbers(next, Cohorts.Survivors(next, z), z) * weight;
        results = Stack(
            Sum(available),
            Sum(next),
            Dot(next, weight * biology.Maturity),
            Dot(next, selectivity),
            Dot(next, selectivity * weight),
            Dot(caught, retained),
            Dot(caught, lost)
        );
        player = Tape.ForValues([currentF, f], [spawningPerRecruit, results]).CreatePlayer();
    }

    public double F50() =>
        FishingRate.Where(
            rate => Play(0, rate, spawningPerRecruit)[0],
            0.5 * Play(0, 0, spawningPerRecruit)[0]
        );

    /// <summary>This year's F as the paper defines it: the one that leaves next year's numbers at the estimate. NaN if none does.</summary>
    public double SolveCurrentF() => FishingRate.Where(rate => Forecast(rate, 0).NextAvailable, abundance);

    /// <summary>Under this year's rate of fishing and the next's.</summary>
    public YieldForecast Forecast(double thisYear, double nextYear)
    {
        double[] x = Play(thisYear, nextYear, results);
        return new(x[0], x[1], x[2], x[3], x[4], x[5], x[6]);
    }

    private double[] Play(double thisYear, double nextYear, Var output)
    {
        player.Set(currentF, [thisYear]);
        player.Set(f, [nextYear]);
        player.Forward();
        return player.Read(output);
    }
}
