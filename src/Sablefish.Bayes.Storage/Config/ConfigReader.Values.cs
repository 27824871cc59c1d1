using System.Text.Json;

namespace Sablefish.Bayes.Storage.Config;

internal sealed partial class ConfigReader
{
    public double Number(string key, double? fallback, Interval range, string description)
    {
        KeyWatch.Notes?.Add(Note(key, $"number{range.Bounds}", fallback, description));
        return Keep(key, AsNumber(key, Given(key, fallback, description), range, ""), description);
    }

    public int Integer(string key, int? fallback, int min, int max, string description) =>
        (int)Long(key, fallback, min, max, description);

    public long Long(string key, long? fallback, long min, long max, string description)
    {
        KeyWatch.Notes?.Add(Note(key, WholeNumber(min, max), fallback, description));
        return Keep(key, AsInteger(key, Given(key, fallback, description), min, max, ""), description);
    }

    /// <summary>A number, or null for a word such as "estimated". A null default is the word.</summary>
    public double? NumberOr(string key, string word, double? fallback, Interval range, string description)
    {
        KeyWatch.Notes?.Add(
            Note(key, $"number{range.Bounds}, or `\"{word}\"`", (object?)fallback ?? word, description)
        );
        return UnlessWord(key, word, fallback, description) is { } node
            ? Keep(key, AsNumber(key, node, range, $" or \"{word}\""), description)
            : null;
    }

    /// <summary>A whole number, or null for a word such as "auto". A null default is the word.</summary>
    public int? IntegerOr(string key, string word, int? fallback, int min, int max, string description)
    {
        KeyWatch.Notes?.Add(
            Note(key, $"{WholeNumber(min, max)}, or `\"{word}\"`", (object?)fallback ?? word, description)
        );
        return UnlessWord(key, word, (long?)fallback, description) is { } node
            ? (int)Keep(key, AsInteger(key, node, min, max, $" or \"{word}\""), description)
            : null;
    }

    public bool Flag(string key, bool? fallback, string description)
    {
        KeyWatch.Notes?.Add(Note(key, "`true`, `false`", fallback, description));
        return Keep(key, As<bool>(key, Given(key, fallback, description), "true or false"), description);
    }

    public string Text(string key, string? fallback, string description)
    {
        KeyWatch.Notes?.Add(Note(key, "text", fallback, description));
        return Keep(key, AsText(key, fallback, description), description);
    }

    /// <summary>Text that is left out of the resolved config when it was not written.</summary>
    public string? OptionalText(string key, string description) =>
        Has(key) ? Text(key, null, description) : null;

    /// <summary>One of some words, in any letter case.</summary>
    public string Word(string key, string? fallback, IReadOnlyCollection<string> words, string description)
    {
        var note = KeyWatch.Notes is null
            ? null
            : Note(key, string.Join(", ", words.Select(word => $"`\"{word}\"`")), fallback, description);
        var chosen = OneOf(key, fallback, words, description);
        KeyWatch.Notes?.Add(note! with { Words = words, Chosen = chosen });
        return chosen;
    }

    /// <summary>One of the names that the config itself gives, such as that of a fleet.</summary>
    public string NameAmong(
        string key,
        string? fallback,
        IReadOnlyCollection<string> names,
        string description
    )
    {
        KeyWatch.Notes?.Add(
            Note(key, "name", null, description) with
            {
                IsOptional = fallback is not null || asked.Contains(key),
            }
        );
        return OneOf(key, fallback, names, description);
    }

    /// <summary>A member of an enumeration, written like <c>random_walk</c>.</summary>
    public T Choice<T>(string key, T? fallback, string description)
        where T : struct, Enum
    {
        var word = Word(key, fallback is { } value ? Words<T>.Of(value) : null, Words<T>.All, description);
        return Enum.GetValues<T>()[Array.IndexOf(Words<T>.All, word)];
    }

    public IReadOnlyList<double> Numbers(
        string key,
        IReadOnlyList<double>? fallback,
        Interval range,
        string description
    )
    {
        KeyWatch.Notes?.Add(Note(key, $"list of numbers{range.Bounds}", fallback, description));
        return List(key, fallback, item => AsNumber(key, item, range, ""), description);
    }

    public IReadOnlyList<string> Texts(string key, IReadOnlyList<string>? fallback, string description)
    {
        KeyWatch.Notes?.Add(Note(key, "list of text", fallback, description));
        return List(key, fallback, item => As<string>(key, item, "a list of text in quotes"), description);
    }

    private static string WholeNumber(long min, long max) =>
        (min, max) is (Limits.EarliestYear, Limits.LatestYear)
            ? "year"
            : $"whole number{new Interval(min, max >= int.MaxValue ? Limits.Value : max).Bounds}";

    private string AsText(string key, string? fallback, string description) =>
        As<string>(key, Given(key, fallback, description), "text in quotes");

    private string OneOf(string key, string? fallback, IReadOnlyCollection<string> words, string description)
    {
        var text = AsText(key, fallback, description);
        var word = words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return Keep(
            key,
            word ?? throw Error(key, $"{Spelling.Quote(text)} is not known. {Spelling.Suggest(text, words)}"),
            description
        );
    }

    private IReadOnlyList<T> List<T>(
        string key,
        IReadOnlyList<T>? fallback,
        Func<ConfigNode, T> read,
        string description
    )
        where T : notnull
    {
        var values = Items(key)?.Select(read).ToList() ?? fallback ?? throw Missing(key, description);
        Record(
            key,
            new ConfigList(OriginOf(key), [.. values.Select(value => new ConfigValue(OriginOf(key), value))])
            {
                Description = description,
            }
        );
        return values;
    }

    private ConfigNode Given(string key, object? fallback, string description) =>
        Find(key) ?? new ConfigValue(table.Origin, fallback ?? throw Missing(key, description));

    private ConfigNode? UnlessWord(string key, string word, object? fallback, string description)
    {
        var node = Given(key, fallback ?? word, description);
        if (
            node is not ConfigValue { Value: string text }
            || !text.Equals(word, StringComparison.OrdinalIgnoreCase)
        )
            return node;
        Keep(key, word, description);
        return null;
    }

    private T Keep<T>(string key, T value, string description)
        where T : notnull
    {
        Record(key, new ConfigValue(OriginOf(key), value) { Description = description });
        return value;
    }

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

    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly string[] All = Array.ConvertAll(
            Enum.GetNames<T>(),
            JsonNamingPolicy.SnakeCaseLower.ConvertName
        );

        public static string Of(T value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
    }
}
