using System.IO.Compression;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>What happens to files: they are cut short, and bytes are lost, changed or added.</summary>
internal static class Damage
{
    private static readonly byte[] Troublesome = [.. "\"',;.\t\n\r -+e%#=[]{}\\09"u8, 0, 0xFF, 0xC3, 0xD8];

    public static byte[] Bytes(byte[] whole, Random random)
    {
        var bytes = whole.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var place = random.Next(bytes.Count);
            switch (random.Next(5))
            {
                case 0:
                    bytes.RemoveRange(place, bytes.Count - place);
                    break;
                case 1:
                    bytes.RemoveRange(place, Math.Min(random.Next(1, 12), bytes.Count - place));
                    break;
                case 2:
                    bytes[place] = (byte)random.Next(256);
                    break;
                default:
                    bytes.InsertRange(
                        place,
                        Enumerable.Repeat(
                            Troublesome[random.Next(Troublesome.Length)],
                            random.Next(4) == 0 ? 30 : 1
                        )
                    );
                    break;
            }
        }
        return [.. bytes];
    }

    /// <summary>Damages one part of a zip file, and leaves the archive sound.</summary>
    public static byte[] Within(byte[] zip, Random random)
    {
        using var stream = new MemoryStream();
        stream.Write(zip);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = archive.Entries[random.Next(archive.Entries.Count)].Open();
            var bytes = new byte[part.Length];
            part.ReadExactly(bytes);
            part.SetLength(0);
            part.Write(Bytes(bytes, random));
        }
        return stream.ToArray();
    }

    /// <summary>Some damage leaves a valid file. Any other must be refused in good time, and with no other exception.</summary>
    public static void ReadsOrIsRefused(Action read)
    {
        var reading = Task.Run(() => Record.Exception(read));
        Assert.True(reading.Wait(TimeSpan.FromMinutes(1)), "The reader hangs.");
        Assert.True(
            reading.Result is null or InputException { File.Length: > 0, Cause.Length: > 0 },
            reading.Result?.ToString()
        );
    }
}
