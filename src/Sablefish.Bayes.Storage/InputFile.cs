using System.Text;

namespace Sablefish.Bayes.Storage;

/// <summary>The bytes of a file, read once, so that what is hashed, fitted and copied into a run folder is the same.</summary>
internal sealed record InputFile(string Name, byte[] Bytes)
{
    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    public static InputFile Read(string path, long maxBytes = Limits.DataFileBytes)
    {
        if (!Config.Confinement.Allows(path))
            throw new InputException(path, null, "this is outside the upload.");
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
        var text = Decode().TrimEnd('\x1a');
        if (text.Contains('\0'))
            throw new InputException(Name, null, "the file is damaged, or is not text.");
        return text.Replace("\uFEFF", "").Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    private string Decode()
    {
        Encoding? wide = Bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (wide is not null && Bytes.Length % 2 != 0)
            throw new InputException(
                Name,
                null,
                "the file ends in the middle of a UTF-16 character: it may have been cut short."
            );
        try
        {
            return (wide ?? StrictUtf8).GetString(Bytes);
        }
        catch (DecoderFallbackException)
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(Bytes);
        }
    }
}
