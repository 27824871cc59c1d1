using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reviewing;

/// <summary>The <c>compare</c> job, which reads finished runs and changes nothing in them.</summary>
internal static class CompareJob
{
    private const string TableFile = "compare.csv";

    /// <summary>Compares the named models of each run, or else the one with most weight, and writes the table and the report.</summary>
    /// <remarks>The runs go by their <paramref name="labels"/>, or else by their folders' names.</remarks>
    public static (Comparison Comparison, bool Succeeded) Run(
        IReadOnlyList<string> paths,
        IReadOnlyList<string>? models,
        string folder,
        IReadOnlyList<string>? labels = null
    )
    {
        FinishedRun[] runs = [.. paths.Select(FinishedRun.Open)];
        ReviewedFit[][] chosen =
        [
            .. runs.Select(run => ReviewedFit.AllOf(run))
                .Select(fits =>
                    models is null
                        ? [fits.MaxBy(fit => fit.Fit.Weight)!]
                        : ReviewedFit.Named(fits, models).ToArray()
                ),
        ];
        ReviewedFit.RefuseUnknown(
            [.. runs.SelectMany(run => run.Fits).Select(fit => fit.Name)],
            models ?? []
        );
        if (Array.FindIndex(chosen, fits => fits.Length == 0) is >= 0 and int empty)
            throw new InputException(
                paths[empty],
                null,
                "this run has none of the models that --models names."
            );

        string[] names =
        [
            .. labels
                ?? paths.Select(path =>
                    Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
                ),
        ];
        if (names.Distinct().Count() < names.Length)
            names =
            [
                .. paths.Select(
                    (path, i) => paths.Distinct().Count() < paths.Count ? $"{i + 1}: {path}" : path
                ),
            ];
        (string Name, ReviewedFit Fit)[] steps =
        [
            .. names
                .Zip(chosen)
                .SelectMany(run =>
                    run.Second.Select(fit => (models is null ? run.First : $"{run.First}: {fit.Name}", fit))
                ),
        ];
        if (steps.Length < 2)
            throw new InputException(
                paths[0],
                null,
                "there is nothing to compare. Give two runs, or two of its models with --models."
            );
        if (steps.Select(step => step.Fit.Model.Bound.Family).Distinct().Count() > 1)
            throw new InputException(
                paths[^1],
                null,
                "the runs are of different model families, whose quantities and units differ."
            );

        bool taken =
            File.Exists(folder)
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any());
        if (taken && !File.Exists(Path.Combine(folder, TableFile)))
            throw new InputException(
                folder,
                null,
                "this is not an empty folder, or an earlier comparison. Nothing was changed. Choose another with --out."
            );
        Comparison comparison = new(steps);
        CsvFile.Save(comparison.Tidy(), Path.Combine(folder, TableFile));
        string notices = string.Join(
            ' ',
            runs.Select(run => run.Manifest.Notice).OfType<string>().Distinct()
        );
        (comparison.Page() with { Notice = notices }).Save(new RunFolder(folder).Report);
        return (comparison, steps.All(step => step.Fit.Fit.Record.Succeeded));
    }
}
