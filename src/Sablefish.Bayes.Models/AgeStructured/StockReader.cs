namespace Sablefish.Bayes.Models;

/// <summary>Runs the history at a parameter point, for one thread.</summary>
internal sealed class StockReader
{
    private readonly RecordedModel objective;
    private readonly (string Fleet, FittedSeries Fit, Var Power)[] indices;
    private readonly Var yearClasses;
    private readonly Replay replay;
    private readonly PerRecruit perRecruit;

    public StockReader(RecordedModel objective)
    {
        this.objective = objective;
        History history = objective.History;
        Var PowerOf(AbundanceIndex index) => index.Power is null ? 1 : objective.Recording.Value(index.Power);
        indices =
        [
            .. history.Parts.Indices.Select(index =>
                (index.Fleet, (FittedSeries)objective.Fits[index], PowerOf(index))
            ),
        ];
        yearClasses = YearClassOutlook.Record(objective.Recording, history.Parts.Recruitment.Deviations);
        replay = new(
            objective,
            [
                .. objective.LastRates.Named.Select(each => each.Array),
                .. indices.SelectMany(index => (Var[])[index.Fit.LogQ, index.Fit.Fit.Sd, index.Power]),
                yearClasses,
                history.Numbers,
                history.Years[^1].Removed.Survivors,
                history.SpawningBiomass,
                history.Recruitment,
                history.Strengths,
                history.ExploitableBiomass,
                history.HarvestRate,
                history.F,
                history.Landings,
                history.Releases,
            ]
        );
        perRecruit = new(history.Parts, objective.LastRates);
    }

    public FittedStock Read(ReadOnlySpan<double> point)
    {
        TapePlayer player = replay.At(point);
        History history = objective.History;
        double[][] ByRow(Var array) => [.. player.Rows(array).Select(row => row.ToArray())];
        IndexEstimate Estimate((string Fleet, FittedSeries Fit, Var Power) index) =>
            new(
                Math.Exp(player.Read(index.Fit.LogQ)[^1]),
                player.Read(index.Fit.Fit.Sd)[0],
                player.Read(index.Power)[0]
            );
        var rates = RateValues.Read(player, objective.LastRates);
        return new()
        {
            Point = point.ToArray(),
            Rates = rates,
            YearClasses = YearClassOutlook.Of(history.Parts, player.Read(yearClasses)),
            FinalNumbers = player.Row(history.Numbers, history.Frame.Years).ToArray(),
            FinalSurvivors = player.Read(history.Years[^1].Removed.Survivors),
            SpawningBiomass = player.Read(history.SpawningBiomass),
            Recruitment = player.Read(history.Recruitment),
            Strengths = player.Read(history.Strengths),
            ExploitableBiomass = player.Read(history.ExploitableBiomass),
            HarvestRate = player.Read(history.HarvestRate),
            F = ByRow(history.F),
            Landings = ByRow(history.Landings),
            Releases = ByRow(history.Releases),
            Indices = indices.ToDictionary(index => index.Fleet, Estimate),
            Msy = MsyUnder(rates),
        };
    }

    /// <summary>Equilibria under some rates, until this reader is next used.</summary>
    public PerRecruit Under(RateValues rates)
    {
        perRecruit.SetRates(rates);
        return perRecruit;
    }

    public Equilibrium MsyUnder(RateValues rates) =>
        objective.History.Parts.Recruitment.Steepness is null
            ? Equilibrium.Undefined(perRecruit.Fisheries)
            : MsySearch.Of(Under(rates));
}
