using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Inputs;

/// <summary>Turns another program's files into a config and a data folder.</summary>
internal static class ImportJob
{
    private static readonly Dictionary<string, Importer> Importers = JobsByFamily.Importers.ToDictionary(
        importer => importer.Format,
        StringComparer.OrdinalIgnoreCase
    );

    public static IReadOnlyCollection<string> Formats => Importers.Keys;

    /// <summary>Returns the paths written, the config's first, and what the user should know of them.</summary>
    public static (IReadOnlyList<string> Paths, IReadOnlyList<string> Warnings) Run(
        string format,
        string source,
        string folder,
        double? previousAbc = null
    )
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
        return (paths, [.. imported.Notes, .. AssessmentLoader.Load(new(paths[0])).Warnings]);
    }
}
