using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>
/// Saved work that can be done again if it is lost: a signature, a format version, the hash of a key that says whose work it
/// is, the contents, and the hash of all those.
/// </summary>
internal static class ChecksummedFile
{
    private const int Format = 1;
    private const int HashSize = SHA256.HashSizeInBytes,
        KeyStart = 12,
        HeaderSize = KeyStart + HashSize;

    private static ReadOnlySpan<byte> Signature => "SABLEFSH"u8;

    public static void Save(string path, string key, ReadOnlySpan<byte> contents)
    {
        byte[] header = [.. Signature, 0, 0, 0, 0, .. SHA256.HashData(Encoding.UTF8.GetBytes(key))];
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(Signature.Length), Format);
        AtomicFile.Write(path, contents, (stream, body) =>
        {
            stream.Write(header);
            stream.Write(body);
            stream.Write(Checksum(header, body));
        });
    }

    /// <summary>Returns null if there is no such file, or, after a message to <paramref name="onDamage"/>, if it is unusable.</summary>
    public static byte[]? TryLoad(string path, string key, Action<string> onDamage)
    {
        if (!File.Exists(path))
            return null;
        using FileStream file = InputStream.OpenShared(path);
        long size = file.Length - HeaderSize - HashSize;
        if (size >= 0 && size <= Array.MaxLength)
        {
            byte[] header = new byte[HeaderSize],
                contents = new byte[size],
                checksum = new byte[HashSize];
            foreach (byte[] part in new[] { header, contents, checksum })
                file.ReadExactly(part);
            if (header.AsSpan().StartsWith(Signature) && checksum.SequenceEqual(Checksum(header, contents)))
            {
                NewerFormat.Refuse(
                    path,
                    Table.Exact(BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(Signature.Length))),
                    Format
                );
                if (header.AsSpan(KeyStart).SequenceEqual(SHA256.HashData(Encoding.UTF8.GetBytes(key))))
                    return contents;
                onDamage(
                    $"{path} was saved for other inputs or by other numerical code, so its work is done again."
                );
                return null;
            }
        }
        onDamage($"{path} is damaged, so its work is done again.");
        return null;
    }

    private static byte[] Checksum(ReadOnlySpan<byte> header, ReadOnlySpan<byte> contents)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        hash.AppendData(contents);
        return hash.GetHashAndReset();
    }
}
