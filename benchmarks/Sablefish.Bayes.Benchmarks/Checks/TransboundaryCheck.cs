using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>
/// The spatial operating model on both data sets: its cost, its results beside Kapur et al. (2024), and its recovery of known values.
/// </summary>
internal static class TransboundaryCheck
{
    private const double AllowedGradientCost = 3,
        AllowedMegabytes = 2000;

    // Of some 300 errors that should be standard normal, one passes this in about 1 set of 500.
    private const double AllowedError = 4.5,
        LeastCoverage = 0.85;

    public static readonly string[] DataSets = ["printed", "public"];

    public static async Task RunAsync(Bench bench)
    {
        Table cost = new(
            "The transboundary model to convergence",
            "Data",
            "Gradients",
            "Draws a chain",
            "Divergences",
            "Largest R-hat",
            "Least bulk ESS",
            "Seconds",
            "Peak memory (MB)",
            "Converged, under 2 GB"
        );
        foreach (string set in DataSets)
        {
            string folder = bench.EmptyFolder($"transboundary-{set}");
            Outcome outcome = await Bench.SablefishAsync(
                "run",
                "transboundary",
                "--data",
                Data(set),
                "--out",
                folder
            );
            PublishedFit fit = FinishedRun.Open(folder).Fits[0];
            Verdict verdict = fit.Record.Verdict!;
            cost.Add(
                $"`{set}`",
                $"{(long)fit.Record.Statistics!["gradients"]!:N0}",
                verdict.Iterations,
                verdict.Divergences,
                $"{verdict.WorstRhat.Value:F4}",
                verdict.LeastBulkEss.Value,
                outcome.Seconds,
                outcome.PeakMegabytes,
                bench.Expect(
                    verdict.Converged && outcome.PeakMegabytes < AllowedMegabytes,
                    $"transboundary: convergence, memory of {set}"
                )
            );
        }

        Page.Performance.Publish("transboundary-convergence", cost);
    }

    public static async Task TimeGradientAsync(Bench bench)
    {
        Table gradients = new(
            "The transboundary gradient",
            "Data",
            "µs",
            "ns a cell",
            "BC, ns a cell",
            "Ratio",
            $"At most {AllowedGradientCost}"
        );
        BcModel bc = TimedGradient.BaseOM();
        int bcCells =
            bc.Layout.Settings.Sexes.Count * bc.Layout.Settings.Ages * (bc.LastYear - bc.FirstYear + 1);
        foreach (string set in DataSets)
        {
            string folder = bench.Folder($"transboundary-{set}-mode");
            await Bench.SablefishAsync(
                "run",
                "transboundary",
                "--data",
                Data(set),
                "--mode-only",
                "--out",
                folder
            );
            (SpatialModel model, PublishedFit fit) = (Load(set), FinishedRun.Open(folder).Fits[0]);
            // At the mode, since the hybrid method costs more where F is higher.
            (double ours, double ofBc) = TimedGradient
                .AsSampled(model.Target(fit.Name), fit.ReadMode(model.ParameterNames))
                .MicrosecondsBeside(TimedGradient.OfBaseOM());
            (double perCell, double peer) = (
                1000 * ours / (model.Layout.Biology.Cells * model.Layout.Years),
                1000 * ofBc / bcCells
            );
            gradients.Add(
                $"`{set}`",
                ours,
                perCell,
                peer,
                perCell / peer,
                bench.Expect(
                    perCell <= AllowedGradientCost * peer,
                    $"transboundary: the cost of a gradient with {set}"
                )
            );
        }

        Page.Performance.Publish("transboundary-gradient", gradients);
    }

    /// <summary>Nothing here is a target.</summary>
    public static async Task CompareAsync(Bench bench)
    {
        List<FinishedRun> runs = [];
        foreach (string set in DataSets)
        {
            runs.Add(FinishedRun.Open(await SampledAsync(bench, set)));
            bench.Expect(runs[^1].Converged, $"transboundary: converged draws of {set}");
        }

        IEnumerable<string> Ours(string quantity, Func<double?, string> show) =>
            runs.Select(run => run.Status.First(row => row.Quantity == quantity))
                .Select(row => $"{show(row.Value)} ({show(row.Q025)} to {show(row.Q975)})");
        IReadOnlyList<Csv> unfished = Csv.Read(
            Bench.Reference("published/transboundary/unfished_spawning_biomass.csv")
        );
        IReadOnlyList<Csv> inText = Csv.Read(Bench.Reference("published/transboundary/figures_in_text.csv"));
        Table table = new(
            "The transboundary model beside the paper",
            ["Quantity", .. DataSets.Select(set => $"`{set}`"), "Published", "Regional assessment"]
        );
        foreach (Csv row in unfished)
        {
            table.Add([
                $"S0, {row["region"]} (kt)",
                .. Ours($"S0_region_{row["region"]}", tonnes => $"{tonnes / 1000:N0}"),
                $"{row.Number("operating_model_t") / 1000:N0}",
                $"{row.Number("regional_assessment_t") / 1000:N0}",
            ]);
        }

        foreach (string region in unfished.Select(row => row["region"]))
        {
            Csv? published = inText.FirstOrDefault(row =>
                row["quantity"] == "om_depletion_2019" && row["unit"] == region
            );
            table.Add([
                $"S2019 / S0, {region}",
                .. Ours($"S2019/S0_region_{region}", ratio => $"{ratio:F2}"),
                published?["value"] ?? "-",
                "-",
            ]);
        }

        Page.Validation.Publish("transboundary-paper", table);
    }

    /// <summary>In the pattern of the set with ages, since indices alone say little of most parameters.</summary>
    public static async Task RecoverAsync(Bench bench)
    {
        SpatialModel real = Load("public");
        (IStockModel model, double[] truth) = real.Generative(real.Layout.Years)
            .Simulate(new(1, "public", "recovery"));
        SamplingTarget target = model.Target("recovery");
        SamplerOptions options = AssessmentLoader.Load(new("transboundary")).Sampler;
        FitResult fit = await Fit.RunAsync(
            target,
            options,
            new(Environment.ProcessorCount, CancellationToken.None)
        );

        double[] derived = new double[model.Quantities.Count];
        target.CreateDerivation()(truth, derived);
        Table table = new(
            "Recovery in the transboundary model",
            "Of",
            "Values",
            "Inside the 95% interval",
            "RMS error",
            "Largest error",
            "Target"
        );
        void Add(string kind, IEnumerable<(string Name, double Truth)> values, double leastInside)
        {
            double[] errors = [.. values.Select(each => Error(fit.Draws.Column(each.Name), each.Truth))];
            double inside = errors.Count(error => Math.Abs(error) < 1.96) / (double)errors.Length,
                largest = errors.Max(Math.Abs);
            table.Add(
                kind,
                errors.Length,
                $"{inside:0%}",
                Math.Sqrt(errors.Average(error => error * error)),
                largest,
                bench.Expect(
                    fit.Verdict.Converged && largest < AllowedError && inside >= leastInside,
                    $"transboundary: recovery of {kind}"
                )
            );
        }

        Add("parameters", model.ParameterNames.Zip(truth), LeastCoverage);
        // The biomasses rise and fall together, so their share inside says little.
        Add(
            "S0 and last biomass",
            target
                .QuantityNames.Zip(derived)
                .Where(each =>
                    each.First.Split('_')[0] is var stem && (stem == "S0" || stem == $"S{real.LastYear}")
                ),
            leastInside: 0
        );
        table.Notes.Add(
            $"{fit.Verdict.Chains} x {fit.Verdict.Iterations} draws, with a largest R-hat of {fit.Verdict.WorstRhat.Value:F4} "
                + $"and {fit.Verdict.Divergences} divergences."
        );
        Page.Validation.Publish("transboundary-recovery", table);
    }

    /// <summary>
    /// The normal deviate of the truth's rank, which suits a skewed posterior. Beyond the draws, its distance in sds if that is more.
    /// </summary>
    private static double Error(double[] draws, double truth)
    {
        int below = draws.Count(draw => draw < truth);
        double byRank = MathNet.Numerics.Distributions.Normal.InvCDF(
            0,
            1,
            (below + 0.5) / (draws.Length + 1)
        );
        return below > 0 && below < draws.Length
            ? byRank
            : Math.MaxMagnitude(byRank, (truth - Moments.Mean(draws)) / Math.Sqrt(Moments.Variance(draws)));
    }

    public static string Data(string set) => Bench.Reference($"data/transboundary/{set}");

    /// <summary>The folder of a set's run, made if no check has made it yet.</summary>
    public static async Task<string> SampledAsync(Bench bench, string set)
    {
        string folder = bench.Folder($"transboundary-{set}");
        await Bench.SablefishAsync("run", "transboundary", "--data", Data(set), "--out", folder);
        return folder;
    }

    private static SpatialModel Load(string set) =>
        (SpatialModel)AssessmentLoader.Load(new("transboundary") { DataFolder = Data(set) }).Models[0].Model;
}
