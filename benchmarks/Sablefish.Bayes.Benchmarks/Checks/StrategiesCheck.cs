using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Simulations;
using static Sablefish.Bayes.Benchmarks.Checks.TransboundaryCheck;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The seven transboundary strategies on both data sets: their cost, and their results beside Kapur et al. (2024).</summary>
internal static class StrategiesCheck
{
    private const double AllowedMegabytes = 2000,
        YearlyFits = 5 * 100 * 20;

    private static readonly string[] Regions = ["AK", "BC", "WC"];

    public static async Task RunAsync(Bench bench)
    {
        Table cost = new(
            "The transboundary strategies",
            "Data",
            "Seconds",
            "Peak memory (MB)",
            "Under 2 GB",
            "Yearly fits",
            "From a fresh start",
            "Failed",
            "Years at the highest F"
        );
        List<FinishedSimulation> simulations = [];

        foreach (string dataSet in DataSets)
        {
            string folder = bench.EmptyFolder($"transboundary-strategies-{dataSet}");
            Outcome outcome = await Bench.SablefishAsync(
                "simulate",
                await SampledAsync(bench, dataSet),
                "--out",
                folder
            );
            FinishedSimulation simulation = FinishedSimulation.TryOpen(new(folder))!;
            long Total(string count) => (long)simulation.Total(count);
            bench.Expect(
                simulation.Manifest.Converged,
                $"transboundary strategies: a converged fit of {dataSet}"
            );
            bench.Expect(
                Total(Counts.Fits) == YearlyFits,
                $"transboundary strategies: every yearly fit with {dataSet}"
            );
            cost.Add(
                $"`{dataSet}`",
                outcome.Seconds,
                outcome.PeakMegabytes,
                bench.Expect(
                    outcome.PeakMegabytes < AllowedMegabytes,
                    $"transboundary strategies: memory with {dataSet}"
                ),
                Total(Counts.Fits),
                Total(Counts.RestartedFits),
                Total(Counts.FailedFits),
                Total(Counts.CappedYears)
            );
            simulations.Add(simulation);
        }
        cost.Notes.Add($"With {Environment.ProcessorCount} cores.");
        Page.Performance.Publish("transboundary-strategies", cost);

        var paper = new StrategiesBesidePaper(simulations[0], simulations[1]);
        Page.Validation.Publish("strategies-comparable", paper.Comparable(Data("public")));
        Page.Validation.Publish("strategies-catches", paper.Catches());
        Page.Validation.Publish("strategies-stocks", paper.Stocks());
        Page.Validation.Publish("strategies-findings", paper.Findings());
        Page.Validation.Publish("strategies-cases", await CasesAsync(bench));
    }

    private static async Task<Table> CasesAsync(Bench bench)
    {
        const string First = "SixAreaFourStockMove";
        async Task<FinishedSimulation> SimulateAsync(string name, params string[] options)
        {
            string folder = bench.EmptyFolder($"transboundary-strategies-{name}");
            await Bench.SablefishAsync([
                "simulate",
                await SampledAsync(bench, "printed"),
                "--out",
                folder,
                .. options,
            ]);
            return FinishedSimulation.TryOpen(new(folder))!;
        }

        Table table = new(
            "Strategy 1 in the cases that need no new fit",
            [
                "Case",
                .. Regions.Select(region => $"{region} catch (kt)"),
                .. Regions.Select(region => $"{region} years above 40%"),
                "Failed fits",
            ]
        );
        void Add(string name, FinishedSimulation simulation, string procedure, string model) =>
            table.Add([
                $"`{name}`",
                .. Regions.Select(region =>
                    $"{simulation[procedure, model, "catch_total_t", scope: region].Value / 1000:F0}"
                ),
                .. Regions.Select(region =>
                    $"{simulation[procedure, model, "p_above_40", scope: region].Value:F2}"
                ),
                (long)simulation[procedure, model, Counts.FailedFits].Value,
            ]);

        FinishedSimulation futures = await SimulateAsync(
            "scenarios",
            "--procedures",
            First,
            "--scenarios",
            "all"
        );
        foreach (SimulatedModel model in futures.Manifest.Models)
            Add(model.Name, futures, First, model.Name);
        FinishedSimulation rules = await SimulateAsync(
            "rules",
            "--procedures",
            "alaska_rule_everywhere-1,bc_umsy-1,em_estimates_q-1"
        );
        foreach (ProcedureSummary procedure in rules.Summary.Procedures)
            Add(procedure.Name[..^2], rules, procedure.Name, ProcedureScores.Composite);
        return table;
    }
}
