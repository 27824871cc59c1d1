using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>The names of the fleets and indices. ASAP itself reads none, but its editor keeps them in comments that start with #$.</summary>
internal static class AsapNames
{
    private const int Longest = 40;

    /// <param name="sources">The fleets, and then the indices.</param>
    /// <param name="text">The whole file.</param>
    /// <param name="lastLine">That of its last number. Other programs write the names after it, with no mark.</param>
    public static void Give(IReadOnlyList<AsapSource> sources, string text, int lastLine)
    {
        string[] lines = [.. text.Split('\n').Select(line => line.Trim())];
        string[] written = [.. lines.Where(line => line.StartsWith("#$", StringComparison.Ordinal))];
        if (written.Length == 0)
            written = [.. lines.Skip(lastLine).Where(line => line is [not '#', ..])];

        string[] names = [.. written.Select(Plain)];
        bool suit =
            names.Length == sources.Count
            && names.All(name => name.Any(char.IsLetter) && !Tables.InputTable.IsMissing(name))
            && names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length;
        int fleets = sources.Count(source => source is AsapFleet);
        foreach ((int i, AsapSource source) in sources.Index())
        {
            source.Name =
                suit ? names[i]
                : i < fleets ? Invariant($"fleet{i + 1}")
                : Invariant($"index{i + 1 - fleets}");
        }
    }

    private static string Plain(string line) =>
        string.Concat(
                line.TrimStart('#', '$', ' ').Take(Longest).Select(c => char.IsLetterOrDigit(c) ? c : '_')
            )
            .Trim('_');
}
