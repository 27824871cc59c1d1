namespace Sablefish.Bayes.Storage;

/// <summary>Opens a file that the user named, so that a failure is reported as bad input.</summary>
internal static class InputStream
{
    /// <summary>On Windows, <see cref="File.OpenRead"/> fails while a spreadsheet has the file open, and blocks its deletion.</summary>
    public static FileStream OpenShared(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 1 << 16
        );

    public static FileStream Open(string path)
    {
        path = UnicodeNames.OnDisk(path);
        if (!File.Exists(path))
            throw new InputException(
                path,
                null,
                Directory.Exists(path) ? "this is a folder, not a file." : "there is no such file."
            );
        try
        {
            return OpenShared(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, $"the file cannot be read: {error.Message}");
        }
    }

    /// <summary>The lines of a text file that another program may have open.</summary>
    public static IEnumerable<string> Lines(string path)
    {
        using var reader = new StreamReader(Open(path));
        while (reader.ReadLine() is { } line)
            yield return line;
    }
}
