using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests;

/// <summary>Damages stored results, and tells whether they have changed.</summary>
internal static class StoredFile
{
    /// <summary>Changes the first digit that follows each of the texts in turn.</summary>
    public static void ChangeDigit(string path, params string[] after)
    {
        char[] text = File.ReadAllText(path).ToCharArray();
        int at = 0;
        foreach (string mark in after)
        {
            int found = text.AsSpan(at).IndexOf(mark);
            Assert.True(found >= 0, $"{path} has no {mark}");
            at += found + mark.Length;
        }
        at += text.AsSpan(at).IndexOfAnyInRange('0', '9');
        text[at] = text[at] == '9' ? '8' : '9';
        File.WriteAllText(path, new string(text));
    }

    public static void Halve(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, bytes[..(bytes.Length / 2)]);
    }

    public static void FlipByte(string path, int at)
    {
        byte[] bytes = File.ReadAllBytes(path);
        bytes[at] ^= 0xFF;
        File.WriteAllBytes(path, bytes);
    }

    /// <summary>Every file's name and hash.</summary>
    public static string[] Contents(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => $"{Checksums.NameOf(folder, file)} {Provenance.HashOfFile(file)}")
                .Order(StringComparer.Ordinal),
        ];
}
