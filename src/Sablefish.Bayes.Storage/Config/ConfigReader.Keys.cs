using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

internal sealed partial class ConfigReader
{
    /// <summary>From the top of the file, such as <c>model.priors</c>.</summary>
    public string Path => path;

    public bool Has(Key key) => Has(key.Name);

    public bool IsList(Key key) => IsList(key.Name);

    /// <summary>Unlike <see cref="Has(Key)"/>, this does not make the key a known one.</summary>
    public bool States(Key key) => table.Entries.ContainsKey(key.Name);

    public double Read(NumberKey key) => Number(key.Name, key.Default, key.Range, key.Meaning);

    public int Read(IntegerKey key) => (int)ReadLong(key);

    public long ReadLong(IntegerKey key) => Long(key.Name, key.Default, key.Min, key.Max, key.Meaning);

    public double? Read(NumberOrKey key) => NumberOr(key.Name, key.Word, key.Default, key.Range, key.Meaning);

    public int? Read(IntegerOrKey key) =>
        IntegerOr(key.Name, key.Word, key.Default, key.Min, key.Max, key.Meaning);

    public bool Read(FlagKey key) => Flag(key.Name, key.Default, key.Meaning);

    public string Read(TextKey key) => Text(key.Name, key.Default, key.Meaning);

    /// <summary>Null if it was not written.</summary>
    public string? ReadOptional(TextKey key) => Has(key) ? Read(key) : null;

    /// <summary>One of the names that the config or its data give, such as that of a fleet.</summary>
    public string Read(TextKey key, IReadOnlyCollection<string> among) =>
        NameAmong(key.Name, key.Default, among, key.Meaning);

    public string Read(WordKey key) => Word(key.Name, key.Default, key.Words, key.Meaning);

    public T Read<T>(ChoiceKey<T> key)
        where T : struct, Enum => ChoiceKey<T>.MemberOf(Read((WordKey)key));

    public IReadOnlyList<double> Read(NumbersKey key) =>
        Numbers(key.Name, key.Default, key.Range, key.Meaning);

    public IReadOnlyList<int> Read(IntegersKey key)
    {
        KeyWatch.Notes?.Add(Note(key.Name, "list of whole numbers", key.Default, key.Meaning));
        IReadOnlyList<long>? usual = key.Default?.Select(value => (long)value).ToList();
        return
        [
            .. List(key.Name, usual, item => AsInteger(key.Name, item, key.Min, key.Max, ""), key.Meaning)
                .Select(value => (int)value),
        ];
    }

    public IReadOnlyList<string> Read(TextsKey key) => Texts(key.Name, key.Default, key.Meaning);

    public Prior Read(PriorKey key) => this.Prior(key.Name, key.Default, key.Support, key.Meaning);

    public ConfigReader Table(TableKey key) =>
        key.IsInline ? KindTable(key.Name, key.Meaning) : Table(key.Name);

    /// <summary>The tables of a <see cref="TableKey.OfNamed"/>, in the order written.</summary>
    public IReadOnlyList<ConfigReader> NamedTables(TableKey key) => NamedTables(key.Name);

    public IReadOnlyList<ConfigReader> Read(TableListKey key) => TableList(key.Name, key.Meaning);

    public ConfigTable Read(OverridesKey key) => Overrides(key.Name, key.Meaning);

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
        if (!States(key) && Resolved.Entries.Remove(key.Name, out ConfigNode? node))
            Resolved.Remarks[key.Name] = $"{TomlWriting.Inline(node)}, which follows from other keys";
    }

    /// <summary>Takes back the default of a key just read, which is not this stock's. The resolved config says why it has no value.</summary>
    public void Withhold(Key key, string why)
    {
        Resolved.Entries.Remove(key.Name);
        Resolved.Remarks[key.Name] = why;
    }
}
