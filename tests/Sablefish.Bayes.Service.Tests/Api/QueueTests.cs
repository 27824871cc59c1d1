using Sablefish.Bayes.Service.Hosting;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Tests;

public class QueueTests
{
    private static readonly (string, string) Key = ("Idempotency-Key", "monday");

    [Fact]
    public async Task ARepeatedKeyStartsNoSecondRunEvenAfterARestart()
    {
        await using var service = await TestService.Stalled();
        var atOnce = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => service.Client.Submit(null, Key)));
        await service.Restart();

        Assert.Equal(Assert.Single(atOnce.Distinct()), await service.Client.Submit(null, Key));
        Assert.Equal(
            "Idempotency-Key",
            (string)
                (await service.Client.Post("runs", Client.Stock(fields: ("seed", "2")), Key)).Fault["field"]
        );
        (
            await service.Client.Post("runs", Client.Stock(SmallStock.Settings.Replace("1984", "1985")), Key)
        ).Is(422);
        Assert.Equal("1", (await service.Client.Get("runs"))["total"]);
    }

    [Fact]
    public async Task AFullQueueRefusesNewRunsButNotARepeat()
    {
        await using var service = await TestService.Stalled(options => options with { MostWaiting = 2 });
        var first = await service.Client.Submit(null, Key);
        await service.Client.Reaches(first, "running");

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => service.Client.Post("runs", Client.Stock()))
        );

        Assert.Equal([202, 202, 429, 429, 429], answers.Select(answer => answer.Status).Order());
        Assert.NotNull(answers.First(answer => answer.Status == 429).Is(429).Message.Headers.RetryAfter);
        Assert.Equal(first, await service.Client.Submit(null, Key));
    }

    [Fact]
    public async Task CancellingLastsAndLetsTheNextRunStart()
    {
        await using var service = await TestService.Stalled();
        var (running, second, third) = (
            await service.Client.Submit(),
            await service.Client.Submit(),
            await service.Client.Submit()
        );
        await service.Client.Reaches(running, "running");
        Assert.Equal("2", (await service.Client.Get(third))["queue_position"]);
        (await service.Client.Get($"{running}/status")).Is(409);
        (await service.Client.Post($"{running}/simulations")).Is(409);

        foreach (var job in new[] { second, running, running })
            Assert.Equal("cancelled", (await service.Client.Post($"{job}/cancel")).Is(200)["state"]);
        await service.Client.Reaches(third, "running");
        await service.Restart();

        await service.Client.Reaches(third, "running");
        Assert.Equal("2", (await service.Client.Get("runs?state=cancelled"))["total"]);
    }

    [Fact]
    public async Task AFailedRunSaysWhyAndCanBeResumed()
    {
        var tries = 0;
        var runner = new GatedRunner(_ =>
            tries++ == 0 ? throw new IOException("No space left on device") : Task.CompletedTask
        );
        await using var service = await TestService.Start(options => options with { Runner = runner });
        var run = await service.Client.Submit(
            Client.Stock(fields: [("mode_only", "true"), ("models", "low")])
        );

        Assert.Equal(
            "No space left on device",
            (string)(await service.Client.Reaches(run, "failed"))["error"]
        );
        (await service.Client.Post($"{run}/resume")).Is(200);

        var finished = await service.Client.Reaches(run, "finished");
        Assert.Equal((null, false), ((string)finished["error"], (bool)finished["converged"]));
        Assert.StartsWith("MODE ONLY", (string)finished["warnings"][0]);
        foreach (var download in new[] { "draws", "sample" })
            (await service.Client.Get($"{run}/{download}")).Is(409);
    }

    [Fact]
    public async Task PagesListEachRunOnceWhileMoreArrive()
    {
        await using var service = await TestService.Stalled();
        List<string> submitted = [],
            listed = [];
        for (var i = 0; i < 5; i++)
            submitted.Insert(0, await service.Client.Submit());

        for (var next = "runs?limit=2"; next is not null; await service.Client.Submit())
        {
            var page = (await service.Client.Get(next)).Is(200);
            listed.AddRange(page.Json["items"].AsArray().Select(run => (string)run["links"]["self"]));
            next = page["next"];
        }

        Assert.Equal(submitted, listed);
    }

    [Fact]
    public async Task ADamagedRecordIsNamedAndANewerOneIsRefused()
    {
        await using var service = await TestService.Stalled();
        var (damaged, whole) = (await service.Client.Submit(), await service.Client.Submit());
        var record = Path.Combine(service.Store, "jobs", damaged.Split('/')[^1], "job.json");

        await service.Restart(() => File.WriteAllText(record, File.ReadAllText(record)[..60]));
        await service.Client.Reaches(whole, "running");
        Assert.Contains(service.Log, line => line.Contains($"{record} is missing or damaged"));

        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            service.Restart(() => File.WriteAllText(record, """{"format":4}"""))
        );
        Assert.Contains("format 4", refusal.Cause);
    }

    [Fact]
    public async Task AStoreAndAPortHaveOneServiceAtATime()
    {
        await using var service = await TestService.Stalled();
        using var other = new ScratchFolder();

        Assert.Contains(
            "another service",
            (await Assert.ThrowsAsync<InputException>(() => Server.StartAsync(service.Options))).Cause
        );
        Assert.Contains(
            "in use",
            (await Shell.Sablefish("serve", "--urls", service.Client.Address, "--store", other.Root))
                .Exits(1)
                .Error
        );
    }
}
