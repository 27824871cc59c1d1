namespace Sablefish.Bayes.Storage.Config;

/// <summary>The hash of what a resolved table means. How it was spelt, and what the model makes no use of, do not count.</summary>
internal static class ConfigHash
{
    /// <summary>Raise it when the same meaning comes to have another hash, so that none of one version can equal one of another.</summary>
    private const int Version = 2;

    public static string Of(ConfigNode resolved) =>
        Names.Hash($"{Version}\n{TomlWriting.Inline(Meaning(resolved))}");

    private static ConfigNode Meaning(ConfigNode node) =>
        node switch
        {
            ConfigTable table => MeaningOfTable(table),
            ConfigList list => list with { Items = [.. list.Items.Select(Meaning)] },
            _ => node,
        };

    private static ConfigTable MeaningOfTable(ConfigTable table)
    {
        IEnumerable<string> keys = table.IsOrdered
            ? table.Entries.Keys
            : table.Entries.Keys.Order(StringComparer.Ordinal);
        ConfigTable meaning = new(table.Origin);
        foreach (string key in keys.Where(key => table.Entries[key].IsUsed))
        {
            // An empty table says nothing, unless it is a fleet or the like, which is there by its name alone.
            ConfigNode value = Meaning(table.Entries[key]);
            if (table.IsOrdered || value is not ConfigTable { Entries.Count: 0 })
                meaning.Entries[key] = value;
        }
        return meaning;
    }
}
