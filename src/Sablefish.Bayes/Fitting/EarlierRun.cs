using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Fitting;

/// <summary>Decides whether a run may be made in a folder, given what the folder holds. The caller has its lock.</summary>
internal sealed class EarlierRun(RunFolder folder, RunManifest wanted, IRunObserver observer)
{
    /// <summary>The run that the folder already holds, if it can be carried on. Throws if anything would be overwritten.</summary>
    public RunManifest? Admit()
    {
        if (!File.Exists(folder.Manifest))
        {
            return JobPlace.IsVacant(folder.Root)
                ? null
                : throw Refusal("this folder is not empty, and is not a run");
        }
        if (folder.TryReadManifest() is not { } earlier)
            return AdmitByItsFits();

        if (earlier.Study?.Kind != wanted.Study?.Kind)
            throw Refusal($"this folder holds {Study.Describe(earlier.Study)}");
        if (earlier.IsOfThisCode)
            RequireSameFits(earlier);
        else
            Supersede(earlier);
        return earlier;
    }

    private void RequireSameFits(RunManifest earlier)
    {
        foreach (RunMember old in earlier.Models)
        {
            RunMember? now = wanted.Models.FirstOrDefault(member => member.Name == old.Name);
            // A model that could not be fitted left nothing to lose, and its settings are the ones to change.
            bool leftNothing = earlier.State == RunState.Failed && !File.Exists(folder.Fit(old).Record);
            if (now?.Hash == old.Hash || leftNothing)
                continue;
            string difference = now is null
                ? $"it includes the model {old.Name}"
                : earlier.HowItDiffers(old, now, wanted.DataHash, wanted.Seed);
            throw Refusal($"this folder holds a run of other inputs: {difference}");
        }
    }

    /// <summary>Results of other code stay as they are. Work that never became a result is begun again, and its fits are set aside.</summary>
    private void Supersede(RunManifest earlier)
    {
        string maker = NumericalCode.Other(earlier.ProductVersion);
        if (earlier.State == RunState.Finished)
            throw Refusal(
                $"this folder holds results of {maker}, which may give other numbers. "
                    + "They can still be reported, verified, compared and simulated from, but not added to"
            );
        observer.Warn($"{folder.Root} was begun by {maker}, so every fit is done again.");
        foreach (RunMember old in earlier.Models.Where(old => File.Exists(folder.Fit(old).Record)))
        {
            string root = folder.Fit(old).Root;
            string aside = FormattableString.Invariant(
                $"{root}.superseded-{DateTime.UtcNow:yyyyMMdd-HHmmss-fff}"
            );
            AtomicFile.Patiently(root, () => Directory.Move(root, aside));
            observer.Warn($"The finished fit of {old.Name} is kept in {aside}.");
        }
    }

    /// <summary>A damaged <c>run.json</c> is written afresh if every finished fit in the folder is one that is wanted.</summary>
    private RunManifest? AdmitByItsFits()
    {
        string?[] hashes =
        [
            .. Directory
                .GetDirectories(folder.Root)
                .Select(path => new FitFolder(path).Record)
                .Where(File.Exists)
                .Select(record => JsonFile.TryLoad<FitRecord>(record, FitRecord.NewestFormat)?.Hash),
        ];
        if (hashes.Length == 0 || hashes.Except(wanted.Models.Select(member => member.Hash)).Any())
            throw Refusal("its run.json is damaged, and it holds no fits of these inputs, or others too");
        observer.Warn(Damage.Redone(folder.Manifest, "combining of the fits"));
        return null;
    }

    private InputException Refusal(string cause) =>
        new(
            folder.Root,
            null,
            $"{cause}. Nothing was changed. Choose another folder with --out, or remove this one."
        );
}
