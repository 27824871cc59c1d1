using System.Reflection;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>
/// A key of a config, as data. <see cref="ConfigReader"/> reads by it, and the reference and the JSON Schema are made from it.
/// A default or range that depends on other keys is put in where the key is read: <c>model.Read(A95 with { Range = ... })</c>.
/// </summary>
/// <param name="Name">As it is written. It may be, or end in, <see cref="AnyName"/>.</param>
/// <param name="Meaning">A phrase with the units, for the reference, the resolved config and messages.</param>
internal abstract record Key(string Name, string Meaning)
{
    /// <summary>Stands for every name that users may give, such as a fleet's.</summary>
    public const string AnyName = "NAME";

    /// <summary>Whether it may be left out although it has no default.</summary>
    public bool IsOptional { get; init; }

    /// <summary>What the reference says of a default that depends on other keys or on the data.</summary>
    public string? DefaultNote { get; init; }

    /// <summary>The values of its table's <c>kind</c> that have it. Empty is all of them.</summary>
    public IReadOnlyList<string> Kinds { get; init; } = [];

    /// <summary>What it is when it is left out. Null if it has no default.</summary>
    public object? DefaultValue =>
        this switch
        {
            NumberOrKey { IsOptional: true, Default: null } => null,
            NumberKey key => key.Default,
            IntegerKey key => key.Default,
            NumberOrKey key => (object?)key.Default ?? key.Word,
            IntegerOrKey key => (object?)(long?)key.Default ?? key.Word,
            FlagKey key => key.Default,
            TextKey key => key.Default,
            WordKey key => key.Default,
            NumbersKey key => key.Default,
            IntegersKey key => key.Default,
            TextsKey key => key.Default,
            PriorKey key => key.Default,
            _ => null,
        };

    /// <summary>The keys of one table: the static fields of a class that hold a key, or a list of keys, in the order written.</summary>
    public static IEnumerable<Key> In(Type table)
    {
        const BindingFlags Static = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (FieldInfo field in table.GetFields(Static).OrderBy(field => field.MetadataToken))
        {
            IEnumerable<Key> keys = field.GetValue(null) switch
            {
                Key one => [one],
                IEnumerable<Key> several => several,
                _ => [],
            };
            foreach (Key key in keys)
                yield return key;
        }
    }

    /// <summary>The keys that a table has only when it is of one of these kinds.</summary>
    public static IEnumerable<Key> OfKind(IEnumerable<Key> keys, params string[] kinds) =>
        keys.Select(key => key with { Kinds = kinds });
}
