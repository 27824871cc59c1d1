using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Nsei;

/// <summary>The two small models that stand beside the NSEI assessment. Each gives a table, and warnings.</summary>
internal static class EstimatorJobs
{
    // The paper's limit. A higher rate would only be killing off young fish that the selectivity has multiplied.
    private const double HighestSolvedF = 0.7;

    public static (Table Table, IReadOnlyList<string> Warnings) MarkRecapture(
        string path,
        MarkOptions options
    )
    {
        (IReadOnlyList<MarkRecapture> years, IReadOnlyList<string> warnings) = MarkTable.Read(path);
        MarkSettings settings = options.For(years, path);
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
        foreach (MarkRecapture year in years.Select(year => year.Under(settings)))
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
                Invariant(
                    $"The posterior is approximate: the file has only totals, so the periods are assumed: {settings.SurveyDays} days to the survey's end, then {settings.FisheryDays} of fishing."
                )
            );
        return (table, warnings);
    }

    /// <param name="path">The data folder.</param>
    /// <param name="proportions">The column of age proportions.</param>
    /// <param name="plusGroup">How the oldest fish are carried forward.</param>
    /// <param name="solveCurrentF">Whether this year's F is solved for, as in the paper, and not the adopted one.</param>
    /// <param name="currentF">A rate in place of the adopted one.</param>
    public static (Table Table, IReadOnlyList<string> Warnings) YieldPerRecruit(
        string path,
        string proportions,
        PlusGroup plusGroup,
        bool solveCurrentF,
        double? currentF
    )
    {
        var data = YieldTables.Read(path, proportions);
        YieldPerRecruit model = new(data.Inputs, plusGroup);
        double current = solveCurrentF ? model.SolveCurrentF() : currentF ?? data.CurrentF;
        if (solveCurrentF && !(current <= HighestSolvedF))
            throw new InputException(
                path,
                null,
                Invariant(
                    $"this year's F cannot be solved for: no rate from 0 to the limit of {HighestSolvedF} leaves next year's numbers at the estimate of "
                )
                    + Invariant(
                        $"{data.Inputs.Abundance:N0} fish. Those two leave {model.Forecast(0, 0).NextAvailable:N0} and "
                    )
                    + Invariant(
                        $"{model.Forecast(HighestSolvedF, 0).NextAvailable:N0}. Use the adopted rate, or give one with --current-f."
                    )
            );
        double f50 = model.F50();
        if (double.IsNaN(f50))
            throw new InputException(
                path,
                null,
                "no rate of fishing halves the spawning biomass per recruit. Check maturity and selectivity."
            );
        YieldForecast next = model.Forecast(current, f50);
        if (!double.IsFinite(next.Abc))
            throw new InputException(
                path,
                null,
                "some age has a selectivity of 0, so its numbers cannot be found from the catch. Check age50 and slope."
            );
        Table table = new(
            data.Year is { } year ? Invariant($"Yield per recruit for {year + 1}") : "Yield per recruit",
            "quantity",
            "value"
        );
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
        if (data.PreviousAbc is { } previous)
            table.Notes.Add(
                Invariant(
                    $"abc_lb is the catch at F50, with no limit on change. It differs by {next.Abc / previous - 1:+0.0%;-0.0%;0%} from the previous ABC of {previous:N0} lb."
                )
            );
        return (table, data.Warnings);
    }
}
