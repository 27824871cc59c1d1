using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The five-model run against Stan's posteriors of the same model, and beside the paper's Table 5.</summary>
internal static class PosteriorCheck
{
    private const double AllowedErrors = 4;

    public static async Task RunAsync(Bench bench)
    {
        Table table = new(
            "Against Stan",
            "Data",
            "Seed",
            "Converged",
            "Draws a chain",
            "Worst R-hat",
            "Least bulk ESS",
            "Divergences",
            "Largest gap: status",
            "Largest gap: all",
            "Gaps over 4",
            "Root mean square gap"
        );
        foreach ((string name, string data) in Bench.BothDataSets)
        {
            for (int seed = 1; seed <= 3; seed++)
            {
                FinishedRun run = FinishedRun.Open(
                    await bench.ReferenceSetAsync(data, seed, asPrinted: true)
                );
                Verdict[] verdicts = [.. run.Fits.Select(fit => fit.Record.Verdict!)];
                string Stan(PublishedFit fit) =>
                    Bench.Reference($"golden/operating-model/{name}/posterior-{fit.Name}.csv");
                Gap[] gaps = [.. run.Fits.SelectMany(fit => Gaps(run, fit, Stan(fit)))];
                Gap status = gaps.Where(gap => gap.IsStatus).MaxBy(gap => gap.Errors)!,
                    any = gaps.MaxBy(gap => gap.Errors)!;
                bench.Expect(run.Converged, $"{name}, seed {seed}, converges");
                bench.Expect(
                    status.Errors <= AllowedErrors,
                    $"{name}, seed {seed}: {status} Monte Carlo errors from Stan"
                );
                table.Add(
                    $"`{name}`",
                    seed,
                    run.Converged,
                    $"{verdicts.Min(v => v.Iterations)} to {verdicts.Max(v => v.Iterations)}",
                    $"{verdicts.Max(v => v.WorstRhat.Value):F4}",
                    verdicts.Min(v => v.LeastBulkEss.Value),
                    verdicts.Sum(v => v.Divergences),
                    $"{status}",
                    $"{any}",
                    $"{gaps.Count(gap => gap.Errors > AllowedErrors)} of {gaps.Length}",
                    Math.Sqrt(gaps.Average(gap => gap.Errors * gap.Errors))
                );
            }
        }

        Page.Validation.Publish("posterior", table);
    }

    public static async Task CompareAsync(Bench bench)
    {
        Page.Validation.Publish(
            "table5",
            BesideTable5(FinishedRun.Open(await bench.ReferenceSetAsync(Bench.Data)))
        );
    }

    private static IEnumerable<Gap> Gaps(FinishedRun run, PublishedFit fit, string reference)
    {
        Draws draws = fit.ReadDraws();
        HashSet<string> status = [.. run.Status.Select(row => row.Quantity)];
        foreach (Csv stan in Csv.Read(reference))
        {
            string name = stan["quantity"];
            VariableSummary ours = Convergence.Summarise(draws[name], draws.Chains);
            (double gap, double error) = name.StartsWith("P(", StringComparison.Ordinal)
                ? (
                    ours.Mean - stan.Number("mean"),
                    double.Hypot(OfShare(ours.McseMean, draws), OfShare(stan.Number("mcse_mean"), draws))
                )
                : (ours.Q50 - stan.Number("median"), double.Hypot(ours.McseQ50, stan.Number("mcse_median")));
            yield return new($"{fit.Name} `{name}`", status.Contains(name), Math.Abs(gap) / error);
        }
    }

    // Where every draw agrees there is no estimate of the error, which is then about one draw in all.
    private static double OfShare(double error, Draws draws) =>
        double.IsNaN(error) ? 1.0 / draws.Count : error;

    private static Table BesideTable5(FinishedRun run)
    {
        IReadOnlyList<Csv> paper = Csv.Read(Bench.Reference("published/table5_reference_set.csv"));
        string[] models = [.. run.Fits.Select(fit => fit.Name), FinishedRun.Composite];
        Table table = new("Table 5: ours / published", ["Quantity", .. models]);
        foreach (IGrouping<string, Csv> quantity in paper.GroupBy(row => row["quantity"]))
        {
            double Ours(string model) =>
                run.Status.Single(row => row.Quantity == quantity.Key && row.Model == model).Value;
            string Beside(string model) =>
                Published.Beside(Ours(model), quantity.Where(row => row["model"] == model), quantity.Key);
            table.Add([$"`{quantity.Key}`", .. models.Select(Beside)]);
        }

        return table;
    }

    private sealed record Gap(string Name, bool IsStatus, double Errors)
    {
        public override string ToString() => $"{Errors:F1} ({Name})";
    }
}
