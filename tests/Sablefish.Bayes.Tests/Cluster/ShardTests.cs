using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Tests.Cluster;

[Collection(nameof(TinyRun))]
public sealed class ShardTests(TinyRun whole) : IDisposable
{
    private static readonly string[] Shards = ["1/3", "2/3", "3/3"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ThreeShardsAtOnceGiveTheDrawsOfOneRun()
    {
        Outcome[] shards = await Task.WhenAll(
            Shards.Select(shard => Shell.Sablefish(whole.RunInto(scratch.Root, "--shard", shard)))
        );

        var fitted = shards.Select(shard =>
            (shard.Exits(0).Error.Contains("low:"), shard.Error.Contains("high:"))
        );
        Assert.Equal([(true, false), (false, true), (false, false)], fitted);
        Assert.False(File.Exists(scratch["status.csv"]));
        var combined = (await Shell.Sablefish(whole.RunInto(scratch.Root))).Exits(3);
        Assert.All(["low", "high"], model => Assert.Contains($"{model}: already fitted", combined.Error));
        TinyRun.AssertSameFiles(whole.Run, scratch.Root);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public async Task TheLastCallDoesWhatTheShardsOfASimulationLeft(int finished)
    {
        foreach (string shard in Shards[..finished])
            (await Shell.Sablefish(whole.SimulateInto(scratch.Root, "--shard", shard))).Exits(0);

        JobFolder job = await JobFolder.OpenAsync(scratch.Root, "", new Workers(1, default));
        Assert.Equal((6, 2 * finished), (job.Units.Count, job.Units.Count(unit => unit.IsPublished)));
        (await Shell.Sablefish(whole.SimulateInto(scratch.Root))).Exits(3);
        TinyRun.AssertSameFiles(whole.Simulation, scratch.Root);
    }

    [Theory]
    [InlineData("--shard 0/3", "I from 1 to N")]
    [InlineData("--shard 4/3", "I from 1 to N")]
    [InlineData("--shard 2", "I from 1 to N")]
    [InlineData("--shard 1/2/3", "I from 1 to N")]
    [InlineData("--shard 1/2 --tune", "Use --temporal")]
    [InlineData("--temporal 7233", "HOST:PORT")]
    [InlineData("--temporal http://127.0.0.1:0", "HOST:PORT")]
    public async Task BadOptionsAreRefused(string options, string expected) =>
        Assert.Contains(
            expected,
            (await Shell.Sablefish(whole.SimulateInto(scratch.Root, options.Split(' ')))).Exits(2).Error
        );
}
