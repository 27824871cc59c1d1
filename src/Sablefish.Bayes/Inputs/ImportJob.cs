using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Inputs;

/// <summary>Turns another program's files into a config and a data folder.</summary>
internal static class ImportJob
{
    private static readonly Dictionary<string, Func<string, double?, Imported>> Importers = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["admb"] = (source, previousAbc) =>
            previousAbc is null
                ? AdmbImporter.Import(source)
                : throw new InputException("--previous-abc", null, "only the seak format takes it."),
        ["seak"] = SeakImporter.Import,
    };

    public static IReadOnlyCollection<string> Formats => Importers.Keys;

    /// <summary>Returns the paths written, the config's first, and what the user should know of them.</summary>
    public static (IReadOnlyList<string> Paths, IReadOnlyList<string> Warnings) Run(
        string format,
        string source,
        string folder,
        double? previousAbc = null
    )
    {
        if (!Importers.TryGetValue(format, out var import))
            throw new InputException(
                "import",
                null,
                $"unknown format {Spelling.Quote(format)}. {Spelling.Suggest(format, Formats)}"
            );
        var imported = import(source, previousAbc);
        var paths = NewFolder.Write(folder, imported.Files);

        // A value that is out of range is reported now, at its line in the new files, where it can be put right.
        return (paths, [.. imported.Notes, .. AssessmentLoader.Load(new(paths[0])).Warnings]);
    }
}
