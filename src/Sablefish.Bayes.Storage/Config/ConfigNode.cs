using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>Where a setting was written: a file and line, or an option of the command.</summary>
internal readonly record struct Origin(string File, int? Line = null)
{
    public InputException Error(string cause) => new(File, Line, cause);
}

/// <summary>A value, list or table of a config.</summary>
internal abstract record ConfigNode(Origin Origin)
{
    /// <summary>Written as a comment in the resolved config.</summary>
    public string? Description { get; init; }

    /// <summary>False where the model would be the same without it.</summary>
    public bool IsUsed { get; init; } = true;

    public JsonNode? ToJson() =>
        this switch
        {
            ConfigTable table => new JsonObject(
                table.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson()))
            ),
            ConfigList list => new JsonArray([.. list.Items.Select(item => item.ToJson())]),
            ConfigValue { Value: double number } => number,
            ConfigValue { Value: long integer } => integer,
            ConfigValue { Value: bool flag } => flag,
            _ => (string)((ConfigValue)this).Value,
        };
}

/// <summary>A string, long, double or bool.</summary>
internal sealed record ConfigValue(Origin Origin, object Value) : ConfigNode(Origin);

internal sealed record ConfigList(Origin Origin, List<ConfigNode> Items) : ConfigNode(Origin);

/// <summary>Keys in the order written.</summary>
internal sealed record ConfigTable(Origin Origin) : ConfigNode(Origin)
{
    public OrderedDictionary<string, ConfigNode> Entries { get; init; } = [];

    /// <summary>What a resolved config says, in comments, of keys that have no value of their own.</summary>
    public OrderedDictionary<string, string> Remarks { get; init; } = [];

    /// <summary>Keys that were set for another <c>kind</c>, which an override then changed. They may go unread.</summary>
    public IReadOnlyCollection<string> OfOtherKind { get; init; } = [];

    /// <summary>Keys that an override of this table left as they were.</summary>
    public IReadOnlyCollection<string> Inherited { get; init; } = [];

    /// <summary>Whether the order of its keys means something, as that of fleets does.</summary>
    public bool IsOrdered { get; set; }

    /// <summary>Whether it is written on one line.</summary>
    public bool Inline { get; init; }

    /// <summary>The one rule for overrides: tables merge, and everything else replaces.</summary>
    public ConfigTable Merge(ConfigTable overrides)
    {
        var entries = new OrderedDictionary<string, ConfigNode>(Entries);
        foreach (var (key, node) in overrides.Entries)
            entries[key] =
                node is ConfigTable inner && entries.GetValueOrDefault(key) is ConfigTable outer
                    ? outer.Merge(inner)
                    : node;

        var changesKind =
            overrides.Kind is not null
            && !string.Equals(overrides.Kind, Kind, StringComparison.OrdinalIgnoreCase);
        // Either side may itself be a merge, as the rules of a retrospective are.
        var stale = (changesKind ? Entries.Keys : OfOtherKind)
            .Except(overrides.Entries.Keys)
            .Union(overrides.OfOtherKind);
        return new(overrides.Origin)
        {
            Entries = entries,
            OfOtherKind = [.. stale],
            Inherited = [.. Entries.Keys.Except(overrides.Entries.Keys)],
        };
    }

    private string? Kind => (Entries.GetValueOrDefault("kind") as ConfigValue)?.Value as string;
}
