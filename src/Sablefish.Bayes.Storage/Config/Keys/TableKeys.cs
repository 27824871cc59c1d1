namespace Sablefish.Bayes.Storage.Config;

/// <summary>A table of keys, which is empty if it was not written.</summary>
internal sealed record TableKey(string Name, IEnumerable<Key> Keys, string Meaning = "") : Key(Name, Meaning)
{
    /// <summary>Whether it is a small table, written on one line, of which nothing carries over when an override changes its <c>kind</c>.</summary>
    public bool IsInline { get; init; }

    /// <summary>Tables that users name, such as <c>[cases.wideM]</c>, each with these keys.</summary>
    public static TableKey OfNamed(string name, IEnumerable<Key> keys, string meaning = "") =>
        new(name, [new TableKey(AnyName, keys)], meaning);
}

/// <summary>A list of tables, each with these keys. It is empty if it was not written.</summary>
internal sealed record TableListKey(string Name, IEnumerable<Key> Keys, string Meaning) : Key(Name, Meaning);

/// <summary>Some keys of the top-level table of the same name, to be merged into it.</summary>
internal sealed record OverridesKey(string Name, string Meaning) : Key(Name, Meaning);

/// <summary>Keys that many tables hold among their own, and that the reference lists once, under this name.</summary>
internal sealed record KeyGroup(string Name, IEnumerable<Key> Keys, string Meaning) : Key(Name, Meaning);
