using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>All 17 peels sampled in full: their time against one fit's, and their estimates beside the paper's Table 7.</summary>
internal static class RetroCheck
{
    private const int Peels = 17,
        MostFits = 25;

    public static async Task RunAsync(Bench bench)
    {
        string folder = bench.EmptyFolder("retro");
        Outcome one = await Bench.SablefishAsync(
            "run",
            "bc",
            "--data",
            Bench.Data,
            "--models",
            "baseOM",
            "--out",
            bench.EmptyFolder("retro-base")
        );
        Outcome all = await Bench.SablefishAsync("retro", "bc", "--data", Bench.Data, "--out", folder);
        IReadOnlyList<PublishedFit> fits = FinishedRun.OpenRunOrStudy(folder).Fits;
        Verdict[] verdicts = [.. fits.Select(fit => fit.Record.Verdict).OfType<Verdict>()];

        int converged = verdicts.Count(verdict => verdict.Converged);
        double ratio = all.Seconds / one.Seconds;
        Table timing = new(
            "Sampled peels",
            "Peels converged",
            "Draws a chain",
            "Worst R-hat",
            "All peels (s)",
            "One baseOM fit (s)",
            "Ratio",
            $"Target: all, within {MostFits}"
        );
        timing.Add(
            $"{converged} of {fits.Count}",
            $"{verdicts.Min(v => v.Iterations)} to {verdicts.Max(v => v.Iterations)}",
            $"{verdicts.Max(v => v.WorstRhat.Value):F4}",
            all.Seconds,
            one.Seconds,
            ratio,
            bench.Expect(
                converged == Peels && ratio <= MostFits,
                $"{converged} of {Peels} peels converge, in {ratio:F1} times one fit"
            )
        );
        timing.Notes.Add(
            $"On {Bench.DataName}, with {Environment.ProcessorCount} cores. The peels' peak memory is {all.PeakMegabytes:F0} MB."
        );
        Page.Performance.Publish("retro", timing);

        IReadOnlyList<Csv> ours = Csv.Read(Path.Combine(folder, "retro.csv"));
        ILookup<string, Csv> paper = Csv.Read(Bench.Reference("published/table7_retrospective.csv"))
            .ToLookup(row => row["last_year"]);
        string[] shown = ["B0", "h", "BT", "UT", "Bmsy", "Umsy", "MSY", "BT/Bmsy", "P(BT>LRP)"];
        Table table = new("Table 7: ours / published", ["Last year", .. shown, "Credible"]);
        foreach (IGrouping<string, Csv> peel in ours.GroupBy(row => row["last_year"]))
        {
            double Ours(string quantity) =>
                peel.FirstOrDefault(row => row["quantity"] == quantity)?.Number("value") ?? double.NaN;
            IEnumerable<string> beside = shown.Select(quantity =>
                Published.Beside(Ours(quantity), paper[peel.Key], quantity)
            );
            table.Add([peel.Key, .. beside, Ours("credible") == 1]);
        }
        IEnumerable<string> rho = Csv.Read(Path.Combine(folder, "tables", "mohns-rho.csv"))
            .Where(row => row["quantity"] == "spawning_biomass")
            .Select(row => $"{row.Number("rho"):F2} over {row["peels"]} peels");
        table.Notes.Add($"Mohn's rho of our spawning biomass is {string.Join(", and ", rho)}.");
        table.Notes.Add(await AgainstStanAsync(bench));
        Page.Validation.Publish("table7", table);
    }

    private static async Task<string> AgainstStanAsync(Bench bench)
    {
        string folder = bench.Folder("printed-2018");
        await Bench.SablefishAsync(
            "run",
            PrintedText.Config,
            "--data",
            Bench.Data,
            "--models",
            "baseOM",
            "--last-year",
            "2018",
            "--out",
            folder
        );
        PublishedFit peel = FinishedRun.Open(folder).Fits[0];
        Dictionary<string, Estimate> ours = peel
            .Record.Estimates.Where(e => e.Kind == Models.QuantityKind.Status)
            .ToDictionary(e => e.Quantity);
        double[] gaps =
        [
            .. from stan in Csv.Read(
                Bench.Reference("golden/operating-model/bc-assessment/posterior-peel-2018.csv")
            )
            where ours.ContainsKey(stan["quantity"])
            let estimate = ours[stan["quantity"]]
            select Math.Abs(estimate.Value - stan.Number("median"))
                / double.Hypot(estimate.Mcse ?? 0, stan.Number("mcse_median")),
        ];
        bench.Expect(gaps.Max() <= 4, "the 2018 peel is within 4 Monte Carlo errors of Stan's");
        return $"With the paper's text, {gaps.Length} status medians of the 2018 peel are within {gaps.Max():F1} Monte Carlo errors of Stan's.";
    }
}
