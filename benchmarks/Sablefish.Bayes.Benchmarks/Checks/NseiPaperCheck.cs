using System.Text.Json.Nodes;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The NSEI models beside the tables of Sullivan et al. (2020), and the peels beside the reference's.</summary>
internal static class NseiPaperCheck
{
    private const int Peels = 10;

    public static async Task RunAsync(Bench bench)
    {
        Page.Validation.Publish("nsei-published", await PublishedAsync(bench));
        Page.Validation.Publish("nsei-retro", await RetrospectiveAsync(bench));
        Page.Validation.Publish("nsei-yield", await YieldAsync(bench));
        Page.Validation.Publish("nsei-marks", await MarksAsync(bench));
    }

    private static async Task<Table> PublishedAsync(Bench bench)
    {
        (string data, string folder) = (
            Bench.Reference("data/nsei-2019/as-fitted"),
            bench.Folder("nsei-published")
        );
        await Bench.SablefishAsync("run", "nsei", "--models", "published", "--data", data, "--out", folder);
        string path = Path.Combine(folder, "published", "mode.json");
        JsonNode mode = JsonNode.Parse(File.ReadAllText(path))!;
        JsonNode ours = (
            await Bench.SablefishAsync("eval", "nsei", "--model", "published", "--data", data, "--at", path)
        ).Json;

        Table table = new("The published fit", "Quantity", "Ours", "Paper", "Tolerance");
        foreach (
            Csv row in Csv.Read(Bench.Reference("published/nsei/summary.csv"))
                .Where(row => row["year"] == "2020")
        )
        {
            if ((double?)ours["derived"]![row["quantity"]] is not double value)
                continue;
            double printed = row.Number("value"),
                allowed = printed > 1000 ? 1e-4 * printed : 0.5 * Math.Pow(10, 2 - row["value"].Length);
            string verdict =
                row["quantity"] == "F_ABC_capped"
                    ? "see below"
                    : bench.Expect(Math.Abs(value - printed) <= allowed, $"NSEI published {row["quantity"]}");
            (string own, string theirs) =
                printed > 1000 ? ($"{value:N0}", $"{printed:N0}") : ($"{value:F4}", row["value"]);
            table.Add($"`{row["quantity"]}`", own, theirs, verdict);
        }

        KeyValuePair<string, JsonNode?>[] terms =
        [
            .. ours["likelihood"]!.AsObject(),
            .. ours["priors"]!.AsObject(),
            new("objective", ours["objective"]),
        ];
        foreach (
            Csv row in Csv.Read(Bench.Reference("published/nsei/table4_likelihoods.csv"))
                .Where(row => row["component"] is not ("data_total" or "spr_penalty"))
        )
        {
            string stem = row["component"] == "q_priors" ? "q_" : row["component"];
            double value = terms
                .Where(term => term.Key.StartsWith(stem, StringComparison.Ordinal))
                .Sum(term => (double)term.Value!);
            table.Add(
                $"Table 4: {row["printed_name"]}",
                $"{value:F2}",
                row["value"],
                bench.Expect(Math.Abs(value - row.Number("value")) <= 0.05, $"NSEI Table 4 {stem}")
            );
        }

        Csv[] printedParameters =
        [
            .. Csv.Read(Bench.Reference("published/nsei/table3_parameters.csv"))
                .Where(row => mode["parameters"]![row["parameter"]] is not null),
        ];
        foreach (
            (string key, string column) in new[] { ("parameters", "estimate"), ("standard_errors", "se") }
        )
        {
            double gap = printedParameters.Max(row =>
                Math.Abs((double)mode[key]![row["parameter"]]! - row.Number(column))
            );
            table.Add(
                $"Table 3: largest gap in {printedParameters.Length} {key.Replace('_', ' ')}",
                $"{gap:F4}",
                null,
                bench.Expect(gap <= 0.001, $"NSEI Table 3 {key}")
            );
        }

        return table;
    }

    private static async Task<Table> RetrospectiveAsync(Bench bench)
    {
        RunFolder folder = new(bench.Folder("nsei-retro"));
        await Bench.SablefishAsync(
            "retro",
            "nsei",
            "--data",
            Bench.Reference("data/nsei-2019"),
            "--peels",
            $"{Peels}",
            "--mode-only",
            "--out",
            folder.Root
        );
        IReadOnlyList<PublishedFit> fits = FinishedRun.ReadFits(folder, folder.ReadManifest());
        Csv[] reference =
        [
            .. Csv.Read(Bench.Reference("golden/nsei/retrospective.csv")).Where(row => row["fit"] == "base"),
        ];

        Table table = new(
            "NSEI peels",
            "Last year",
            "Objective",
            "Less the reference",
            "Spawning biomass (lb)",
            "Reference (lb)",
            "Tolerance"
        );
        foreach ((PublishedFit fit, Csv row) in fits.Reverse().Zip(reference))
        {
            double objective = (double)JsonNode.Parse(File.ReadAllText(fit.Folder.Mode))!["objective"]!;
            double gap = objective - row.Number("objective");
            double biomass = fit
                .Record.Estimates.Single(estimate =>
                    estimate.Quantity == $"spawning_biomass_{row["last_year"]}"
                )
                .Value;
            table.Add(
                row["last_year"],
                $"{objective:F3}",
                $"{gap:0.000;-0.000;0.000}",
                $"{biomass:N0}",
                $"{row.Number("SB_last_lb"):N0}",
                gap < -1e-3
                    ? "a better mode"
                    : bench.Expect(
                        gap <= 1e-3 && Math.Abs(biomass / row.Number("SB_last_lb") - 1) <= 1e-4,
                        $"NSEI peel {row["last_year"]}"
                    )
            );
        }

        IReadOnlyList<Csv> rho = Csv.Read(Path.Combine(folder.Root, "tables", "mohns-rho.csv"));
        string Rho(string quantity, string year) =>
            $"{rho.Single(row => row["quantity"] == quantity && row.Number("peels") == Peels).Number("rho"):F3} "
            + $"(reference {reference.Skip(1).Average(row => row.Number($"SB_{year}_lb") / row.Number($"full_SB_{year}_lb") - 1):F3})";
        table.Notes.Add(
            $"Mohn's rho of spawning biomass is {Rho("spawning_biomass", "last")}, "
                + $"and {Rho("forecast_spawning_biomass", "next")} for the forecast year."
        );
        return table;
    }

    private static async Task<Table> YieldAsync(Bench bench)
    {
        static async Task<string> AbcAsync(string column, string[] options)
        {
            string data = Bench.Reference("data/nsei-2019/ypr");
            Outcome outcome = await Bench.SablefishAsync([
                "yield-per-recruit",
                data,
                "--proportions",
                column,
                "--format",
                "json",
                .. options,
            ]);
            return $"{(double)outcome.Json.AsArray().Single(row => (string?)row!["quantity"] == "abc_lb")!["value"]!:N0}";
        }

        Csv paper = Csv.Read(Bench.Reference("published/nsei/tableA1_yield_per_recruit.csv"))
            .Single(row => row["quantity"] == "abc_lb");
        Table table = new("NSEI yield per recruit", "ABC (lb)", "All ages", "Without the three age-2 fish");
        table.Add("The paper", $"{paper.Number("all_ages"):N0}", $"{paper.Number("without_age2"):N0}");
        // The paper's search for this year's F ended at its upper limit in one column, and at its lower in the other.
        table.Add(
            "`--plus-group two_ages`, with `--current-f` 0.7 and 0.01",
            await AbcAsync("proportion", ["--plus-group", "two_ages", "--current-f", "0.7"]),
            await AbcAsync("proportion_without_age2", ["--plus-group", "two_ages", "--current-f", "0.01"])
        );
        foreach (
            string[] options in (string[][])
                [
                    ["--plus-group", "two_ages"],
                    [],
                ]
        )
        {
            table.Add(
                options.Length == 0 ? "Defaults" : $"`{string.Join(' ', options)}`",
                await AbcAsync("proportion", options),
                await AbcAsync("proportion_without_age2", options)
            );
        }

        double Cell(int row, int column) => double.Parse((string)table.Rows[row][column]!, null);
        bench.Expect(
            Math.Abs(Cell(1, 1) / Cell(0, 1) - 1) <= 5e-4 && Math.Abs(Cell(1, 2) / Cell(0, 2) - 1) <= 5e-4,
            "NSEI yield per recruit against the paper"
        );
        return table;
    }

    private static async Task<Table> MarksAsync(Bench bench)
    {
        string marks = Places.Repository("configs/data/nsei-marks/mark_recapture.csv");
        JsonArray ours = (
            await Bench.SablefishAsync("mark-recapture", marks, "--format", "json")
        ).Json.AsArray();
        IReadOnlyList<Csv> authors = Csv.Read(
            Bench.Reference("data/nsei-2019/extra/mark_recapture_posteriors.csv")
        );
        Table table = new(
            "NSEI mark-recapture over the authors' posterior",
            "Ours over the authors'",
            "Lowest",
            "Highest"
        );
        (string, string, string)[] figures =
        [
            ("Posterior mean", "mean", "mean"),
            ("Posterior sd", "sd", "sd"),
            ("Chapman's estimate", "chapman", "mean"),
        ];
        foreach ((string label, string own, string theirs) in figures)
        {
            double[] ratios =
            [
                .. ours.Zip(authors, (year, row) =>
                    (double)year![own]! / (1e6 * row.Number($"{theirs}_millions"))
                ),
            ];
            table.Add(label, $"{ratios.Min():F2}", $"{ratios.Max():F2}");
            if (own == "mean")
                bench.Expect(
                    ratios.All(ratio => Math.Abs(ratio - 1) <= 0.11),
                    "NSEI mark-recapture within 11% of the authors' means"
                );
        }

        return table;
    }
}
