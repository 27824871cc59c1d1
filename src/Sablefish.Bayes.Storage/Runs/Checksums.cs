namespace Sablefish.Bayes.Storage.Runs;

/// <summary>The SHA-256 of files, by their paths within a folder, as a record keeps them.</summary>
internal static class Checksums
{
    public static IReadOnlyDictionary<string, string> None { get; } = new Dictionary<string, string>();

    /// <summary>Of those of the files that exist.</summary>
    public static IReadOnlyDictionary<string, string> Of(string root, IEnumerable<string> files) =>
        files.Where(File.Exists).Distinct().ToDictionary(file => NameOf(root, file), Provenance.HashOfFile);

    /// <summary>The same on every system.</summary>
    public static string NameOf(string root, string file) =>
        Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Whether a file has a checksum, and is missing or has another now.</summary>
    public static bool ShowDamage(IReadOnlyDictionary<string, string> checksums, string root, string file) =>
        checksums.TryGetValue(NameOf(root, file), out string? written)
        && !(File.Exists(file) && Provenance.HashOfFile(file) == written);
}
