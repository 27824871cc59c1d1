using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests.Cluster;

public sealed class SharedFolderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task MoreModelsAreRefusedUntilTheRunInTheFolderHasEnded()
    {
        string[] run = ["run", SmallStock.Write(scratch.Root), "--mode-only", "--out", scratch["run"]];
        (await Shell.Sablefish([.. run, "--models", "low"])).Exits(0);
        Task<Outcome> first;

        using (await new FitFolder(scratch["run/low"]).LockAsync(() => { }, default))
        {
            first = Shell.Sablefish([.. run, "--models", "low"]);
            while (Directory.GetFiles(scratch["run"], ".running-*").Length == 0 && !first.IsCompleted)
                await Task.Delay(10);
            Assert.Contains("another command is fitting", (await Shell.Sablefish(run)).Exits(2).Error);
        }
        (await first).Exits(0);

        File.WriteAllText(scratch["run/.running-of-a-killed-process"], "");
        (await Shell.Sablefish(run)).Exits(0);
        Assert.Empty(Directory.GetFiles(scratch["run"], ".*"));
    }

    [UnixFact]
    public async Task AFolderThatCannotLockIsRefused()
    {
        var start = Shell.SablefishProcess("run", SmallStock.Write(scratch.Root), "--out", scratch["run"]);
        // .NET then opens files as it does where flock is not supported.
        start.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1";

        Assert.Contains("files cannot be locked here", (await Shell.Run(start)).Exits(2).Error);
        Assert.Empty(Directory.GetFileSystemEntries(scratch["run"]));
    }

    [UnixFact]
    public async Task ALeaseIsRenewedAndIsTakenOnlyFromASilentHolder()
    {
        using IDisposable awake = await FileLock.LeaseAsync(scratch["awake"], null, default);
        DateTime made = File.GetLastWriteTimeUtc(scratch["awake"]);
        using IDisposable silent = await FileLock.AcquireAsync(scratch["silent"], null, default);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));

        Task<IDisposable> waiting = FileLock.LeaseAsync(scratch["awake"], null, patience.Token);
        using IDisposable taken = await FileLock.LeaseAsync(
            scratch["silent"],
            null,
            patience.Token,
            TimeSpan.FromSeconds(0.3)
        );
        while (File.GetLastWriteTimeUtc(scratch["awake"]) == made)
            await Task.Delay(50, patience.Token);

        Assert.False(waiting.IsCompleted);
        await patience.CancelAsync();
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() =>
            Skip = OperatingSystem.IsWindows() ? "Windows always locks an open file." : null;
    }
}
