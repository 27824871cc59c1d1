using System.Text.Json;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Adaptation;
using Sablefish.Bayes.Sampling.Fitting;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The core-seconds to a converged baseOM, beside the best that an expert could do with Stan: it is given all that our warm-up learns.</summary>
internal static class BestPeerCheck
{
    private const double Target = 20;

    public static async Task RunAsync(Bench bench)
    {
        if (!await Peers.ArePresentAsync() || !Peers.HasStan)
            throw new MissingException("it needs Stan.");

        string learned = bench.Folder("learned.json");
        await File.WriteAllTextAsync(learned, await LearnAsync());
        string[] timing = ["bench", PrintedText.Config, "--data", Bench.Data, "--format", "json"];
        JsonNode ours = (await Bench.SablefishAsync(timing)).Json;

        // Stan's draws grow as ours would, and only its last run is counted.
        JsonNode stan;
        int draws = Decision.FirstRound;
        for (; ; draws += draws / 4)
        {
            string options = $"--only stan --ess --warmup 40 --draws {draws} --delta 0.8 --cores 1 --ours";
            stan = (await Peers.RunAsync(options, learned)).Json["stan"]!["sampling"]!;
            if ((double)stan["max_rhat"]! <= Verdict.MaxRhat || draws > 2000)
                break;
        }

        double own = (double)ours["seconds"]!;
        double theirs = (double)stan["warmup_seconds"]! + (double)stan["sampling_seconds"]!;
        bench.Expect(
            theirs >= Target * own,
            "core-seconds to converge, against Stan with our coordinates and metric"
        );
        Table table = new(
            "To a converged baseOM",
            "",
            "Core-seconds",
            "Times ours",
            "Least bulk ESS",
            "Divergences"
        );
        table.Add("Sablefish.Bayes", own, null, (double)ours["min_bulk_ess"]!, null);
        table.Add(
            $"Stan with our coordinates and metric, {draws} draws a chain",
            theirs,
            theirs / own,
            (double)stan["min_bulk_ess"]!,
            (int)stan["divergences"]!
        );
        Page.Performance.Publish("best-peer", table);
    }

    /// <summary>The geometry that a fit ends with, and the density at its centre, by which Stan's is checked.</summary>
    private static async Task<string> LearnAsync()
    {
        SamplingTarget target = TimedGradient.BaseOM().Target("baseOM");
        FitResult fit = await Fit.RunAsync(
            target,
            new() { Draws = 1 },
            new(Environment.ProcessorCount, default)
        );
        FitState state = Checkpoint.Read(fit.FinalState.ToArray(), target);
        Geometry geometry = state.Geometry;
        WhitenedDensity density = new(target.Coordinates!(state.Anchor).CreateDensity(), geometry);
        return JsonSerializer.Serialize(
            new
            {
                names = target.ParameterNames,
                centre = geometry.Centre,
                factor = geometry.Factor.ToRows(),
                bend_at = geometry.Bends.Select(bend => target.ParameterNames[bend.Index]),
                bend_knee = geometry.Bends.Select(bend => bend.Knee),
                bend_rate = geometry.Bends.Select(bend => bend.Rate),
                log_density = density.Evaluate(new double[density.Dimension], new double[density.Dimension]),
            }
        );
    }
}
