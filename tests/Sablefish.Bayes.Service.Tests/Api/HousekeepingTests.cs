using System.Text.Json.Nodes;
using static Sablefish.Bayes.Service.Tests.BriefRun;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>Naming, deleting and repairing jobs.</summary>
public sealed class HousekeepingTests
{
    private const string StoredRun = "runs/20270101-103855-c4560f88a8",
        StoredSimulation = "simulations/20270101-103901-3d60ef323c";

    [Fact]
    public async Task ANameAndANoteAreGivenChangedAndKept()
    {
        await using var service = await TestService.Stalled();
        (string, string) key = ("Idempotency-Key", "monday");
        HttpContent Request() => Client.Stock(fields: [("name", "2024"), ("note", "true")]);
        string run = await service.Client.Submit(Request(), key);
        Task<Answer> Rename(string json) => service.Client.Send(HttpMethod.Patch, run, Client.Json(json));

        var renamed = (await Rename("""{"name":" Été <b> "}""")).Is(200);
        Assert.Equal(("Été <b>", "true"), (renamed["name"], renamed["note"]));
        (await Rename("""{"note":""}""")).Is(200);
        Assert.Equal("name", (string)(await Rename("""{"name":"two\nlines"}""")).Fault["field"]);
        Assert.Equal("seed", (string)(await Rename("""{"seed":2}""")).Fault["field"]);
        await service.Restart();

        var kept = await service.Client.Get(run);
        Assert.Equal(("Été <b>", null), (kept["name"], kept["note"]));
        Assert.Equal(run, await service.Client.Submit(Request(), key));
    }

    [Fact]
    public async Task ARunIsDeletedWithItsSimulationsOnlyWhenAskedAndOnceTheyHaveEnded()
    {
        await using var service = await OfFormat1(TestService.Stalled());
        Task<Answer> Delete(string path) => service.Client.Send(HttpMethod.Delete, path, null);
        long stored = new DirectoryInfo(service.FolderOf(StoredSimulation))
            .GetFiles("*", SearchOption.AllDirectories)
            .Sum(file => file.Length);
        Assert.Equal(stored, (long)(await service.Client.Get(StoredSimulation)).Json["bytes"]);
        string running = (await service.Client.Post($"{StoredSimulation}/repeat"))
            .Is(202)
            .Message.Headers.Location.ToString();
        await service.Client.Reaches(running, "running");
        Assert.Equal(
            IdOf(running),
            (string)
                (await service.Client.Get("jobs?state=queued,running")).Json["items"].AsArray().Single()["id"]
        );

        (await Delete(running)).Is(409);
        (await Delete($"{StoredRun}?all=true")).Is(409);
        await service.Client.Post($"{running}/cancel");
        (await Delete(running)).Is(204);
        (await Delete(StoredRun)).Is(409);
        (await Delete($"{StoredRun}?all=true")).Is(204);

        (await service.Client.Get(StoredSimulation)).Is(404);
        Assert.Equal([".lock", "store.json"], FilesIn(service.Store));
        await service.Restart();
        Assert.Equal("0", (await service.Client.Get("jobs"))["total"]);
    }

    [Fact]
    public async Task ADeletionThatWasKilledIsFinishedAtTheNextStart()
    {
        await using var service = await OfFormat1(TestService.Stalled());
        string id = IdOf(StoredSimulation);

        await service.Restart(() =>
        {
            Directory.CreateDirectory(Path.Combine(service.Store, ".deleted"));
            Directory.Move(
                Path.Combine(service.Store, "jobs", id),
                Path.Combine(service.Store, ".deleted", id)
            );
        });

        Assert.False(Directory.Exists(service.FolderOf(StoredSimulation)));
        Assert.Equal("1", (await service.Client.Get("jobs"))["total"]);
    }

    [Fact]
    public async Task WhateverIsLostOfARunIsListedAndRepairedToTheSameNumbers()
    {
        await using var service = await TestService.Start();
        string run = await service.Client.Finish(("mode_only", "true"));
        string folder = service.FolderOf(run);
        string status = File.ReadAllText(Path.Combine(folder, "status.csv"));
        (string File, Action<string> Damage, string State)[] cases =
        [
            ("status.csv", StoredFile.Halve, "finished"),
            ("data/catch.csv", File.Delete, "queued"),
            ("low/fit.json", File.Delete, "queued"),
            ("run.json", File.Delete, "queued"),
            ("run.json", _ => Directory.Delete(folder, recursive: true), "queued"),
        ];

        foreach (var (file, damage, state) in cases)
        {
            damage(Path.Combine(folder, file));
            Assert.Equal([file], await DamageOf(service, run));
            Assert.Equal(state, (await service.Client.Post($"{run}/resume")).Is(200)["state"]);
            await service.Client.Reaches(run, "finished");

            Assert.Empty(await DamageOf(service, run));
            Assert.Equal(status, File.ReadAllText(Path.Combine(folder, "status.csv")));
        }
    }

    [Fact]
    public async Task ARunOfAnEarlierVersionIsDescribedAndIsRepeatedButNeverRefittedInPlace()
    {
        await using var service = await OfFormat1(TestService.Stalled());
        Assert.Empty(await DamageOf(service, StoredRun));
        // The stored copy leaves this out, to save space.
        Assert.Equal(["report.html"], await DamageOf(service, StoredSimulation));
        JsonNode data;
        for (
            int tries = 0;
            (data = (await service.Client.Get(StoredRun)).Json["data"]) is null && tries < 600;
            tries++
        )
            await Task.Delay(100);

        await service.Client.Finish($"{StoredRun}/advice", "{}");

        StoredFile.Halve(Path.Combine(service.FolderOf(StoredRun), "base/draws.parquet"));

        Assert.Contains(
            "other numbers",
            (await service.Client.Post($"{StoredRun}/resume")).Is(409)["detail"]
        );
        Assert.Contains(
            (string)data["hash"],
            File.ReadAllText(Path.Combine(service.FolderOf(StoredRun), "run.json"))
        );
        JsonNode repeated = (await service.Client.Post($"{StoredRun}/repeat")).Is(202).Json["data"];
        Assert.Equal(data["files"].ToJsonString(), repeated["files"].ToJsonString());
    }

    [Fact]
    public async Task ARecordWithAStateThatHasNoNameIsDamaged()
    {
        await using var service = await TestService.Stalled();
        string record = Path.Combine(service.Store, "jobs", IdOf(StoredSimulation), "job.json");

        await service.Restart(() =>
        {
            SmallStock.Copy(Places.Repository("tests/stored/format-1-service"), service.Store);
            File.WriteAllText(
                record,
                File.ReadAllText(record).Replace("\"state\": \"finished\"", "\"state\": 9")
            );
        });

        (await service.Client.Get(StoredSimulation)).Is(404);
        Assert.Contains(service.Log, line => line.Contains($"{record} is missing or damaged"));
    }

    private static async Task<TestService> OfFormat1(Task<TestService> starting)
    {
        TestService service = await starting;
        await service.Restart(() =>
            SmallStock.Copy(Places.Repository("tests/stored/format-1-service"), service.Store)
        );
        return service;
    }

    private static async Task<string[]> DamageOf(TestService service, string job) =>
        [.. (await service.Client.Get($"{job}/damage")).Is(200).Json["items"].AsArray().GetValues<string>()];

    private static IEnumerable<string> FilesIn(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(Path.GetFileName)
            .Order(StringComparer.Ordinal);
}
