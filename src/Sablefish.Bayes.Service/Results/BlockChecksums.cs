using System.Security.Cryptography;
using Microsoft.Net.Http.Headers;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Service.Results;

/// <summary>The SHA-256 of a file and of each of its blocks, so that a range can be checked without reading the rest again.</summary>
internal sealed class BlockChecksums
{
    private const int BlockBytes = 1 << 16;

    private readonly List<byte[]> blocks = [];
    private readonly long length;
    private readonly DateTime written;

    public BlockChecksums(string path)
    {
        written = File.GetLastWriteTimeUtc(path);
        using FileStream file = InputStream.OpenShared(path);
        using var whole = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[BlockBytes];
        while (ReadBlock(file, buffer) is { Length: > 0 } block)
        {
            whole.AppendData(block);
            blocks.Add(SHA256.HashData(block));
        }
        length = file.Position;
        Whole = Convert.ToHexStringLower(whole.GetHashAndReset());
    }

    public string Whole { get; }

    /// <summary>Whether the file has the same length and time as when it was read, and the same bytes in the range, if there is one.</summary>
    public bool StillHold(string path, RangeItemHeaderValue? range)
    {
        if (
            new FileInfo(path) is not { Exists: true } now
            || now.Length != length
            || now.LastWriteTimeUtc != written
        )
            return false;
        if (range is null)
            return true;

        // A range with no start is the file's last so many bytes.
        long first = range.From ?? Math.Max(length - range.To!.Value, 0);
        long last = Math.Min(range.From is null ? length : range.To ?? length, length - 1);
        using FileStream file = InputStream.OpenShared(path);
        byte[] buffer = new byte[BlockBytes];
        for (long block = first / BlockBytes; block * BlockBytes <= last; block++)
        {
            file.Position = block * BlockBytes;
            if (!SHA256.HashData(ReadBlock(file, buffer)).SequenceEqual(blocks[(int)block]))
                return false;
        }
        return true;
    }

    private static ReadOnlySpan<byte> ReadBlock(FileStream file, byte[] buffer) =>
        buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
}
