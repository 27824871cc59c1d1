using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Results;

/// <summary>Files whose checksums are in their job's record. Only the whole job can make any of them again.</summary>
internal sealed class PlainResults(string root, JobRecord job) : JobResults(root)
{
    private readonly IReadOnlyDictionary<string, string> checksums = job.Files ?? Checksums.None;

    public override IEnumerable<string> Expected => checksums.Keys;

    public override bool IsOfThisCode => job.IsOfThisCode();

    public override bool MendsItself => false;

    public static IReadOnlyDictionary<string, string> ChecksumsOf(string folder) =>
        Checksums.Of(folder, In(folder).Select(file => file.FullName));

    public override string? ChecksumOf(string name) => checksums.GetValueOrDefault(name);

    public override bool IsDerived(string name) => false;

    public override Task RestoreAsync(Workers workers) => Task.CompletedTask;

    protected override void CheckAgainstOthers(string name) { }
}
