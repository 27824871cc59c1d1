using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.Bc2009;
using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The estimates of the 2009 system beside those of Cox et al. (2009).</summary>
internal static class Bc2009Check
{
    public static IReadOnlyList<Csv> Paper(string table) =>
        Csv.Read(Bench.Reference($"published/bc-2009/{table}.csv"));

    /// <summary>The folder of the four scenarios at their modes, held to the published B0 and depletion.</summary>
    public static async Task<string> PublishedRunAsync(Bench bench)
    {
        string folder = bench.Folder("bc-2009-published");
        const string Cases = "S1-published,S2-published,S3-published,S4-published";
        await Bench.SablefishAsync("run", "bc-2009", "--models", Cases, "--mode-only", "--out", folder);
        return folder;
    }

    public static async Task RunAsync(Bench bench)
    {
        IReadOnlyList<Csv> scenarios = Paper("scenarios");
        await Bench.SablefishAsync("run", "bc-2009", "--out", bench.Folder("bc-2009"));
        FinishedRun run = FinishedRun.Open(bench.Folder("bc-2009")),
            held = FinishedRun.Open(await PublishedRunAsync(bench));
        Assessment ready = AssessmentLoader.Load(new("bc-2009"));
        Models.FittedStock ModeOf(PublishedFit fit)
        {
            var model = (Bc2009Model)ready.Model(fit.Name).Model;
            return model.CreateStockReader().Read(fit.ReadMode(model.ParameterNames));
        }

        Table table = new("Estimates", "Quantity", "Of", "Ours / published", "Tolerance", "Verdict");
        void Add(
            string quantity,
            string[] of,
            IEnumerable<(double Ours, double Paper)> pairs,
            string format,
            double tolerance = double.NaN,
            bool isShare = true
        )
        {
            string beside = string.Join(
                "; ",
                pairs.Select(pair => Published.Beside(pair.Ours, pair.Paper, format))
            );
            bool within = pairs.All(pair =>
                Math.Abs(pair.Ours - pair.Paper) <= tolerance * (isShare ? pair.Paper : 1)
            );
            (string allowed, string? verdict) = double.IsNaN(tolerance)
                ? ("none", null)
                : (
                    isShare ? $"{100 * tolerance:0}%" : $"{tolerance}",
                    bench.Expect(within, $"2009: {quantity}")
                );
            table.Add(quantity, string.Join(", ", of), beside, allowed, verdict);
        }

        var fits = run.Fits.Select(ModeOf).Zip(scenarios).ToArray();
        string[] all = [.. scenarios.Select(row => row["scenario"])],
            ends = [all[0], all[^1]];
        var byProductivity = new[] { fits[0], fits[^1] };
        Add("B0 (t)", all, fits.Select(fit => (fit.First.Rates.B0, fit.Second.Number("B0_t"))), "F0", 0.06);
        Add(
            "Depletion in 2006",
            all,
            fits.Select(fit =>
                (fit.First.SpawningBiomass[^2] / fit.First.Rates.B0, fit.Second.Number("depletion_2006"))
            ),
            "F2"
        );
        Add(
            "Umsy",
            ends,
            byProductivity.Select(fit => (fit.First.Msy.HarvestRate, fit.Second.Number("Umsy"))),
            "F3",
            0.2
        );
        Add(
            "MSY / B0",
            ends,
            byProductivity.Select(fit =>
                (
                    fit.First.Msy.Yield / fit.First.Rates.B0,
                    fit.Second.Number("MSY_t") / fit.Second.Number("B0_t")
                )
            ),
            "F4",
            0.15
        );
        Add(
            "Bmsy / B0",
            ends,
            byProductivity.Select(fit =>
                (fit.First.Msy.SpawningBiomass / fit.First.Rates.B0, fit.Second.Number("depletion_msy"))
            ),
            "F3",
            0.025,
            isShare: false
        );
        double SurveyQ(string scenario)
        {
            PublishedFit fit = held.Fits.Single(fit => fit.Name == $"{scenario}-published");
            var future = (Bc2009OperatingModel)
                ready.Simulation.Family.OperatingModel(ready.Model(fit.Name), 1);
            return future.MeanCatchability(ModeOf(fit), "std");
        }

        IEnumerable<Csv> printedQ = Paper("other_estimates")
            .Where(row => row["quantity"] == "survey_q_times_240");
        Add(
            "240 times the survey's q, `published` cases",
            ends,
            printedQ.Select(row => (240 * SurveyQ(row["scenario"]), row.Number("value"))),
            "F3",
            0.05
        );

        SimulationConfig config = ready.Simulation;
        (IAssessment Fit, StockEstimate Estimate) Assess(AssessmentSettings settings)
        {
            Simulation.ProcedureData data = config.Family.History(ready.Models[0]);
            (IAssessment fit, StockEstimate[] estimate) = (settings.Start(data), [StockEstimate.None]);
            fit.Assess(data, estimate);
            return (fit, estimate[0]);
        }

        var usual = (ProductionSettings)config.Procedure("prod-0.08").Assessment;
        ProductionModel FitWith(double rho) =>
            ((ProductionAssessment)Assess(usual with { ObservationShare = rho }).Fit).Model;
        var production = Paper("production_estimates")
            .Select(row => (Row: row, Model: FitWith(row.Number("rho"))))
            .ToArray();
        string[] rhos = [.. production.Select(fit => $"rho {fit.Row["rho"]}")];
        Add(
            "Production model: 2006 biomass (t)",
            rhos,
            production.Select(fit => (fit.Model.Biomass[^1], fit.Row.Number("biomass_2006_t"))),
            "F0",
            0.1
        );
        Add(
            "Its K (t)",
            rhos,
            production.Select(fit => (fit.Model.Biomass[0], fit.Row.Number("K_t"))),
            "F0",
            0.2
        );
        Add("Its r", rhos, production.Select(fit => (2 * fit.Model.Umsy, fit.Row.Number("r"))), "F3");

        var own = (CatchAgeSettings)config.Procedure("ca-0.08").Assessment;
        var catchAge = Paper("catch_age_estimates")
            .Select(row =>
                (
                    Row: row,
                    Assess(
                        row["ages_fitted"] == "both" ? own : own with { AgeFleets = [row["ages_fitted"]] }
                    ).Estimate
                )
            )
            .ToArray();
        string[] ages = [.. catchAge.Select(fit => $"{fit.Row["ages_fitted"]} ages")];
        (double, double)[] status =
        [
            .. catchAge.Select(fit => (fit.Estimate.Status, fit.Row.Number("spawning_2006_over_1992"))),
        ];
        Add(
            "Catch-at-age model: 2007 biomass (t)",
            ages,
            catchAge.Select(fit => (fit.Estimate.Biomass, fit.Row.Number("trap_biomass_2007_t"))),
            "F0",
            0.06
        );
        Add("Its status", ages[..^1], status[..^1], "F2", 0.03, isShare: false);
        Add("Its status", ages[^1..], status[^1..], "F2");

        IEnumerable<string> intervals = run
            .Status.Where(row => row.Quantity == "B2006/B0" && all.Contains(row.Model))
            .Select(row => $"{row.Model} {row.Value:F2} ({row.Q025:F2} to {row.Q975:F2})");
        table.Notes.Add(
            $"The target that all four posteriors converge is {bench.Expect(run.Converged, "2009: the run converges")}. "
                + $"Their medians and 95% intervals of depletion in 2006: {string.Join("; ", intervals)}."
        );
        Page.Validation.Publish("bc-2009-estimates", table);
    }
}
