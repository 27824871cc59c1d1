using System.Text;
using System.Text.Unicode;

namespace Sablefish.Bayes.Storage;

/// <summary>The bytes of a file, read once, so that what is hashed, fitted and copied into a run folder is the same.</summary>
internal sealed record InputFile(string Name, byte[] Bytes)
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static InputFile Read(string path, long maxBytes = Limits.DataFileBytes)
    {
        if (!Config.Confinement.Allows(path))
            throw new InputException(path, null, "this is outside the upload.");
        path = UnicodeNames.OnDisk(path);
        if (Directory.Exists(path))
            throw new InputException(path, null, "this is a folder, and a file is needed.");
        try
        {
            // A pipe has no length to check beforehand.
            using FileStream stream = InputStream.OpenShared(path);
            using var copy = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0; )
            {
                if (copy.Length + count > maxBytes || (stream.CanSeek && stream.Length > maxBytes))
                    throw new InputException(
                        path,
                        null,
                        $"the file is larger than the limit of {maxBytes >> 20} MB."
                    );
                copy.Write(buffer, 0, count);
            }
            return new(path, copy.ToArray());
        }
        catch (Exception error)
            when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, null, "there is no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, $"the file cannot be read. {error.Message}");
        }
    }

    /// <summary>The text, from UTF-8, UTF-16, UTF-32 or Windows-1252, with every line ending as a line feed.</summary>
    public string Text()
    {
        // A byte-order mark overrides this. R writes UTF-16 without one.
        Encoding unmarked =
            Bytes is [_, 0, ..] ? Encoding.Unicode
            : Utf8.IsValid(Bytes) ? Encoding.UTF8
            : Windows1252;
        using StreamReader reader = new(
            new MemoryStream(Bytes),
            unmarked,
            detectEncodingFromByteOrderMarks: true
        );
        string text = reader.ReadToEnd().TrimEnd('\x1a');
        if (text.Contains('\0'))
            throw new InputException(Name, null, "the file is damaged, or is not text.");
        return text.Replace("\uFEFF", "").Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
