using Sablefish.Bayes.Reports.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Nsei;

/// <summary>Keeps a run's <c>abc.json</c> and <c>abc.csv</c> true.</summary>
internal sealed class AbcFiles : IRunAdvice
{
    public void Require(Assessment assessment) => AbcJob.Require(assessment);

    public bool Owns(string fileName) => fileName is "abc.json" or "abc.csv";

    public IEnumerable<Table> Tables(FinishedRun run) => AbcSection.Tables(run);

    public (string File, Table Table)? Read(FinishedRun run) =>
        RecordOf(run) is { } advice ? (run.Folder.AbcTable, advice.ToTable()) : null;

    /// <summary>The modes of the cases are reused only from a record that is as it was written.</summary>
    public Task SaveAsync(FinishedRun run, Workers workers)
    {
        RunFolder folder = run.Folder;
        if (!IsListed(run) || folder.IsDamaged(run.Manifest, folder.Abc))
            AtomicFile.Delete(folder.Abc);
        return AbcJob.SaveAsync(run, workers);
    }

    public async Task RestoreAsync(FinishedRun run, Workers workers)
    {
        RunFolder folder = run.Folder;
        if (folder.IsDamaged(run.Manifest, folder.Abc))
        {
            if (!run.Manifest.IsOfThisCode || !folder.HasInputsAsWritten(run.Manifest))
                throw Damage.Of(folder.Abc, Damage.RepeatRun);
            foreach (PublishedFit fit in run.Fits)
                fit.Intact(fit.Folder.Mode);
            await SaveAsync(run, workers);
        }
        else if (RecordOf(run) is { } advice)
        {
            CsvFile.Save(advice.ToTable(), folder.AbcTable);
        }
    }

    /// <summary>The advice as it was written, or null if the run has none. Throws if its record is damaged.</summary>
    public static AbcRecord? RecordOf(FinishedRun run)
    {
        const string Remedy = "Put back a copy, or fit the run again in another folder.";
        RunFolder folder = run.Folder;
        if (run.Manifest.HasChecksums)
        {
            bool damaged = IsListed(run)
                ? folder.IsDamaged(run.Manifest, folder.Abc)
                : File.Exists(folder.Abc);
            return damaged ? throw Damage.Of(folder.Abc, Damage.RepeatRun) : AbcRecord.Of(folder);
        }
        if (!File.Exists(folder.Abc) && !File.Exists(folder.AbcTable))
            return null;
        AbcRecord advice = AbcRecord.Of(folder) ?? throw Damage.Of(folder.Abc, Remedy);
        Agreement.RequireOfUnsealed(folder.Abc, folder.AbcTable, advice.ToTable(), Damage.DeleteTable);
        return advice;
    }

    private static bool IsListed(FinishedRun run) =>
        run.Manifest.Files.ContainsKey(Path.GetFileName(run.Folder.Abc));
}
