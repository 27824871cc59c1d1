using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Results;

/// <summary>The files of a finished run.</summary>
internal sealed class RunResults(RunFolder folder) : JobResults(folder.Root)
{
    private readonly RunManifest manifest = folder.ReadManifest();

    /// <summary>Whether repeating the run would mend something that only fitting, or copying its inputs, can.</summary>
    public static bool CanBeMended(RunFolder folder)
    {
        if (!File.Exists(folder.Manifest))
            return false;
        if (folder.TryReadManifest() is not { } manifest)
            return File.ReadAllText(folder.Manifest).Contains(NumericalCode.OfFits, StringComparison.Ordinal);
        bool IsLost(RunMember member) => folder.Fit(member).TryRead(member.Hash, _ => { }) is null;
        return manifest.IsOfThisCode && (!folder.HasInputsAsWritten(manifest) || manifest.Models.Any(IsLost));
    }

    public override bool Expects(string name) =>
        name is "status.csv" or "report.html" || ChecksumOf(name) is not null;

    public override string? ChecksumOf(string name) =>
        MemberOf(name) is { } member
            ? folder.Fit(member).Read(member.Hash).Files.GetValueOrDefault(name[(member.Folder.Length + 1)..])
            : manifest.Files.GetValueOrDefault(name) ?? manifest.Inputs.GetValueOrDefault(name);

    public override bool IsDerived(string name) => MemberOf(name) is null && !IsInput(name);

    public override Task RestoreAsync(Workers workers) =>
        ReportJob.RebuildAsync(Root, main: null, forPrint: false, workers);

    protected override void CheckAgainstOthers(string name)
    {
        if (manifest.HasChecksums)
            return;
        if (MemberOf(name) is not null)
        {
            FinishedRun.ReadFits(folder, manifest);
            return;
        }
        FinishedRun run = FinishedRun.Open(Root);
        if (IsInput(name))
            ReviewedFit.AllOf(run);
        JobsByFamily.Advice.FirstOrDefault(advice => advice.Owns(name))?.Read(run);
    }

    private bool IsInput(string name) => name == ConfigSource.FileName || manifest.DataFiles.Contains(name);

    private RunMember? MemberOf(string name) =>
        manifest.Models.FirstOrDefault(member =>
            name.StartsWith($"{member.Folder}/", StringComparison.Ordinal)
        );
}
