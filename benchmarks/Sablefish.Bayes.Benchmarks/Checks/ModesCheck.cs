using System.Text.Json.Nodes;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The mode of every reference model, peel and case against TMB's, and the cases beside the paper's Tables D.1 to D.4.</summary>
internal static class ModesCheck
{
    private const double ObjectiveTolerance = 1e-4,
        EstimateTolerance = 1e-3;
    private static readonly string[] Quantities = ["B0", "R0", "h", "M_m", "M_f", "Bmsy", "Umsy", "MSY"];

    public static async Task RunAsync(Bench bench)
    {
        Assessment config = AssessmentLoader.Load(new(PrintedText.Config));
        Table table = new(
            "Modes against TMB",
            "Data",
            "Modes",
            "Largest gap in the objective",
            "Largest relative gap in an estimate",
            "Tolerances"
        );
        foreach ((string name, string data) in Bench.BothDataSets)
        {
            (string peels, string cases) = (
                bench.Folder($"{name}-peel-modes"),
                bench.Folder($"{name}-case-modes")
            );
            await Bench.SablefishAsync(
                "retro",
                PrintedText.Config,
                "--data",
                data,
                "--mode-only",
                "--out",
                peels
            );
            string models = string.Join(',', config.MemberNames.Concat(config.CaseNames));
            await Bench.SablefishAsync(
                "sensitivity",
                PrintedText.Config,
                "--data",
                data,
                "--mode-only",
                "--models",
                models,
                "--out",
                cases
            );
            Dictionary<string, PublishedFit> fits = new[] { peels, cases }
                .SelectMany(folder => FinishedRun.OpenRunOrStudy(folder).Fits)
                .ToDictionary(fit => fit.Name);

            (string Case, double Objective, double Estimate)[] gaps =
            [
                .. Csv.Read(Bench.Reference($"golden/operating-model/{name}/modes.csv"))
                    .Select(tmb => Gaps(fits[tmb["case"]], tmb)),
            ];
            string[] missed =
            [
                .. gaps.Where(gap =>
                        !(gap.Objective <= ObjectiveTolerance && gap.Estimate <= EstimateTolerance)
                    )
                    .Select(gap => gap.Case),
            ];
            table.Add(
                $"`{name}`",
                gaps.Length,
                $"{gaps.Max(gap => gap.Objective):0.0e0}",
                $"{gaps.Max(gap => gap.Estimate):0.0e0}",
                bench.Expect(
                    missed.Length == 0,
                    $"{name}: the modes of {string.Join(", ", missed)} agree with TMB's"
                )
            );
        }

        Page.Validation.Publish("modes", table);
    }

    public static async Task CompareAsync(Bench bench)
    {
        string folder = bench.Folder("cases");
        string data = Bench.Reference("data/bc-assessment");
        await Bench.SablefishAsync("sensitivity", "bc", "--data", data, "--mode-only", "--out", folder);
        IReadOnlyList<Csv> ours = Csv.Read(Path.Combine(folder, "sensitivity.csv"));
        Page.Validation.Publish("tableD", BesideTablesD(ours, AssessmentLoader.Load(new("bc"))));
    }

    private static (string, double, double) Gaps(PublishedFit fit, Csv tmb)
    {
        if (fit.Record.Failure is not null)
            return (fit.Name, double.PositiveInfinity, double.PositiveInfinity);
        Dictionary<string, double> ours = fit.Record.Estimates.ToDictionary(
            estimate => estimate.Quantity,
            estimate => estimate.Value
        );
        double[] biomass =
        [
            .. fit
                .Record.Estimates.Where(e =>
                    e.Quantity.StartsWith("spawning_biomass_", StringComparison.Ordinal)
                )
                .Select(e => e.Value),
        ];
        (ours["B_T"], ours["B_next"]) = (biomass[^2], biomass[^1]);
        ours["U_T"] = fit
            .Record.Estimates.Last(e => e.Quantity.StartsWith("harvest_rate_", StringComparison.Ordinal))
            .Value;
        double objective = (double)JsonNode.Parse(File.ReadAllText(fit.Folder.Mode))!["objective"]!;
        return (
            fit.Name,
            Math.Abs(objective - tmb.Number("objective")),
            Quantities
                .Concat(["B_T", "B_next", "U_T"])
                .Max(quantity => Math.Abs(ours[quantity] / tmb.Number(quantity) - 1))
        );
    }

    /// <summary>The rows of Tables D.1 to D.4, by the ready config's name for each case.</summary>
    public static ILookup<string, Csv> PrintedCases()
    {
        IEnumerable<(string Case, Csv Row)> Printed(string file, Func<Csv, string> name) =>
            Csv.Read(Bench.Reference($"published/table{file}.csv")).Select(row => (name(row), row));
        string[] byCase = ["D1_last_recruitment_year", "D2_releases", "D4_priors"];
        return byCase
            .SelectMany(file => Printed(file, row => row["case"]))
            .Concat(Printed("D3_trap_age_weight", row => $"trapAgeWeight {row["weight"]}"))
            .ToLookup(each => each.Case, each => each.Row);
    }

    private static Table BesideTablesD(IReadOnlyList<Csv> ours, Assessment config)
    {
        ILookup<string, Csv> paper = PrintedCases();
        string[] shown = ["B0", "h", "M_m", "M_f", "Bmsy", "Umsy", "MSY"];
        Table table = new("Tables D.1 to D.4: ours / published", ["Case", .. shown, "Our B2022", "Credible"]);
        foreach (string name in config.CaseNames)
        {
            double Ours(string quantity) =>
                ours.Single(row => row["case"] == name && row["quantity"] == quantity).Number("value");
            IEnumerable<string> beside = shown.Select(quantity =>
                Published.Beside(Ours(quantity), paper[name], quantity)
            );
            table.Add([$"`{name}`", .. beside, Ours("B2022"), Ours("credible") == 1]);
        }
        if (paper.Select(each => each.Key).Except(config.CaseNames).FirstOrDefault() is { } absent)
            throw new BenchException($"The ready config lacks the case {absent}.");
        return table;
    }
}
