using System.Globalization;
using System.Text;

namespace Sablefish.Bayes.Storage;

/// <summary>An accented letter may be one character, or two, as macOS writes it. Both spell the same name.</summary>
internal static class UnicodeNames
{
    // string.Normalize changes nothing in a program that runs without ICU, as ours does.
    private static readonly Lazy<Dictionary<char, string>> Parts = new(ReadParts);

    public static string Decomposed(string name) =>
        Ascii.IsValid(name) ? name : string.Concat(name.Select(Decomposed));

    /// <summary>The path as the disk spells it, as far as it exists.</summary>
    public static string OnDisk(string path)
    {
        if (Ascii.IsValid(path) || Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = OnDisk(parent);
        string name = Path.GetFileName(path);
        string listed = folder.Length > 0 ? folder : ".";
        if (Ascii.IsValid(name) || Path.Exists(Path.Combine(folder, name)) || !Directory.Exists(listed))
            return Path.Combine(folder, name);
        EnumerationOptions everything = new() { AttributesToSkip = 0 };
        IEnumerable<string> names = Directory
            .EnumerateFileSystemEntries(listed, "*", everything)
            .Select(entry => Path.GetFileName(entry));
        return Path.Combine(folder, names.FirstOrDefault(each => Decomposed(each) == Decomposed(name), name));
    }

    private static string Decomposed(char letter)
    {
        // Korean syllables are numbered by their 19 first consonants, 21 vowels and 28 endings.
        int syllable = letter - 0xAC00;
        if (syllable is < 0 or >= 19 * 21 * 28)
            return Parts.Value.GetValueOrDefault(letter) ?? letter.ToString();
        string start = $"{(char)(0x1100 + syllable / (21 * 28))}{(char)(0x1161 + syllable / 28 % 21)}";
        return syllable % 28 == 0 ? start : start + (char)(0x11A7 + syllable % 28);
    }

    private static Dictionary<char, string> ReadParts()
    {
        using StreamReader table = new(
            typeof(UnicodeNames).Assembly.GetManifestResourceStream("UnicodeNames.txt")!
        );
        return table
            .ReadToEnd()
            .Split('\n')
            .Where(line => !line.StartsWith('#'))
            .SelectMany(line =>
                line.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            .Select(entry =>
                string.Concat(
                    entry
                        .Split(' ')
                        .Select(code =>
                            (char)int.Parse(code, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                        )
                )
            )
            .ToDictionary(letters => letters[0], letters => letters[1..]);
    }
}
