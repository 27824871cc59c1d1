using System.Security.Cryptography;
using CsCheck;
using Microsoft.Net.Http.Headers;
using Sablefish.Bayes.Service.Results;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>The service sends no byte that it did not write.</summary>
public sealed class DamagedDownloadTests : IAsyncLifetime
{
    private const string Settings =
        SmallStock.Settings
        + """
            [sampler]
            chains = 2
            warmup = 40
            draws = 100
            [simulation]
            years = 12
            replicates = 2
            [objectives]
            target_year = 1996
            [procedures.gentle]
            rule.max_rate = 0.03
            limits = [{ kind = "max_change", share = 0.01 }]
            """;
    private const string StoredRun = "runs/20270101-103855-c4560f88a8",
        StoredSimulation = "simulations/20270101-103901-3d60ef323c";

    private TestService service;

    private Client Client => service.Client;

    public async Task InitializeAsync() => service = await TestService.Start();

    public async Task DisposeAsync() => await service.DisposeAsync();

    private string Place(string job, string file) =>
        Path.Combine(service.Store, job.Replace("/api/v1/", ""), file);

    private async Task<string> FinishedRun()
    {
        string run = await Client.Submit(Client.Stock(Settings, ("models", "low")));
        await Client.Reaches(run, "finished");
        return run;
    }

    private async Task<string> FinishedSimulation(string run, string more = "")
    {
        var answer = await Client.Post($"{run}/simulations", $$"""{"allow_unconverged":true{{more}}}""");
        string simulation = answer.Is(202).Message.Headers.Location.ToString();
        await Client.Reaches(simulation, "finished");
        return simulation;
    }

    private Task OpenStoreOfFormat1() =>
        service.Restart(() =>
            SmallStock.Copy(Places.Repository("tests/stored/format-1-service"), service.Store)
        );

    [Fact]
    public async Task DamagedTablesFiguresAndReportsAreMadeAgain()
    {
        string run = await FinishedRun();
        string simulation = await FinishedSimulation(run, ""","previous_tac":3000""");
        string figure = $"figures/{Path.GetFileName(Directory.GetFiles(Place(run, "figures"))[0])}";
        (string Job, string File, string Route, Action<string> Damage)[] cases =
        [
            (run, "status.csv", "status", StoredFile.Halve),
            (run, "status.csv", "files/status.csv", File.Delete),
            (run, "report.html", "report", StoredFile.Halve),
            (run, "ensemble.json", "status?format=json", path => StoredFile.ChangeDigit(path, "\"value\": ")),
            (run, figure, $"files/{figure}", path => StoredFile.FlipByte(path, 200)),
            (simulation, "report.html", "report", StoredFile.Halve),
            (simulation, "statistics.csv", "files/statistics.csv", path =>
                StoredFile.ChangeDigit(path, "gentle")
            ),
        ];

        foreach (var (job, file, route, damage) in cases)
        {
            byte[] right = (await Client.Get($"{job}/{route}")).Is(200).Bytes;
            damage(Place(job, file));
            Assert.Equal(right, (await Client.Get($"{job}/{route}")).Is(200).Bytes);
        }
    }

    [Fact]
    public async Task DamagedDrawsAreRefusedInEveryFormUntilTheJobIsResumed()
    {
        string run = await FinishedRun();
        string file = Place(run, "low/draws.parquet");
        byte[] right = (await Client.Get($"{run}/draws")).Is(200).Bytes;
        Assert.Equal("finished", (await Client.Post($"{run}/resume")).Is(200)["state"]);

        // As a failing disk would: with no change of length or time.
        DateTime written = File.GetLastWriteTimeUtc(file);
        StoredFile.FlipByte(file, 100_000);
        File.SetLastWriteTimeUtc(file, written);

        Assert.Contains(
            "draws.parquet",
            (await Client.Get($"{run}/draws", ("Range", "bytes=99990-100010"))).Is(409)["detail"]
        );
        (await Client.Get($"{run}/draws", ("Range", $"bytes=-{right.Length - 100_000}"))).Is(409);
        (await Client.Get($"{run}/draws", ("Range", "bytes=0-3,8-11"))).Is(409);
        (await Client.Get($"{run}/draws", ("Range", "bytes=0-3"), ("If-Range", "\"older\""))).Is(409);
        (await Client.Get($"{run}/files/low/draws.parquet")).Is(409);
        File.SetLastWriteTimeUtc(file, written.AddSeconds(1));
        (await Client.Get($"{run}/draws", ("Range", "bytes=0-3"))).Is(409);
        Assert.Equal(409, (await Client.Send(HttpMethod.Head, $"{run}/draws", null)).Status);

        Assert.Equal("queued", (await Client.Post($"{run}/resume")).Is(200)["state"]);
        await Client.Reaches(run, "finished");
        Assert.Equal(right, (await Client.Get($"{run}/draws")).Is(200).Bytes);
    }

    [Fact]
    public async Task EveryOtherFileIsCheckedToo()
    {
        string run = await FinishedRun();
        string simulation = await FinishedSimulation(run, ""","previous_tac":3000""");
        string[] ofRun =
        [
            "low/fit.json",
            "low/mode.json",
            "low/diagnostics.csv",
            "run.json",
            "config.toml",
            "data/catch.csv",
        ];
        string[] ofSimulation = ["summary.json", "simulation.json", "settings.toml", "trajectories.parquet"];

        foreach (
            var (job, file) in ofRun
                .Select(file => (run, file))
                .Concat(ofSimulation.Select(file => (simulation, file)))
        )
        {
            byte[] right = (await Client.Get($"{job}/files/{file}")).Is(200).Bytes;
            StoredFile.Halve(Place(job, file));
            Assert.Contains(
                Path.GetFileName(file),
                (await Client.Get($"{job}/files/{file}")).Is(409)["detail"]
            );
            File.WriteAllBytes(Place(job, file), right);
        }
    }

    [Fact]
    public async Task ASimulationStartsFromThePreviousLimit()
    {
        string run = await FinishedRun();
        string simulation = await FinishedSimulation(run, ""","previous_tac":12.5""");

        var finished = Storage.Simulations.FinishedSimulation.TryOpen(new(Place(simulation, "")));
        var landings = Storage.Simulations.TrajectoryFile.Read(
            finished,
            "gentle",
            [Simulation.Loop.ClosedLoop.Landings],
            1985
        );

        Assert.NotEmpty(landings);
        Assert.All(landings, year => Assert.InRange(year.Value, 12.5 * 0.989, 12.5 * 1.011));
        foreach (string wrong in (string[])["-1", "\"many\"", """1,"previous_tac_by_region":{"BC":1}"""])
        {
            var answer = await Client.Post(
                $"{run}/simulations",
                $$"""{"allow_unconverged":true,"previous_tac":{{wrong}}}"""
            );
            Assert.Equal("previous_tac", (string)answer.Fault["field"]);
        }
    }

    [Fact]
    public async Task AnUploadThatChangesWhileItWaitsIsNotFitted()
    {
        await using var stalled = await TestService.Stalled();
        await stalled.Client.Submit();
        string run = await stalled.Client.Submit();
        string upload = Path.Combine(stalled.Store, "jobs", run.Split('/')[^1], "upload");
        StoredFile.ChangeDigit(Path.Combine(upload, "data/catch.csv"), "1965,hook,");

        string first = (string)(await stalled.Client.Get("runs")).Json["items"][1]["links"]["self"];
        await stalled.Client.Post($"{first}/cancel");

        Assert.Contains("have changed", (string)(await stalled.Client.Reaches(run, "failed"))["error"]);
    }

    [Fact]
    public async Task AStoreOfFormat1IsServedAsItIs()
    {
        await OpenStoreOfFormat1();
        string[] before = StoredFile.Contents(Place(StoredRun, ""));

        foreach (string job in (string[])[StoredRun, StoredSimulation])
        {
            foreach (var file in (await Client.Get($"{job}/files")).Is(200).Json["items"].AsArray())
            {
                byte[] stored = File.ReadAllBytes(Place(job, (string)file["path"]));
                Assert.Equal(stored, (await Client.Get((string)file["url"])).Is(200).Bytes);
            }
        }
        await FinishedSimulation(StoredRun, ""","replicates":1""");

        Assert.Equal("finished", (await Client.Post($"{StoredRun}/resume")).Is(200)["state"]);
        Assert.Contains("ramp", (await Client.Get($"{StoredSimulation}/report")).Is(200).Text);
        Assert.Equal(before, StoredFile.Contents(Place(StoredRun, "")));
    }

    [Fact]
    public async Task DamageInAStoreOfFormat1IsFoundToo()
    {
        await OpenStoreOfFormat1();
        string status = File.ReadAllText(Place(StoredRun, "status.csv"));

        StoredFile.Halve(Place(StoredRun, "report.html"));
        Assert.EndsWith("</html>\n", (await Client.Get($"{StoredRun}/report")).Is(200).Text);
        StoredFile.Halve(Place(StoredRun, "status.csv"));
        Assert.Equal(status, (await Client.Get($"{StoredRun}/status")).Is(200).Text);

        StoredFile.Halve(Place(StoredSimulation, "trajectories.parquet"));
        (await Client.Get($"{StoredSimulation}/files/trajectories.parquet")).Is(409);
        StoredFile.ChangeDigit(Place(StoredRun, "base/fit.json"), "\"estimates\"", "\"value\": ");
        (await Client.Get($"{StoredRun}/files/base/fit.json")).Is(409);
        (await Client.Get($"{StoredRun}/status?format=json")).Is(409);
        StoredFile.FlipByte(Place(StoredRun, "base/draws.parquet"), 150);
        (await Client.Get($"{StoredRun}/draws", ("Range", "bytes=100-199"))).Is(409);
    }

    [Fact]
    public void ARangeThatHoldsAChangedByteNeverPasses() =>
        Gen.Select(Gen.Int[1, 300_000], Gen.Double[0, 0.999], Gen.Int[0, 200_000], Gen.Int[0, 200_000])
            .Sample(
                (length, share, before, after) =>
                {
                    using var scratch = new ScratchFolder();
                    byte[] bytes = [.. Enumerable.Range(0, length).Select(i => (byte)(i % 251))];
                    File.WriteAllBytes(scratch["file"], bytes);
                    DateTime written = File.GetLastWriteTimeUtc(scratch["file"]);
                    var checksums = new BlockChecksums(scratch["file"]);
                    int at = (int)(share * length);
                    int from = Math.Max(at - before, 0);
                    RangeItemHeaderValue[] ranges =
                    [
                        new(from, at + after),
                        new(from, null),
                        new(null, length - at + before),
                    ];
                    Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes)), checksums.Whole);
                    Assert.All(ranges, range => Assert.True(checksums.StillHold(scratch["file"], range)));

                    StoredFile.FlipByte(scratch["file"], at);
                    File.SetLastWriteTimeUtc(scratch["file"], written);

                    Assert.All(ranges, range => Assert.False(checksums.StillHold(scratch["file"], range)));
                },
                iter: 40
            );
}
