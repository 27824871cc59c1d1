using System.Security.Cryptography;
using CsCheck;
using Sablefish.Bayes.Status;

namespace Sablefish.Bayes.Service.Tests;

[Collection(nameof(ServedRun))]
public class ResultTests(ServedRun run)
{
    private const string Procedure = """
        [simulation]
        years = 40
        [procedures.steady]
        rule = { kind = "ramp", max_rate = 0.05 }
        """;

    [Fact]
    public void EventsShowEachChainAndEndWithTheVerdict()
    {
        Assert.Equal(
            [.. Enumerable.Repeat("progress", run.Events.Count - 1), "end"],
            run.Events.Select(item => item.Type)
        );
        var last = run.Events[^1].Job;
        Assert.Equal(
            ("finished", true, "A <small> example."),
            ((string)last["state"], (bool)last["converged"], (string)last["notice"])
        );
        Assert.All(last["models"].AsArray(), model =>
        {
            Assert.InRange((double)model["rhat"], 0.99, 1.01);
            Assert.Equal(
                Enumerable.Repeat((int)model["draws"], 4),
                model["chains"].AsArray().Select(chain => (int)chain["done"])
            );
        });
    }

    [Fact]
    public async Task AFinishedRunReadsTheSameAfterARestart()
    {
        var before = await run.Client.Get(run.Path);
        await run.Service.Restart();

        Assert.Equal(before.Is(200).Text, (await run.Client.Get(run.Path)).Text);
        (await run.Client.Post($"{run.Path}/cancel")).Is(409);
    }

    [Fact]
    public async Task EveryListedFileIsServedAsItIsStored()
    {
        var files = (await run.Client.Get($"{run.Path}/files")).Json["items"].AsArray();

        Assert.Contains("low/draws.parquet", files.Select(file => (string)file["path"]));
        foreach (var file in files)
        {
            var stored = File.ReadAllBytes(Path.Combine(run.Folder, (string)file["path"]));
            Assert.Equal(stored, (await run.Client.Get((string)file["url"])).Is(200).Bytes);
        }
        (await run.Client.Get($"{run.Path}/files/..%2F..%2Fstore.json")).Is(404);
    }

    [Fact]
    public async Task AFigureForPrintIsServedAsAnImage()
    {
        File.WriteAllBytes(Path.Combine(run.Folder, "figures", "print.png"), [1]);

        var answer = (await run.Client.Get($"{run.Path}/files/figures/print.png")).Is(200);

        Assert.Equal("image/png", answer.Message.Content.Headers.ContentType.MediaType);
    }

    [Fact]
    public async Task TheStatusTableComesAsCsvAndJson()
    {
        var rows = Csv.Rows((await run.Client.Get($"{run.Path}/status")).Is(200).Text);
        var json = (await run.Client.Get($"{run.Path}/status?format=json")).Json.AsArray();

        Assert.Equal(
            AssessmentRun.Open(run.Folder).Status.Select(row => row.Value),
            rows.Select(row => row.Number("value"))
        );
        Assert.Equal(rows.Select(row => row.Number("value")), json.Select(row => (double)row["value"]));
        (await run.Client.Get($"{run.Path}/status?format=xml")).Is(422);
    }

    [Fact]
    public async Task DrawsComeWholeOrInRanges()
    {
        var (path, stored) = (
            $"{run.Path}/draws?model=low",
            File.ReadAllBytes(Path.Combine(run.Folder, "low", "draws.parquet"))
        );
        var head = await run.Client.Send(HttpMethod.Head, path, null);

        Assert.Equal(stored, (await run.Client.Get(path)).Is(200).Bytes);
        Assert.Equal(stored.Length, head.Message.Content.Headers.ContentLength);
        Assert.Equal(
            $"\"{Convert.ToHexStringLower(SHA256.HashData(stored))}\"",
            head.Message.Headers.ETag.Tag
        );
        Assert.Equal(
            stored[100..200],
            (await run.Client.Get(path, ("Range", "bytes=100-199"))).Is(206).Bytes
        );
        Assert.Equal("PAR1", (await run.Client.Get(path, ("Range", "bytes=-4"))).Text);
        (await run.Client.Get(path, ("Range", $"bytes={stored.Length}-"))).Is(416);
        (await run.Client.Get(path, ("If-None-Match", head.Message.Headers.ETag.Tag))).Is(304);
        Assert.Contains(
            "'low', 'high'",
            (string)(await run.Client.Get($"{run.Path}/draws")).Fault["message"]
        );
    }

    [Fact]
    public async Task DamagedDrawsAreNotServed()
    {
        var file = Path.Combine(run.Folder, "high", "draws.parquet");
        var stored = File.ReadAllBytes(file);
        File.WriteAllBytes(file, [.. stored[..500], (byte)~stored[500], .. stored[501..]]);
        Answer[] answers =
        [
            await run.Client.Get($"{run.Path}/draws?model=high"),
            await run.Client.Get($"{run.Path}/sample"),
        ];
        File.WriteAllBytes(file, stored);

        Assert.All(answers, answer => Assert.Contains("has changed", answer.Is(409)["detail"]));
    }

    [Fact]
    public async Task ASampleHasEachModelsShareOfItsOwnDraws()
    {
        Task<Answer> Sample(string query) => run.Client.Get($"{run.Path}/sample?{query}");
        var sample = await Sample("size=200&seed=5&format=csv");
        var rows = Csv.Rows(sample.Is(200).Text);

        Assert.Equal(
            (150, 50),
            (rows.Count(row => row["model"] == "low"), rows.Count(row => row["model"] == "high"))
        );
        Assert.Equal(
            200,
            rows.DistinctBy(row => (row["model"], row["source_chain"], row["source_iteration"])).Count()
        );
        Assert.Contains(rows.Take(100), row => row["model"] == "high");
        foreach (var model in rows.GroupBy(row => row["model"]))
        {
            var draws = AssessmentRun.Open(run.Folder).ReadDraws(model.Key);
            int Place(Dictionary<string, string> row) =>
                (int)(
                    (row.Number("source_chain") - 1) * draws.Iterations + row.Number("source_iteration") - 1
                );
            Assert.All(model, row => Assert.Equal(draws["log_B0"][Place(row)], row.Number("log_B0")));
        }
        Assert.Equal(sample.Text, (await Sample("size=200&seed=5&format=csv")).Text);
        Assert.NotEqual(sample.Text, (await Sample("size=200&seed=6&format=csv")).Text);
        Assert.StartsWith("PAR1", (await Sample("")).Is(200).Text);
        Assert.Equal("size", (string)(await Sample("size=20001")).Fault["field"]);
    }

    [Fact]
    public void SharesSumToTheSizeAndAreWithinOneOfTheirWeights() =>
        Gen.Select(Gen.Double[0.001, 1].Array[1, 8], Gen.Int[1, 20_000], Gen.Double[0, 0.999999])
            .Sample(
                (raw, size, offset) =>
                {
                    var weights = raw.Select(weight => weight / raw.Sum()).ToArray();
                    var counts = EnsembleSample.Shares(weights, size, offset);

                    Assert.Equal(size, counts.Sum());
                    Assert.All(counts.Zip(weights), pair =>
                        Assert.Equal(size * pair.Second, pair.First, tolerance: 1 + 1e-9)
                    );
                }
            );

    [Fact]
    public async Task ASimulationEqualsTheCommands()
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["more.toml"], Procedure);
        var request = System.Text.Json.JsonSerializer.Serialize(
            new
            {
                settings = Procedure,
                replicates = 6,
                seed = 3,
            }
        );

        var path = (await run.Client.Post($"{run.Path}/simulations", request))
            .Is(202)
            .Message.Headers.Location.ToString();
        var finished = await run.Client.Reaches(path, "finished");
        string[] same = ["--config", scratch["more.toml"], "--replicates", "6", "--seed", "3"];
        (await Shell.Sablefish(["simulate", run.Folder, .. same, "--out", scratch["out"]])).Exits(0);

        Assert.Equal(
            File.ReadAllText(scratch["out/statistics.csv"]),
            (await run.Client.Get($"{path}/files/statistics.csv")).Is(200).Text
        );
        Assert.Contains("steady", (await run.Client.Get((string)finished["links"]["report"])).Is(200).Text);
        Assert.Equal(
            (string)finished["id"],
            (string)(await run.Client.Get($"{run.Path}/simulations")).Json["items"][0]["id"]
        );
    }

    [Theory]
    [InlineData("""{"procedures":["none"]}""", "there is no procedure 'none'")]
    [InlineData("""{"replicates":0}""", "replicates: it must be a whole number")]
    [InlineData("""{"replicates":200000,"tune":true}""", "limit of 10,000,000")]
    [InlineData("""{"settings":"\n[simulation]\nyeers = 3"}""", "settings.toml, line 3")]
    public async Task ABadSimulationIsRefusedAtOnce(string request, string detail)
    {
        var answer = (await run.Client.Post($"{run.Path}/simulations", request)).Is(422);

        Assert.Contains(detail, answer["detail"]);
        Assert.DoesNotContain(run.Service.Store, answer.Text);
    }
}
