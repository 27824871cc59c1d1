using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Inputs;

/// <summary>Turns another program's files into a config and a data folder.</summary>
internal static class ImportJob
{
    private static readonly Dictionary<string, Importer> Importers = JobsByFamily.Importers.ToDictionary(
        importer => importer.Format,
        StringComparer.OrdinalIgnoreCase
    );

    public static IReadOnlyCollection<string> Formats => Importers.Keys;

    public static ImportResult Run(string format, string source, string folder, double? previousAbc = null)
    {
        if (!Importers.TryGetValue(format, out Importer? importer))
            throw new InputException(
                "import",
                null,
                $"unknown format {Spelling.Quote(format)}. {Spelling.Suggest(format, Formats)}"
            );
        Imported imported = importer.Import(source, previousAbc);
        var paths = NewFolder.Write(folder, imported.Files);

        // A value that is out of range is reported now, at its line in the new files, where it can be put right.
        Assessment assessment = AssessmentLoader.Load(new(paths[0]));
        string[] warnings = [.. imported.Notes, .. assessment.Warnings];
        if (imported.Fit is not { } fit)
            return new(paths, warnings, null);

        AtTheirEstimates ours = new(
            fit.Model is null ? assessment.Models[0] : assessment.Model(fit.Model),
            fit
        );
        return new(
            [.. paths, .. NewFolder.Write(folder, [ours.PointFile()])],
            [.. warnings, .. ours.Warnings()],
            ours.Comparison()
        );
    }
}

/// <param name="Paths">Of the files written, the config's first.</param>
/// <param name="Warnings">What the user should know of them.</param>
/// <param name="Comparison">The other program's results beside ours. Null if its files hold none.</param>
internal sealed record ImportResult(
    IReadOnlyList<string> Paths,
    IReadOnlyList<string> Warnings,
    Table? Comparison
);
