namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// Reads one table of a config by its declared keys, and notes every key asked for. What was never asked for is an unknown key, and what was
/// asked for is the resolved config.
/// </summary>
internal sealed partial class ConfigReader(ConfigTable table, string path = "", string name = "")
{
    private readonly HashSet<string> asked = [];
    private readonly Dictionary<string, string> hints = [];
    private readonly Dictionary<string, ConfigReader> tables = [];
    private readonly List<ConfigReader> listed = [];

    /// <summary>The table's own key, such as the name of a fleet or procedure.</summary>
    public string Name => name;

    /// <summary>From the top of the file, such as <c>model.priors</c>.</summary>
    public string Path => path;

    /// <summary>The keys written, in order.</summary>
    public IReadOnlyList<string> Keys => table.Entries.Keys;

    /// <summary>Every key asked for so far, with its value or default.</summary>
    public ConfigTable Resolved { get; private init; } = new(table.Origin);

    public bool Has(string key) => Find(key) is not null;

    public bool Has(Key key) => Has(key.Name);

    /// <summary>Unlike <see cref="Has(Key)"/>, this does not make the key a known one.</summary>
    public bool States(Key key) => table.Entries.ContainsKey(key.Name);

    /// <summary>The keys written that nobody has asked for yet.</summary>
    public IReadOnlyList<string> Unasked => [.. Keys.Where(key => !asked.Contains(key))];

    /// <summary>Whether a key holds a table that has a <c>kind</c>. This does not count as asking for it.</summary>
    public bool HasKind(string key) =>
        table.Entries.GetValueOrDefault(key) is ConfigTable inner && inner.Entries.ContainsKey("kind");

    public bool IsList(Key key) => Find(key.Name) is ConfigList;

    public bool IsText(Key key) => Find(key.Name) is ConfigValue { Value: string };

    /// <summary>An error at the key's line, or at the table's if the key is null or was not written.</summary>
    public InputException Error(string? key, string cause) =>
        OriginOf(key)
            .Error(
                (key is null ? path : PathOf(key)) is { Length: > 0 } subject ? $"{subject}: {cause}" : cause
            );

    public InputException ErrorAt(Key key, string cause) => Error(key.Name, cause);

    public Origin OriginOf(string? key) =>
        key is not null && table.Entries.TryGetValue(key, out var node) ? node.Origin : table.Origin;

    /// <summary>Says what to write in place of a key that users may expect, should one of them write it.</summary>
    public void Hint(string key, string advice) => hints[key] = advice;

    /// <summary>Whether a key comes from the table that this one overrides.</summary>
    public bool Inherits(Key key) => table.Inherited.Contains(key.Name);

    /// <summary>Lets these keys go unread where an override inherited them, since it may have chosen a part that lacks them.</summary>
    public void ExcuseInherited(IEnumerable<string> keys) => asked.UnionWith(keys.Intersect(table.Inherited));

    /// <summary>A table under a name of the user's, such as a fleet's. It is empty if it was not written.</summary>
    public ConfigReader Table(string key) => Child(key, inline: false, null);

    public ConfigReader Table(TableKey key) =>
        Child(key.Name, key.IsInline, key.IsInline ? key.Meaning : null);

    public ConfigReader Table(PriorKey key) => Child(key.Name, inline: true, key.Meaning);

    /// <summary>The tables of a <see cref="TableKey.OfNamed"/>, in the order written.</summary>
    public IReadOnlyList<ConfigReader> NamedTables(TableKey key)
    {
        if (!Has(key))
            return [];
        ConfigReader parent = Table(key);
        Names.Check(parent);
        parent.Resolved.IsOrdered = true;
        return [.. parent.Keys.Select(parent.Table)];
    }

    public IReadOnlyList<ConfigReader> Read(TableListKey key)
    {
        ConfigReader ReaderOf(ConfigNode item) =>
            item is ConfigTable keys
                ? new(keys, PathOf(key.Name), key.Name)
                : throw ErrorAt(key, "each item must be a table, such as { kind = \"...\" }.");
        List<ConfigReader> items = [.. (Items(key.Name) ?? []).Select(ReaderOf)];
        listed.AddRange(items);
        KeepList(key, [.. items.Select(item => item.Resolved)]);
        return items;
    }

    /// <summary>The overrides as they were written. Their keys are checked when they have been merged.</summary>
    public ConfigTable Read(OverridesKey key) =>
        Has(key) ? Record(key.Name, TableAt(key.Name) with { Inline = true }) : new(table.Origin);

    /// <summary>Puts something into the resolved config in place of what was written.</summary>
    public T Record<T>(string key, T node)
        where T : ConfigNode
    {
        asked.Add(key);
        Resolved.Entries[key] = node;
        return node;
    }

    /// <summary>Says that this model makes no use of a key just read, or has it switched off. It is then no part of the model's hash.</summary>
    public void NotUsed(Key key)
    {
        if (Resolved.Entries.TryGetValue(key.Name, out ConfigNode? node))
            Resolved.Entries[key.Name] = node with { IsUsed = false };
    }

    /// <summary>
    /// Says that the default of a key just read follows from other keys. Unless it was written, the resolved config shows it as a
    /// comment, so that it follows them anew in a case that changes them.
    /// </summary>
    public void Implied(Key key)
    {
        if (!States(key) && Resolved.Entries.TryGetValue(key.Name, out ConfigNode? node))
            Withhold(key, $"{TomlWriting.Inline(node)}, unless it is given");
    }

    /// <summary>Takes back the default of a key just read. The resolved config has this remark in its place.</summary>
    public void Withhold(Key key, string remark)
    {
        Resolved.Entries.Remove(key.Name);
        Resolved.Remarks[key.Name] = remark;
    }

    /// <summary>Fails on the first key, here or in a table within, that nobody asked for.</summary>
    public void RejectUnknownKeys()
    {
        foreach (var key in Keys.Where(key => !asked.Contains(key) && !table.OfOtherKind.Contains(key)))
            throw OriginOf(key)
                .Error(
                    $"unknown key {Spelling.Quote(PathOf(key))}. {hints.GetValueOrDefault(key) ?? Spelling.Suggest(key, asked)}"
                );
        foreach (var child in tables.Values.Concat(listed))
            child.RejectUnknownKeys();
    }

    private ConfigReader Child(string key, bool inline, string? description)
    {
        if (tables.TryGetValue(key, out var known))
            return known;

        var inner = TableAt(key);
        if (inline && inner.OfOtherKind.Count > 0)
            inner = new(inner.Origin)
            {
                Entries = new(inner.Entries.ExceptBy(inner.OfOtherKind, entry => entry.Key)),
            };
        var resolved = Record(
            key,
            new ConfigTable(inner.Origin) { Inline = inline, Description = description }
        );
        return tables[key] = new(inner, PathOf(key), key) { Resolved = resolved };
    }

    private ConfigTable TableAt(string key) =>
        Find(key) switch
        {
            null => new(table.Origin),
            ConfigTable inner => inner,
            var other => throw Mismatch(key, other, "a table of keys"),
        };

    private List<ConfigNode>? Items(string key) =>
        Find(key) switch
        {
            null => null,
            ConfigList list => list.Items,
            var other => throw Mismatch(key, other, "a list in square brackets"),
        };

    private ConfigNode? Find(string key)
    {
        asked.Add(key);
        return table.Entries.GetValueOrDefault(key);
    }

    private string PathOf(string key) =>
        path.Length == 0 ? TomlWriting.Key(key) : $"{path}.{TomlWriting.Key(key)}";

    private InputException Mismatch(string key, ConfigNode found, string wanted) =>
        OriginOf(key)
            .Error(
                $"{PathOf(key)} must be {wanted}, not {Spelling.Quote(TomlWriting.Inline(found))[1..^1]}."
            );

    private InputException Missing(string key, string description)
    {
        // Short keys differ from their neighbours by one letter (c1, c2), so only their case can be called a slip.
        var unread = Keys.Where(other =>
            !asked.Contains(other)
            && (key.Length > 3 || other.Equals(key, StringComparison.OrdinalIgnoreCase))
        );
        return Spelling.Nearest(key, unread) is { } slip
            ? OriginOf(slip)
                .Error(
                    $"{PathOf(key)} is required. Is {Spelling.Quote(slip)} meant to be {Spelling.Quote(key)}?"
                )
            : table.Origin.Error(
                $"{PathOf(key)} is required{(description.Length > 0 ? $" ({description})" : "")}."
            );
    }
}
