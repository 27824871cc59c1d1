using System.Diagnostics;
using System.Runtime.InteropServices;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Simulating;

/// <summary>
/// A unit of work: some replicates of one model, under every procedure. It gives the same file wherever and however often it runs.
/// </summary>
internal sealed record BlockUnit(SimulationPlan Plan, int Model, int FirstReplicate, int Replicates) : IUnit
{
    private string Name =>
        FormattableString.Invariant(
            $"model{Model + 1}-replicate{FirstReplicate + 1}{(Plan.Trial.Length > 0 ? "-rate" : "")}{Plan.Trial}.bin"
        );

    private string File => Path.Combine(Plan.Folder.Blocks, Name);

    public string Hash => $"{Plan.Manifest.Hash} {Name}";

    public bool HasChains => false;

    public bool IsPublished => Path.Exists(File);

    /// <summary>Simulates the block and publishes its file, unless that is there already.</summary>
    public async Task RunAsync(Workers workers, IRunObserver observer)
    {
        using Activity? span = Telemetry
            .Start("block")
            ?.SetTag("sablefish.model", Plan.Models[Model].Fit.Name);
        Directory.CreateDirectory(Plan.Folder.Blocks);
        using IDisposable held = await FileLock.LeaseAsync(
            File + ".lock",
            onWait: null,
            workers.Cancellation
        );
        if (IsPublished)
            return;
        AtomicFile.RemoveLeftovers(File);
        await workers.Run(() => Publish(workers.Cancellation));
    }

    /// <summary>The trajectories, by replicate and then by procedure. A block that is missing or damaged is simulated again.</summary>
    public Trajectory[][] Read(Action<string> onDamage, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (ChecksummedFile.TryLoad(File, Hash, onDamage) is not { } bytes)
            return Simulate(cancellation);

        ReadOnlySpan<double> rest = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        TrajectoryLayout layout = Plan.Layout;
        var paths = new Trajectory[Replicates][];
        foreach (ref Trajectory[] replicate in paths.AsSpan())
        {
            double[] constants = Take(ref rest, layout.Constants.Count);
            replicate = new Trajectory[Plan.Candidates.Count];
            for (int p = 0; p < replicate.Length; p++)
                replicate[p] = new(
                    layout.Years,
                    Take(ref rest, layout.Series.Count * layout.Years),
                    constants
                );
        }
        return paths;
    }

    private static double[] Take(ref ReadOnlySpan<double> rest, int count)
    {
        double[] taken = rest[..count].ToArray();
        rest = rest[count..];
        return taken;
    }

    private void Publish(CancellationToken cancellation)
    {
        List<double> values = new(
            Replicates
                * (
                    Plan.Layout.Constants.Count
                    + Plan.Candidates.Count * Plan.Layout.Series.Count * Plan.Layout.Years
                )
        );
        foreach (Trajectory[] replicate in Simulate(cancellation))
        {
            values.AddRange(replicate[0].Constants);
            foreach (Trajectory path in replicate)
                values.AddRange(path.Values);
        }
        ChecksummedFile.Save(File, Hash, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }

    private Trajectory[][] Simulate(CancellationToken cancellation) =>
        [
            .. Enumerable
                .Range(FirstReplicate, Replicates)
                .Select(replicate =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return Plan.Models[Model].Project(replicate, Plan.Candidates);
                }),
        ];
}
