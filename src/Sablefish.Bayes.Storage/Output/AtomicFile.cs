using System.Text;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Writes files that appear whole or not at all: to a temporary name, flushed to the disk, then renamed.</summary>
internal static class AtomicFile
{
    private const string Unfinished = ".partial";

    private static readonly string AnyId = new('?', 32);

    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Leaves the file alone if it already holds these bytes.</summary>
    public static void WriteBytes(string path, byte[] bytes)
    {
        if (!Holds(path, bytes))
            Write(path, stream => stream.Write(bytes));
    }

    public static void Write(string path, Action<Stream> write) =>
        Write(path, [], (stream, _) => write(stream));

    /// <summary>Hands <paramref name="bytes"/> on to <paramref name="write"/>, which could not capture them.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes, Action<Stream, ReadOnlySpan<byte>> write)
    {
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        string temporary = Path.Combine(folder, $"{Prefix(path)}{Guid.NewGuid():N}{Unfinished}");
        try
        {
            using (
                var stream = new FileStream(
                    temporary,
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    bufferSize: 1 << 16
                )
            )
            {
                write(stream, bytes);
                stream.Flush(flushToDisk: true);
            }
            Patiently(path, () => File.Move(temporary, path, overwrite: true));
        }
        catch (IOException error) when (FileErrors.IsDiskFull(error))
        {
            throw new IOException(
                $"{path} cannot be written: the disk is full. Make room, and repeat the command to carry on.",
                error
            );
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Deletes a result that is out of date, if it is there.</summary>
    public static void Delete(string path) => Patiently(path, () => File.Delete(path));

    /// <summary>Removes what a killed process left of its attempts at a file. The caller must be its only writer.</summary>
    public static void RemoveLeftovers(string path)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!);
        if (!folder.Exists)
            return;
        foreach (FileInfo file in folder.GetFiles($"{Prefix(path)}{AnyId}{Unfinished}"))
            file.Delete();
    }

    /// <summary>The same, for every file in these subfolders of <paramref name="root"/>.</summary>
    public static void RemoveLeftoversUnder(string root, params string[] subfolders)
    {
        foreach (
            DirectoryInfo folder in subfolders
                .Select(name => new DirectoryInfo(Path.Combine(root, name)))
                .Where(folder => folder.Exists)
        )
        foreach (FileInfo file in folder.GetFiles($".*.{AnyId}{Unfinished}", SearchOption.AllDirectories))
            file.Delete();
    }

    /// <summary>
    /// Windows will not replace or delete a file that is open. A virus scanner or a reader lets go in a moment, and a spreadsheet
    /// does not.
    /// </summary>
    public static void Patiently(string path, Action change, int attempts = 30)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (FileErrors.MayBeInUse(error))
            {
                string message =
                    $"{path} is read-only, or open in another program. Close it, and repeat the command to carry on.";
                if (attempt == attempts)
                    throw new IOException(message, error);
                Thread.Sleep(100);
            }
        }
    }

    public static bool Holds(string path, byte[] bytes)
    {
        if (!File.Exists(path) || new FileInfo(path).Length != bytes.Length)
            return false;
        using FileStream file = InputStream.OpenShared(path);
        byte[] held = new byte[bytes.Length];
        return file.ReadAtLeast(held, held.Length, throwOnEndOfStream: false) == held.Length
            && held.SequenceEqual(bytes);
    }

    private static string Prefix(string path) => $".{Path.GetFileName(path)}.";
}
