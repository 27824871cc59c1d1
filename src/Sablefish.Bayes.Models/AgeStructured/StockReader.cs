namespace Sablefish.Bayes.Models;

/// <summary>Runs the history at a parameter point, for one thread.</summary>
internal sealed class StockReader
{
    private readonly RecordedModel objective;
    private readonly (string Fleet, FittedSeries Fit, Var Power)[] indices;
    private readonly RecordedConditions reference;
    private readonly RecordedConditions forecast;
    private readonly Replay replay;
    private readonly FleetShares usualShares;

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
        reference = RecordedConditions.OfReference(objective);
        forecast = RecordedConditions.OfForecast(objective);
        replay = new(
            objective,
            [
                .. reference.Arrays,
                .. forecast.Arrays,
                .. indices.SelectMany(index => (Var[])[index.Fit.LogQ, index.Fit.Fit.Sd, index.Power]),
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
        Equilibria = new(history.Parts, objective.LastRates);
        usualShares = FleetShares.OfLandings(history.Parts.Fisheries, years: null, history.Frame);
    }

    public ReferenceEquilibria Equilibria { get; }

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
        Conditions ofReference = reference.Read(player);
        Conditions ofForecast = forecast.Read(player);
        return new()
        {
            Point = point.ToArray(),
            Rates = ofForecast.Rates,
            Reference = ofReference,
            Forecast = ofForecast,
            YearClasses = forecast.YearClasses(player),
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
            Msy = Equilibria.Msy(ofReference),
        };
    }

    /// <summary>Equilibria under some rates, until this reader is next used.</summary>
    public PerRecruit Under(RateValues rates) => Equilibria.Under(new(rates, usualShares));

    /// <summary>Other rates, and this model's shares of the landings, with the same recruitment.</summary>
    public Conditions With(RateValues rates, Conditions fitted) =>
        fitted with
        {
            Rates = rates,
            Shares = usualShares,
        };
}
