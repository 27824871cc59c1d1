namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// Reads one table of a config, and notes every key asked for. What was never asked for is an unknown key, and what was
/// asked for is the resolved config. A null default makes a key required.
/// </summary>
internal sealed partial class ConfigReader(ConfigTable table, string path = "", string name = "")
{
    private readonly HashSet<string> asked = [];
    private readonly Dictionary<string, string> hints = [];
    private readonly Dictionary<string, ConfigReader> tables = [];
    private readonly List<ConfigReader> listed = [];

    /// <summary>The table's own key, such as the name of a fleet or procedure.</summary>
    public string Name => name;

    /// <summary>The keys written, in order.</summary>
    public IReadOnlyList<string> Keys => table.Entries.Keys;

    /// <summary>Every key asked for so far, with its value or default.</summary>
    public ConfigTable Resolved { get; private init; } = new(table.Origin);

    public bool Has(string key) => Find(key) is not null;

    /// <summary>The keys written that nobody has asked for yet.</summary>
    public IReadOnlyList<string> Unasked => [.. Keys.Where(key => !asked.Contains(key))];

    /// <summary>Whether a key holds a table that has a <c>kind</c>. This does not count as asking for it.</summary>
    public bool HasKind(string key) =>
        table.Entries.GetValueOrDefault(key) is ConfigTable inner && inner.Entries.ContainsKey("kind");

    public bool IsList(string key) => Find(key) is ConfigList;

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

    /// <summary>A table within this one, which is empty if it was not written.</summary>
    public ConfigReader Table(string key) => Child(key, inline: false, null);

    /// <summary>A small table whose keys all depend on its <c>kind</c>, so that none carries over from another kind.</summary>
    public ConfigReader KindTable(string key, string description) => Child(key, inline: true, description);

    /// <summary>Tables that users name, such as <c>[cases.wideM]</c>, in the order written.</summary>
    public IReadOnlyList<ConfigReader> NamedTables(string key)
    {
        if (!Has(key))
            return [];
        var parent = Table(key);
        Names.Check(parent);
        parent.Resolved.IsOrdered = true;
        return [.. parent.Keys.Select(parent.Table)];
    }

    /// <summary>A list of tables, which is empty if it was not written.</summary>
    public IReadOnlyList<ConfigReader> TableList(string key, string description = "")
    {
        KeyWatch.Notes?.Add(Note(key, KeyNote.OfTables, null, description));
        List<ConfigReader> items =
        [
            .. (Items(key) ?? []).Select(item => new ConfigReader(
                item as ConfigTable
                    ?? throw Error(key, "each item must be a table, such as { kind = \"...\" }."),
                PathOf(key),
                key
            )),
        ];
        listed.AddRange(items);
        Resolved.Entries[key] = new ConfigList(OriginOf(key), [.. items.Select(item => item.Resolved)]);
        return items;
    }

    /// <summary>A table of overrides as it was written. Its keys are checked when it has been merged.</summary>
    public ConfigTable Overrides(string key, string description = "")
    {
        KeyWatch.Notes?.Add(Note(key, KeyNote.OfTable, null, description));
        return Find(key) is null ? new(table.Origin) : Record(key, TableAt(key) with { Inline = true });
    }

    /// <summary>For <see cref="KeyWatch"/>, before the key is read. One that was first looked for is optional.</summary>
    public KeyNote Note(string key, string? takes, object? fallback, string description) =>
        new(path, key, takes, fallback, description)
        {
            IsOptional = asked.Contains(key),
            Kind = (Resolved.Entries.GetValueOrDefault("kind") as ConfigValue)?.Value as string,
        };

    /// <summary>Puts something into the resolved config in place of what was written.</summary>
    public T Record<T>(string key, T node)
        where T : ConfigNode
    {
        asked.Add(key);
        Resolved.Entries[key] = node;
        return node;
    }

    /// <summary>Keeps an option that is off out of the resolved config, so that it is no part of a hash and older runs still open.</summary>
    public void OmitIf(bool isOff, params IEnumerable<string> keys)
    {
        foreach (var key in keys.Where(_ => isOff))
            Resolved.Entries.Remove(key);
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
        KeyWatch.Notes?.Add(Note(key, KeyNote.OfTable, null, description ?? ""));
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
        KeyWatch.Notes?.Add(Note(key, null, null, ""));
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
