using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Simulation-based calibration of a model's generative variant.</summary>
internal static class CalibrationCheck
{
    public static Task OfBcAsync(Bench bench) => RunAsync(bench, "calibration", ["bc", "--data", Bench.Data]);

    public static Task OfNseiAsync(Bench bench) => RunAsync(bench, "nsei-calibration", ["nsei"]);

    public static Task OfBc2009Async(Bench bench) => RunAsync(bench, "bc-2009-calibration", ["bc-2009"]);

    /// <summary>Of the manual's example, on simulated data.</summary>
    public static Task OfGeneralAsync(Bench bench) =>
        RunAsync(
            bench,
            "general-calibration",
            [new SimulatedStock().Write(bench.Folder("general-calibration-inputs"), SimulatedStock.Config)]
        );

    /// <summary>The same with weights by year, yearly deviations in the fishery's selectivity, and an estimated sigma_R.</summary>
    public static Task OfVaryingAsync(Bench bench)
    {
        string config = SimulatedStock
            .Config.Replace("sigma_R = 0.5", "", StringComparison.Ordinal)
            .Replace(
                "[model.priors]",
                "[model.priors]\nsigma_R = { kind = \"lognormal\", median = 0.5, sd = 0.2 }",
                StringComparison.Ordinal
            )
            .Replace("upper = 7 }", "upper = 7, deviations = { sd = 0.1 } }", StringComparison.Ordinal);
        return RunAsync(
            bench,
            "varying-calibration",
            [new SimulatedStock().Write(bench.Folder("varying-calibration-inputs"), config)]
        );
    }

    /// <summary>A spatial fit is slow, so there are fewer and shorter ones.</summary>
    public static Task OfTransboundaryAsync(Bench bench) =>
        RunAsync(bench, "transboundary-calibration", ["transboundary", "--years", "6", "--fits", "100"]);

    private static async Task RunAsync(Bench bench, string name, string[] request)
    {
        string folder = bench.Folder(name);
        string[] arguments = [Bench.Command, "calibrate", .. request, "--out", folder];
        Outcome outcome = await Outcome.OfAsync("dotnet", arguments, allowedExit: 1);
        IReadOnlyList<Csv> quantities = Csv.Read(Path.Combine(folder, "calibration.csv")),
            ranks = Csv.Read(Path.Combine(folder, "ranks.csv"));
        Csv[] fits = [.. ranks.DistinctBy(row => row["fit"])];
        bench.Expect(outcome.ExitCode == 0, $"{name} passes");

        Table table = new(
            "Calibration",
            "Fits ranked",
            "Not converged",
            "Quantities",
            "Least p-value",
            "Limit",
            "Under 0.05",
            "p of the log likelihood",
            "Passed"
        );
        string least = $"{quantities[0].Number("p_value"):G2} (`{quantities[0]["quantity"]}`)";
        table.Add(
            fits.Length,
            fits.Count(fit => fit["converged"] != "true"),
            quantities.Count,
            least,
            $"{Calibrating.Calibration.Level / quantities.Count:G2}",
            quantities.Count(row => row.Number("p_value") < 0.05),
            quantities.Single(row => row["quantity"] == "log_likelihood").Number("p_value"),
            outcome.ExitCode == 0
        );
        Page.Validation.Publish(name, table);
    }
}
