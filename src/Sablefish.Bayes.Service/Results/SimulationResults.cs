using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Service.Results;

/// <summary>The files of a finished simulation, of the run in the folder <paramref name="run"/>.</summary>
internal sealed class SimulationResults(SimulationFolder folder, string run) : JobResults(folder.Root)
{
    private readonly SimulationManifest manifest = folder.ReadManifest()
        ?? throw Damage.Of(folder.Manifest, Damage.RepeatSimulation);

    public override IEnumerable<string> Expected =>
        Primary(folder)
            .Select(file => Checksums.NameOf(Root, file))
            .Union(manifest.Files.Keys)
            .Union(["report.html"]);

    public override bool IsOfThisCode => manifest.IsOfThisCode;

    public override string? ChecksumOf(string name) => manifest.Files.GetValueOrDefault(name);

    public override bool IsDerived(string name) => !Primary(folder).Contains(Path.Combine(Root, name));

    public override Task RestoreAsync(Workers workers) =>
        SimulationJob.RestoreAsync(folder, FinishedRun.Open(run), workers);

    protected override void CheckAgainstOthers(string name)
    {
        foreach ((string file, Table table) in FinishedSimulation.TryOpen(folder)?.Tables() ?? [])
        {
            if (file == Path.Combine(Root, name))
                Agreement.Require(file, table);
        }
    }

    private static string[] Primary(SimulationFolder folder) => [folder.Settings, .. folder.Results];
}
