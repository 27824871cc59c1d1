using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Default runs of the NSEI model on its real data: their cost, and their results against the reference posterior and modes.</summary>
internal static class NseiPosteriorCheck
{
    private const int Seeds = 3,
        GradientBudget = 1_500_000;
    private const double AllowedErrors = 4,
        AllowedGradientCost = 1.5;

    public static async Task RunAsync(Bench bench)
    {
        string data = Bench.Reference("data/nsei-2019");
        IReadOnlyList<Csv> reference = Csv.Read(Bench.Reference("golden/nsei/base_posterior.csv"));
        Table agreement = new(
            "NSEI against the reference posterior",
            "Seed",
            "Converged",
            "Largest gap: status",
            "Largest gap: all",
            "Gaps over 4"
        );
        Table cost = new(
            "NSEI to convergence",
            "Seed",
            "Gradients",
            "Draws a chain",
            "Target acceptance",
            "Divergences",
            "Least bulk ESS",
            "Seconds",
            "Target"
        );
        for (int seed = 1; seed <= Seeds; seed++)
        {
            string folder = bench.EmptyFolder($"nsei-seed{seed}");
            Outcome outcome = await Bench.SablefishAsync(
                "run",
                "nsei",
                "--data",
                data,
                "--seed",
                $"{seed}",
                "--out",
                folder
            );
            FinishedRun run = FinishedRun.Open(folder);
            (FitRecord fit, Draws draws) = (run.Fits[0].Record, run.Fits[0].ReadDraws());
            Gap[] gaps = [.. reference.Select(row => Gap.Of(row, draws))];
            Gap[] status = [.. gaps.Where(gap => run.Status.Any(row => row.Quantity == gap.Name))];
            long gradients = (long)fit.Statistics!["gradients"]!;

            bench.Expect(
                status.Max(gap => gap.Errors) <= AllowedErrors,
                $"NSEI, seed {seed}: medians within {AllowedErrors} errors of the reference"
            );
            agreement.Add(
                seed,
                run.Converged,
                $"{status.MaxBy(gap => gap.Errors)}",
                $"{gaps.MaxBy(gap => gap.Errors)}",
                $"{gaps.Count(gap => gap.Errors > AllowedErrors)} of {gaps.Length}"
            );
            cost.Add(
                seed,
                $"{gradients:N0}",
                fit.Verdict!.Iterations,
                (double)fit.Statistics["target_acceptance"]!,
                fit.Verdict.Divergences,
                fit.Verdict.LeastBulkEss.Value,
                outcome.Seconds,
                bench.Expect(
                    run.Converged && gradients <= GradientBudget,
                    $"NSEI, seed {seed}, converges within {GradientBudget} gradients"
                )
            );
            if (seed > 1)
                continue;
            Page.Validation.Publish("nsei-medians", Medians(status));
            Page.Validation.Publish("nsei-cases", Cases(bench, AbcRecord.Of(run.Folder)!));
        }

        Page.Validation.Publish("nsei-posterior", agreement);
        Page.Performance.Publish("nsei-convergence", cost);
        Page.Performance.Publish("nsei-gradient", GradientCost(bench, data));
    }

    private static Table Medians(Gap[] gaps)
    {
        static string Number(double value) => value > 1000 ? $"{value:N0}" : $"{value:F3}";
        Table table = new("NSEI medians", "Quantity", "Ours", "Reference", "Gap");
        foreach (Gap gap in gaps)
            table.Add($"`{gap.Name}`", Number(gap.Ours), Number(gap.Reference), $"{gap.Errors:F1}");
        return table;
    }

    private static Table Cases(Bench bench, AbcRecord abc)
    {
        Table table = new(
            "NSEI cases",
            "Case",
            "Objective",
            "Less the reference",
            "Max ABC (lb)",
            "Reference (lb)",
            "Tolerance"
        );
        var reference = Csv.Read(Bench.Reference("golden/nsei/modes.csv")).ToDictionary(row => row["case"]);
        foreach (AbcCase mode in abc.Cases)
        {
            double objective = mode.Values.GetValueOrDefault(AbcRecord.Objective, double.NaN);
            double most = mode.Values.GetValueOrDefault("max_ABC_lb");
            (double gap, double theirs) = (
                objective - reference[mode.Name].Number("objective"),
                reference[mode.Name].Number("max_ABC_lb")
            );
            table.Add(
                $"`{mode.Name}`",
                $"{objective:F3}",
                $"{gap:0.000;-0.000;0.000}",
                $"{most:N0}",
                $"{theirs:N0}",
                gap < -1e-3
                    ? "a better mode"
                    : bench.Expect(
                        gap <= 1e-3 && Math.Abs(most / theirs - 1) <= 1e-4,
                        $"NSEI case {mode.Name}"
                    )
            );
        }

        return table;
    }

    private static Table GradientCost(Bench bench, string data)
    {
        SamplingTarget nsei = AssessmentLoader
            .Load(new("nsei") { DataFolder = data })
            .Models[0]
            .Model.Target("");
        (double ours, double peer) = TimedGradient
            .AsSampled(nsei, nsei.Start)
            .MicrosecondsBeside(TimedGradient.OfBaseOM());
        Table table = new("NSEI gradient", "NSEI (µs)", "BC (µs)", "Ratio", $"At most {AllowedGradientCost}");
        table.Add(
            ours,
            peer,
            ours / peer,
            bench.Expect(ours <= AllowedGradientCost * peer, "the cost of an NSEI gradient")
        );
        return table;
    }

    private sealed record Gap(string Name, double Ours, double Reference, double Errors)
    {
        public static Gap Of(Csv row, Draws draws)
        {
            string name = row["quantity"].Replace("SB_lb_", "spawning_biomass_", StringComparison.Ordinal);
            VariableSummary ours = Convergence.Summarise(draws[name], draws.Chains);
            return new(
                name,
                ours.Q50,
                row.Number("median"),
                Math.Abs(ours.Q50 - row.Number("median"))
                    / double.Hypot(ours.McseQ50, row.Number("mcse_median"))
            );
        }

        public override string ToString() => $"{Errors:F1} (`{Name}`)";
    }
}
