namespace Sablefish.Bayes.Models.Bc;

/// <summary>Runs the history at a parameter point, for one thread.</summary>
internal sealed class BcStockReader
{
    private readonly BcObjective model;
    private readonly Var unharmedLandings;
    private readonly TapePlayer player;
    private readonly BcEquilibrium equilibrium;

    public BcStockReader(BcLayout layout, BcObjective model)
    {
        this.model = model;
        BcHistory history = model.History;
        BcSettings harmless = layout.Settings with
        {
            Fleets = [.. layout.Settings.Fleets.Select(fleet => fleet with { ReleaseMortality = 0 })],
        };
        BcHistory unharmed = new(
            model.DynamicsByYear(harmless),
            history.Numbers.Row(0),
            fishingMortality: (t, _) => history.F.Row(t),
            recruits: (t, expected) => expected * model.YearClassStrength.Row(t)
        );
        unharmedLandings = RowSums(unharmed.Landings);
        player = Tape.ForValues(
                [model.Point],
                [
                    .. model.Rates.All,
                    history.Numbers,
                    history.SpawningBiomass,
                    history.Recruitment,
                    history.LegalBiomass,
                    history.HarvestRate,
                    history.FinalSurvivors,
                    history.F,
                    history.Landings,
                    history.Releases,
                    unharmedLandings,
                    .. model.Fleets.SelectMany(fit =>
                        fit is { Index: { } index, LogQ: Var logQ } ? [logQ, index.Fit.Sd] : (Var[])[]
                    ),
                ]
            )
            .CreatePlayer();
        equilibrium = new(layout);
    }

    public BcStock Read(ReadOnlySpan<double> point)
    {
        player.Set(model.Point, point);
        player.Forward();
        BcHistory history = model.History;
        double[][] Copy(params Var[] arrays) => [.. player.Rows(arrays).Select(row => row.ToArray())];
        Memory<double>[] rates = [.. Copy(model.Rates.All).Select(row => row.AsMemory())];
        equilibrium.SetRates(rates);
        return new()
        {
            Rates = rates,
            FinalNumbers = player.Row(history.Numbers, history.Numbers.Rows - 1).ToArray(),
            FinalSurvivors = player.Read(history.FinalSurvivors),
            SpawningBiomass = player.Read(history.SpawningBiomass),
            Recruitment = player.Read(history.Recruitment),
            LegalBiomass = player.Read(history.LegalBiomass),
            HarvestRate = player.Read(history.HarvestRate),
            F = Copy(history.F),
            Landings = Copy(history.Landings),
            Releases = Copy(history.Releases),
            LandingsWithoutReleaseMortality = player.Read(unharmedLandings),
            Indices =
            [
                .. model.Fleets.Select(fit =>
                    fit is { Index: { } index, LogQ: Var logQ }
                        ? new IndexEstimate(Math.Exp(player.Read(logQ)[^1]), player.Read(index.Fit.Sd)[0])
                        : null
                ),
            ],
            Msy = equilibrium.MaximumYield(),
        };
    }
}
