using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>One gradient of baseOM, beside TMB's and Stan's. They take turns, because a shared machine's speed drifts by the minute.</summary>
internal static class GradientCheck
{
    private const int Turns = 5,
        Target = 15;

    public static async Task RunAsync(Bench bench)
    {
        bool hasPeers = await Peers.ArePresentAsync();
        List<(double Ours, JsonNode? Peers)> turns = [];
        for (int turn = 0; turn < Turns; turn++)
        {
            JsonNode? peers = hasPeers
                ? (await Peers.RunAsync(Peers.HasStan ? "--model baseOM" : "--only tmb")).Json
                : null;
            Outcome ours = await Bench.SablefishAsync(
                "bench",
                PrintedText.Config,
                "--data",
                Bench.Data,
                "--format",
                "json"
            );
            turns.Add(((double)ours.Json["gradient_us"]!, peers));
        }

        Table table = new("One gradient", "", "µs, median", "Range", "Times ours, median", "Range", "Target");
        double[] own = [.. turns.Select(turn => turn.Ours)];
        table.Add("Sablefish.Bayes", Median(own), Range(own, "F0"), null, null, null);
        foreach ((string key, string name) in new[] { ("stan", "Stan"), ("tmb", "TMB") })
        {
            if (turns[0].Peers?[key] is not { } first)
                continue;
            double[] times =
            [
                .. turns.Select(turn => (double)turn.Peers![key]!["microseconds_per_gradient"]!),
            ];
            double[] ratios = [.. times.Zip(own, (theirs, ours) => theirs / ours)];
            string? verdict =
                key == "stan"
                    ? $"{Target}: {bench.Expect(Median(ratios) >= Target, "gradient, against Stan")}"
                    : null;
            table.Add(
                $"{name} {first["version"]}",
                Median(times),
                Range(times, "F0"),
                Median(ratios),
                Range(ratios, "F1"),
                verdict
            );
        }

        Page.Performance.Publish("gradient", table);
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);

    private static string Range(double[] values, string format) =>
        string.Join(
            " to ",
            new[] { values.Min(), values.Max() }.Select(value => value.ToString(format, null))
        );
}
