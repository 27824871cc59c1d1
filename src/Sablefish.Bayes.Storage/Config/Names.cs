using System.Security.Cryptography;
using System.Text;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Rules for the names that users give to models, fleets and procedures.</summary>
internal static class Names
{
    // What a run folder holds beside its models.
    private static readonly string[] TakenFolders =
    [
        "data",
        "simulation",
        "tuning",
        "scenarios",
        "decisions",
        "figures",
        "tables",
        "retro",
        "sensitivity",
        "profile",
        "advice",
    ];

    /// <summary>Checks the keys of a table of named things.</summary>
    public static void Check(ConfigReader parent)
    {
        if (parent.Keys.Count > Limits.Models)
            throw parent.Error(null, $"there are more than the limit of {Limits.Models}.");
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in parent.Keys)
        {
            if (name.Length is 0 or > Limits.NameLength || name != name.Trim() || name.Any(char.IsControl))
                throw parent.Error(
                    name,
                    $"a name has 1 to {Limits.NameLength} printable characters, and no space at either end."
                );
            if (!seen.TryAdd(name, name))
                throw parent.Error(
                    name,
                    $"the name differs from {Spelling.Quote(seen[name])} only by letter case."
                );
        }
    }

    /// <summary>The name itself if it is safe as a folder everywhere, or else its safe characters and a short hash.</summary>
    public static string Folder(string name)
    {
        var safe = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' ? c : '_'));
        safe = safe.StartsWith('-') ? '_' + safe[1..] : safe;
        safe = IsDevice(safe) ? '_' + safe : safe;
        bool taken = TakenFolders.Contains(name.ToLowerInvariant());
        return safe == name && !taken ? name : $"{safe}.{Hash(name)[..8]}";
    }

    /// <summary>Whether Windows takes a file of this name for a device, as it does whatever follows the first dot.</summary>
    public static bool IsDevice(string name) =>
        name.Split('.')[0].TrimEnd().ToLowerInvariant()
            is "con"
                or "prn"
                or "aux"
                or "nul"
                or ['c', 'o', 'm', >= '0' and <= '9']
                or ['l', 'p', 't', >= '0' and <= '9'];

    public static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
