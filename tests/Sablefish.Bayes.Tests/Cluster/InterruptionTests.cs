using System.Diagnostics;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests.Cluster;

[Collection(nameof(TinyRun))]
public sealed class InterruptionTests(TinyRun whole) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public Task ARunKilledAtTwentyMomentsEndsWithTheSameFiles() =>
        KillAndResume(folder => whole.RunInto(folder), whole.Run, kills: 20);

    [Fact]
    public Task AKilledSimulationEndsWithTheSameFiles() =>
        KillAndResume(folder => whole.SimulateInto(folder), whole.Simulation, kills: 4);

    [ProgramFact("sh")]
    public async Task ARunLoadsNoTemporalLibraryAndStopsInGoodOrderOnSigterm()
    {
        // The run cannot end while another holds one of its fits.
        (await Shell.Sablefish(whole.RunInto(scratch.Root, "--shard", "3/3"))).Exits(0);
        using (await new FitFolder(scratch["high"]).LockAsync(() => { }, default))
        {
            using var run = Child.Sablefish(whole.RunInto(scratch.Root));
            await run.Says("low: NOT CONVERGED");
            string[] libraries =
            [
                .. run.Process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName),
            ];

            Assert.Equal(130, await run.Terminate());
            Assert.Contains(libraries, name => name.Contains("coreclr"));
            Assert.DoesNotContain(libraries, name =>
                name.Contains("temporal", StringComparison.OrdinalIgnoreCase)
            );
        }
        (await Shell.Sablefish(whole.RunInto(scratch.Root))).Exits(3);
        TinyRun.AssertSameFiles(whole.Run, scratch.Root);
    }

    [Fact]
    public void AFullDiskLeavesTheOldFileAndSaysWhatToDo()
    {
        File.WriteAllText(scratch["status.csv"], "old");

        var error = Assert.Throws<IOException>(() => AtomicFile.Write(scratch["status.csv"], stream =>
            {
                stream.Write("half"u8);
                throw new IOException("No space left on device", 28);
            }));

        Assert.Contains("status.csv cannot be written: the disk is full", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    [Fact]
    public void AFileThatWindowsHoldsIsWaitedForAndThenNamed()
    {
        var (held, tries) = (new IOException("sharing violation", unchecked((int)0x80070020)), 0);

        AtomicFile.Patiently("status.csv", () => _ = ++tries < 2 ? throw held : 0);

        Assert.Equal(2, tries);
        var error = Assert.Throws<IOException>(() =>
            AtomicFile.Patiently("status.csv", () => throw held, attempts: 2)
        );
        Assert.Contains("open in another program", error.Message);
    }

    /// <summary>
    /// A moment is a count of changes to the folder and, for every other kill, a delay. Unlike a time since the start, that falls
    /// in the middle of writes as well as of chains, on a machine of any speed.
    /// </summary>
    private async Task KillAndResume(Func<string, string[]> command, string expected, int kills)
    {
        int changes = 0;
        using (Watch(scratch["counted"], () => Interlocked.Increment(ref changes)))
            (await Shell.Sablefish(command(scratch["counted"]))).Exits(3);

        var random = new Random(6);
        for (int killed = 0, attempt = 0; killed < kills; attempt++)
        {
            Assert.True(attempt < 3 * kills, "The job keeps ending before it can be killed.");
            var (folder, moment) = (scratch[$"killed{attempt}"], new TaskCompletionSource());
            int left = 1 + (int)(changes * (attempt % kills + random.NextDouble()) / kills),
                delay = attempt % 2 * random.Next(60);
            using (Watch(folder, () => _ = Interlocked.Decrement(ref left) == 0 && moment.TrySetResult()))
            using (var job = Child.Sablefish(command(folder)))
            {
                await Task.WhenAny(moment.Task, job.Process.WaitForExitAsync())
                    .ContinueWith(
                        _ =>
                        {
                            Thread.Sleep(delay);
                            job.Process.Kill();
                        },
                        TaskContinuationOptions.ExecuteSynchronously
                    );
                await job.Process.WaitForExitAsync();
                if (job.Process.ExitCode != 3)
                    killed++;
                // A job that ends before its kill has printed its tables, whose notes speak of Monte Carlo errors.
                Assert.DoesNotMatch("(?m)^error: |Exception", job.Log);
            }

            Assert.DoesNotContain("damaged", (await Shell.Sablefish(command(folder))).Exits(3).Error);
            TinyRun.AssertSameFiles(expected, folder);
        }
    }

    private static FileSystemWatcher Watch(string folder, Action changed)
    {
        var watcher = new FileSystemWatcher(Directory.CreateDirectory(folder).FullName)
        {
            IncludeSubdirectories = true,
        };
        watcher.Created += (_, _) => changed();
        watcher.Renamed += (_, _) => changed();
        watcher.EnableRaisingEvents = true;
        return watcher;
    }
}
