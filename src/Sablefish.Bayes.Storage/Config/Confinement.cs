namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// Keeps a config that someone uploaded to the files that came with it. It holds for all that is read in its scope, so a key
/// that forgets to ask is still stopped, by <see cref="InputFile.Read"/>.
/// </summary>
internal static class Confinement
{
    private static readonly AsyncLocal<string?> Upload = new();

    public static bool IsInForce => Upload.Value is not null;

    /// <summary>The folder must hold no links.</summary>
    public static T Within<T>(string folder, Func<T> read)
    {
        string? outer = Upload.Value;
        Upload.Value =
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
        try
        {
            return read();
        }
        finally
        {
            Upload.Value = outer;
        }
    }

    public static bool Allows(string path) =>
        Upload.Value is not { } folder
        || (
            !path.Contains('\0', StringComparison.Ordinal)
            && (Path.GetFullPath(path) + Path.DirectorySeparatorChar).StartsWith(
                folder,
                StringComparison.Ordinal
            )
        );

    /// <summary>The path that a key names, taken from the config's folder. A refusal does not tell whether the path exists.</summary>
    public static string Resolve(ConfigReader table, string key, string configFile, string written)
    {
        string path = Path.Combine(Path.GetDirectoryName(configFile) ?? "", written.Replace('\\', '/'));
        return Allows(path)
            ? UnicodeNames.OnDisk(path)
            : throw table.Error(
                key,
                $"{Spelling.Quote(written)} is outside the upload. Name only files that come with the config."
            );
    }

    /// <summary>To be called by every key that names a program.</summary>
    public static void RefuseProgram(ConfigReader table, string key)
    {
        if (IsInForce)
            throw table.Error(
                key,
                "an uploaded config cannot start a program. Use the sablefish command for this."
            );
    }
}
