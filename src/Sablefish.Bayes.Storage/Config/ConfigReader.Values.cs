using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

internal sealed partial class ConfigReader
{
    public double Read(NumberKey key) => Keep(key, AsNumber(key.Name, Given(key), key.Range, ""));

    public int Read(IntegerKey key) => (int)ReadLong(key);

    public long ReadLong(IntegerKey key) => Keep(key, AsInteger(key.Name, Given(key), key.Min, key.Max, ""));

    public double? Read(NumberOrKey key) =>
        UnlessWord(key, key.Word) is { } node
            ? Keep(key, AsNumber(key.Name, node, key.Range, $" or \"{key.Word}\""))
            : null;

    public int? Read(IntegerOrKey key) =>
        UnlessWord(key, key.Word) is { } node
            ? (int)Keep(key, AsInteger(key.Name, node, key.Min, key.Max, $" or \"{key.Word}\""))
            : null;

    public bool Read(FlagKey key)
    {
        bool isOn = Keep(key, As<bool>(key.Name, Given(key), "true or false"));
        if (!isOn && !key.IsOptional)
            NotUsed(key);
        return isOn;
    }

    public string Read(TextKey key) => Keep(key, AsText(key));

    /// <summary>Null if it was not written.</summary>
    public string? ReadOptional(TextKey key) => Has(key) ? Read(key) : null;

    /// <summary>One of the names that the config or its data give, such as that of a fleet.</summary>
    public string Read(TextKey key, IReadOnlyCollection<string> among) => OneOf(key, among);

    public string Read(WordKey key) => OneOf(key, key.Words);

    public T Read<T>(ChoiceKey<T> key)
        where T : struct, Enum => ChoiceKey<T>.MemberOf(OneOf(key, key.Words));

    public IReadOnlyList<double> Read(NumbersKey key) =>
        List(key, key.Default, item => AsNumber(key.Name, item, key.Range, ""));

    public IReadOnlyList<int> Read(IntegersKey key)
    {
        long[]? usual = key.Default?.Select(value => (long)value).ToArray();
        return
        [
            .. List(key, usual, item => AsInteger(key.Name, item, key.Min, key.Max, ""))
                .Select(value => (int)value),
        ];
    }

    public IReadOnlyList<string> Read(TextsKey key) =>
        List(key, key.Default, item => As<string>(key.Name, item, "a list of text in quotes"));

    public Prior Read(PriorKey key) => PriorKeys.Read(this, key);

    private string AsText(Key key) => As<string>(key.Name, Given(key), "text in quotes");

    private string OneOf(Key key, IReadOnlyCollection<string> words)
    {
        string text = AsText(key);
        string? word = words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return Keep(
            key,
            word
                ?? throw ErrorAt(key, $"{Spelling.Quote(text)} is not known. {Spelling.Suggest(text, words)}")
        );
    }

    private IReadOnlyList<T> List<T>(Key key, IReadOnlyList<T>? usual, Func<ConfigNode, T> read)
        where T : notnull
    {
        IReadOnlyList<T> values = Items(key.Name)?.Select(read).ToList()
            ?? usual
            ?? throw Missing(key.Name, key.Meaning);
        KeepList(key, [.. values.Select(value => new ConfigValue(OriginOf(key.Name), value))]);
        return values;
    }

    private ConfigNode Given(Key key) =>
        Find(key.Name)
        ?? new ConfigValue(table.Origin, key.DefaultValue ?? throw Missing(key.Name, key.Meaning));

    private ConfigNode? UnlessWord(Key key, string word)
    {
        ConfigNode node = Given(key);
        if (
            node is not ConfigValue { Value: string text }
            || !text.Equals(word, StringComparison.OrdinalIgnoreCase)
        )
            return node;
        Keep(key, word);
        return null;
    }

    private T Keep<T>(Key key, T value)
        where T : notnull
    {
        Record(key.Name, new ConfigValue(OriginOf(key.Name), value) { Description = key.Meaning });
        return value;
    }

    // An optional list that is written empty says something: that there are none.
    private void KeepList(Key key, List<ConfigNode> items) =>
        Record(
            key.Name,
            new ConfigList(OriginOf(key.Name), items)
            {
                Description = key.Meaning,
                IsUsed = items.Count > 0 || key.IsOptional,
            }
        );

    private T As<T>(string key, ConfigNode node, string wanted) =>
        node is ConfigValue { Value: T value } ? value : throw Mismatch(key, node, wanted);

    private double AsNumber(string key, ConfigNode node, Interval range, string otherwise)
    {
        var value = node is ConfigValue { Value: long whole }
            ? whole
            : As<double>(key, node, $"a number{otherwise}");
        return range.Contains(value) ? value : throw Mismatch(key, node, range.Describe(value));
    }

    private long AsInteger(string key, ConfigNode node, long min, long max, string otherwise)
    {
        var value =
            node is ConfigValue { Value: double number }
            && double.IsInteger(number)
            && Math.Abs(number) <= Limits.Value
                ? (long)number
                : As<long>(key, node, $"a whole number{otherwise}");
        return value >= min && value <= max ? value : throw Mismatch(key, node, $"from {min} to {max}");
    }
}
