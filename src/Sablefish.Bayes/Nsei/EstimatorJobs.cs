using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Nsei;

/// <summary>The two small models that stand beside the NSEI assessment. Each gives a table, and warnings.</summary>
internal static class EstimatorJobs
{
    public static (Table Table, IReadOnlyList<string> Warnings) MarkRecapture(string path)
    {
        (IReadOnlyList<MarkRecapture> years, IReadOnlyList<string> warnings) = MarkTable.Read(path);
        Table table = new(
            "Abundance from marks, in fish",
            "year",
            "chapman",
            "chapman_sd",
            "mean",
            "sd",
            "q025",
            "q975",
            "approximate"
        );
        foreach (MarkRecapture year in years)
        {
            ((double chapman, double sd), Abundance posterior) = (year.Chapman(), year.Posterior());
            table.Add(
                year.Year,
                chapman,
                sd,
                posterior.Mean,
                posterior.Sd,
                posterior.Q025,
                posterior.Q975,
                year.IsApproximate
            );
        }

        if (years[0].IsApproximate)
            table.Notes.Add(
                "The posterior is approximate: the file has only totals, so the periods are assumed."
            );
        return (table, warnings);
    }

    /// <param name="path">The data folder.</param>
    /// <param name="proportions">The column of age proportions.</param>
    /// <param name="plusGroup">How the oldest fish are carried forward.</param>
    /// <param name="solveCurrentF">Whether this year's F is solved for, as in the paper, and not the adopted one.</param>
    public static (Table Table, IReadOnlyList<string> Warnings) YieldPerRecruit(
        string path,
        string proportions,
        PlusGroup plusGroup,
        bool solveCurrentF
    )
    {
        var data = YieldTables.Read(path, proportions);
        YieldPerRecruit model = new(data.Inputs, plusGroup);
        (double current, double f50) = (solveCurrentF ? model.SolveCurrentF() : data.CurrentF, model.F50());
        if (double.IsNaN(f50))
            throw new InputException(
                path,
                null,
                "no rate of fishing halves the spawning biomass per recruit. Check maturity and selectivity."
            );
        YieldForecast next = model.Forecast(current, f50);
        Table table = new("Yield per recruit", "quantity", "value");
        (string, double)[] rows =
        [
            ("F_now", current),
            ("available_abundance", next.Available),
            ("forecast_available_abundance", next.NextAvailable),
            ("forecast_spawning_biomass_lb", next.SpawningBiomass),
            ("forecast_exploitable_abundance", next.ExploitableNumbers),
            ("forecast_exploitable_biomass_lb", next.ExploitableBiomass),
            ("F50", f50),
            ("abc_lb", next.Abc),
            ("dead_releases_lb", next.DeadReleases),
        ];
        foreach ((string name, double value) in rows)
            table.Add(name, value);
        bool atLimit =
            solveCurrentF
            && current
                is Models.Nsei.YieldPerRecruit.LowestSolvedF
                    or Models.Nsei.YieldPerRecruit.HighestSolvedF;
        string warning =
            $"this year's F stopped at its limit of {Spelling.Number(current)}, so it is no estimate, and the ABC depends on that limit.";
        return (table, atLimit ? [.. data.Warnings, warning] : data.Warnings);
    }
}
