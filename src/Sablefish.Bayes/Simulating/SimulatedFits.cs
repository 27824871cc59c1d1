using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulating;

/// <summary>The fits of a folder that a simulation starts from: a run's models, or the cases of a sensitivity study.</summary>
/// <param name="Fits">In a study the reference comes first, and has all the weight.</param>
/// <param name="Notes">What a reader must know of the fits.</param>
internal sealed record SimulatedFits(IReadOnlyList<PublishedFit> Fits, IReadOnlyList<string> Notes)
{
    public static FinishedRun Open(string path) =>
        new RunFolder(path).ReadManifest().Study?.Kind == StudyKind.Sensitivity
            ? FinishedRun.OpenRunOrStudy(path)
            : FinishedRun.Open(path);

    public static SimulatedFits Of(FinishedRun run)
    {
        if (run.Manifest.Study is null)
            return new(run.Fits, [.. Collapse.Caveats(run.Fits)]);
        IReadOnlyList<ReviewedFit> cases = ReviewedFit.AllOf(run);
        ReviewedFit reference = cases[0];
        if (reference.Fit.Record.Failure is { } failure)
            throw new InputException(
                run.Folder.Root,
                null,
                $"the reference model, {Spelling.Quote(reference.Name)}, was not fitted: {failure}"
            );

        List<PublishedFit> fits = [reference.Fit with { Member = reference.Fit.Member with { Weight = 1 } }];
        List<string> notes = [.. Collapse.Caveats(fits)];
        foreach (ReviewedFit each in cases.Skip(1))
        {
            string? obstacle =
                each.Fit.Record.Failure is not null ? "it could not be fitted"
                : each.LastYear != reference.LastYear
                    ? Invariant($"its data end in {each.LastYear}, not {reference.LastYear}")
                : null;
            if (obstacle is null)
                fits.Add(each.Fit);
            if (obstacle is not null)
                notes.Add($"LEFT OUT: {each.Name}: {obstacle}.");
            else if (Credibility.Doubt(each, reference) is { } doubt)
                notes.Add($"NOT CREDIBLE: {each.Name}: {doubt}");
        }
        return new(fits, notes);
    }
}
