using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Results;

/// <summary>The files of a finished run or study.</summary>
internal sealed class RunResults(RunFolder folder) : JobResults(folder.Root)
{
    private readonly RunManifest manifest = File.Exists(folder.Manifest)
        ? folder.ReadManifest()
        : throw Damage.Of(folder.Manifest, Damage.RepeatRun);

    // Format 1 has no checksums, and so no list of its files.
    public override IEnumerable<string> Expected =>
        [
            .. manifest.HasChecksums ? manifest.Inputs.Keys : [ConfigSource.FileName, .. manifest.DataFiles],
            .. manifest.Models.SelectMany(FilesOf),
            .. manifest.HasChecksums ? manifest.Files.Keys : ["ensemble.json", "status.csv", "report.html"],
        ];

    public override bool IsOfThisCode => manifest.IsOfThisCode;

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

    private IEnumerable<string> FilesOf(RunMember member)
    {
        string record = folder.Fit(member).Record;
        FitRecord? fit = File.Exists(record)
            ? SealedJson.TryLoad<FitRecord>(record, FitRecord.NewestFormat)
            : null;
        return (fit?.Files.Keys ?? [])
            .Prepend(Path.GetFileName(record))
            .Select(name => $"{member.Folder}/{name}");
    }

    private bool IsInput(string name) => name == ConfigSource.FileName || manifest.DataFiles.Contains(name);

    private RunMember? MemberOf(string name) =>
        manifest.Models.FirstOrDefault(member =>
            name.StartsWith($"{member.Folder}/", StringComparison.Ordinal)
        );
}
