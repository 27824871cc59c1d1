using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Service.Jobs;

/// <summary>The files of an upload, as they lie in its folder.</summary>
internal static class UploadedFiles
{
    /// <summary>Their paths within the folder, in order.</summary>
    public static IReadOnlyList<string> In(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Checksums.NameOf(folder, file))
                .Order(StringComparer.Ordinal),
        ];

    public static void Copy(string from, string to)
    {
        foreach (string name in In(from))
            AtomicFile.WriteBytes(Path.Combine(to, name), File.ReadAllBytes(Path.Combine(from, name)));
    }

    /// <summary>Whether a file, or a folder on its path, is hidden.</summary>
    public static bool IsHidden(string name) => name.Split('/').Any(StrayFiles.IsHidden);

    /// <summary>Where the data lie in an upload that has no config to say so: in the outermost folder that holds any.</summary>
    public static string DataFolderIn(string folder) =>
        In(folder)
            .Where(name => !IsHidden(name) && StrayFiles.MayHoldData(Path.Combine(folder, name), []))
            .OrderBy(name => name.Count('/'))
            .Select(name => Path.GetDirectoryName(Path.Combine(folder, name))!)
            .FirstOrDefault(folder);

    /// <summary>Of their names and contents, or null if there are none.</summary>
    public static string? Hash(string folder) =>
        Directory.Exists(folder) && In(folder) is [_, ..] names
            ? Provenance.Hash(
                names.Select(name => new[] { name, Provenance.HashOfFile(Path.Combine(folder, name)) })
            )
            : null;
}
