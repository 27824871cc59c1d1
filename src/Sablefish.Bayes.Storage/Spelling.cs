using System.Globalization;

namespace Sablefish.Bayes.Storage;

/// <summary>Helps messages to quote what was written and to suggest what was meant.</summary>
internal static class Spelling
{
    /// <summary>The known word that a slip of the keys would turn into this one, or null.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) =>
        word.Length > Limits.NameLength
            ? null
            : known
                .Select(candidate =>
                    (candidate, distance: Distance(word.ToUpperInvariant(), candidate.ToUpperInvariant()))
                )
                .Where(pair => pair.distance <= Math.Max(1, Math.Max(word.Length, pair.candidate.Length) / 3))
                .OrderBy(pair => pair.distance)
                .Select(pair => pair.candidate)
                .FirstOrDefault();

    /// <summary>A sentence that suggests the nearest known word, or else lists them.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean {Quote(nearest)}?"
        : known.Count == 0 ? "None is expected here."
        : $"Expected one of: {string.Join(", ", known.Take(40))}{(known.Count > 40 ? ", ..." : ".")}";

    /// <summary>Users' text for a message: short, and without characters that would drive a terminal.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Take(Limits.NameLength).Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Limits.NameLength ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The same letters may be composed otherwise, or carry the apostrophe that keeps a spreadsheet from computing them.</summary>
    public static bool Same(string a, string b)
    {
        static string Loose(string text) =>
            UnicodeNames.Decomposed(text.TrimStart('\'').Replace('\u00A0', ' '));
        return Loose(a).Equals(Loose(b), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Runs of years are shown by their ends: 2001, 2012-2014.</summary>
    public static string Years(IEnumerable<int> years) =>
        string.Join(
            ", ",
            years
                .Distinct()
                .Order()
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() > 2 ? $"{run.First()}-{run.Last()}" : string.Join(", ", run))
        );

    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    // Edits of one letter, where swapping two neighbours counts as one.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
