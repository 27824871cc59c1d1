using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Autodiff.Vectors;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Effective draws of baseOM on one core, side by side with Stan.</summary>
internal static class SpeedCheck
{
    private const int Seeds = 5;

    public static async Task RunAsync(Bench bench)
    {
        Peers peers = await Peers.MeasureAsync();
        List<Ours> runs = [];
        for (int seed = 1; seed <= Seeds; seed++)
            runs.Add(await MeasureAsync(seed));
        double Median(Func<Ours, double> figure) => runs.Select(figure).Order().ElementAt(Seeds / 2);
        double rate = Median(run => run.EssRate);
        bench.Expect(runs.All(run => run.Converged), "every timed fit converges");

        Table table = new(
            "Side by side",
            "",
            "Least bulk ESS",
            "Core-seconds",
            "ESS a second",
            "Worst R-hat",
            "Peak MB"
        );
        table.Add(
            "Sablefish.Bayes",
            Median(run => run.LeastEss),
            Median(run => run.Seconds),
            rate,
            $"{runs.Max(run => run.Rhat):F3}",
            Median(run => run.Megabytes)
        );
        table.Add("TMB, gradients only", null, null, null, null, peers.TmbMegabytes);
        foreach (
            (string way, JsonNode? stan) in new[]
            {
                ("tuned", peers.Tuned),
                ("the paper's way", peers.PapersWay),
            }
        )
        {
            double? seconds = (double?)stan?["warmup_seconds"] + (double?)stan?["sampling_seconds"];
            table.Add(
                $"Stan, {way}",
                (double?)stan?["min_bulk_ess"],
                seconds,
                Rate(stan),
                $"{(double?)stan?["max_rhat"]:F3}",
                peers.StanMegabytes
            );
        }

        table.Notes.Add(
            $"Our {Seeds} seeds gave {runs.Min(run => run.EssRate):F0} to {runs.Max(run => run.EssRate):F0} ESS a second, "
                + $"and a median of {Median(run => 1000 * run.LeastEss / run.Gradients):F1} for each 1,000 gradients, warm-up included. "
                + $"Data: {Bench.DataName}. Machine: {Environment.ProcessorCount} {RuntimeInformation.ProcessArchitecture} cores, "
                + $"{64 * (int)Processor.Widest}-bit vectors, {RuntimeInformation.FrameworkDescription}."
        );
        Page.Performance.Publish("peers", table);

        Table ratios = new("Ratios", "Ratio", "Measured", "Target", "");
        foreach (
            (string name, double? ratio, double target) in new (string, double?, double)[]
            {
                ("ESS a second, against tuned Stan", rate / Rate(peers.Tuned), 300),
                ("ESS a second, against the paper's way", rate / Rate(peers.PapersWay), 700),
            }
        )
        {
            ratios.Add(
                name,
                ratio,
                $"{target}",
                ratio is null ? "no peer" : bench.Expect(ratio >= target, name)
            );
        }

        Page.Performance.Publish("ratios", ratios);
    }

    private static double? Rate(JsonNode? stan) => (double?)stan?["min_ess_per_second"];

    private static async Task<Ours> MeasureAsync(int seed)
    {
        // A process of its own, so that the time includes compiling.
        Outcome timed = await Bench.SablefishAsync(
            "bench",
            PrintedText.Config,
            "--data",
            Bench.Data,
            "--seed",
            $"{seed}",
            "--format",
            "json"
        );
        JsonNode figures = timed.Json;

        // The peers are judged on ln F and ln q, which mix more slowly than our parameters. The seed repeats our draws, to judge them so.
        Assessment assessment = AssessmentLoader.Load(new(PrintedText.Config) { DataFolder = Bench.Data });
        var model = (BcModel)assessment.Models[0].Model;
        var workers = new Workers(Environment.ProcessorCount, default);
        FitResult fit = await Fit.RunAsync(
            model.Target(assessment.Models[0].Name),
            assessment.Sampler with
            {
                Seed = seed,
            },
            workers
        );
        if (fit.Statistics.Gradients != (long)figures["gradients"]!)
            throw new BenchException("The same seed gave another fit.");
        Func<double[], double[]> toLevels = model.InLevels().Convert;
        double[][] levels =
        [
            .. Enumerable
                .Range(0, fit.Draws.Count)
                .Select(draw => toLevels(fit.Draws.Row(draw, model.ParameterNames))),
        ];
        double Ess(int column) =>
            Convergence.Check([.. levels.Select(draw => draw[column])], fit.Draws.Chains).EssBulk;
        double leastEss = Math.Min(
            Enumerable.Range(0, levels[0].Length).Min(Ess),
            (double)figures["min_bulk_ess"]!
        );
        return new(
            leastEss,
            (double)figures["seconds"]!,
            fit.Statistics.Gradients,
            fit.Verdict.WorstRhat.Value,
            fit.Verdict.Converged,
            timed.PeakMegabytes
        );
    }

    private sealed record Ours(
        double LeastEss,
        double Seconds,
        long Gradients,
        double Rhat,
        bool Converged,
        double Megabytes
    )
    {
        public double EssRate => LeastEss / Seconds;
    }
}
