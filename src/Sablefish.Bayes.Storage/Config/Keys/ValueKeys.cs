using System.Text.Json;
using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

// A null default makes a key required, unless its summary says otherwise.

internal sealed record NumberKey(string Name, double? Default, Interval Range, string Meaning)
    : Key(Name, Meaning);

internal sealed record IntegerKey(string Name, long? Default, long Min, long Max, string Meaning)
    : Key(Name, Meaning)
{
    public static IntegerKey Year(string name, string meaning) =>
        new(name, null, Limits.EarliestYear, Limits.LatestYear, meaning);
}

/// <summary>A number, or a word such as "estimated", which is read as null. A null default is the word.</summary>
internal sealed record NumberOrKey(string Name, string Word, double? Default, Interval Range, string Meaning)
    : Key(Name, Meaning);

/// <summary>A whole number, or a word such as "auto", which is read as null. A null default is the word.</summary>
internal sealed record IntegerOrKey(string Name, string Word, int? Default, int Min, int Max, string Meaning)
    : Key(Name, Meaning)
{
    public static IntegerOrKey YearOrAuto(string name, string meaning) =>
        new(name, "auto", null, Limits.EarliestYear, Limits.LatestYear, meaning);
}

internal sealed record FlagKey(string Name, bool? Default, string Meaning) : Key(Name, Meaning);

internal sealed record TextKey(string Name, string? Default, string Meaning) : Key(Name, Meaning)
{
    public static TextKey Optional(string name, string meaning) =>
        new(name, null, meaning) { IsOptional = true };
}

/// <summary>One of some words, in any letter case.</summary>
internal record WordKey(string Name, string? Default, IReadOnlyCollection<string> Words, string Meaning)
    : Key(Name, Meaning);

/// <summary>A member of an enumeration, written like <c>random_walk</c>.</summary>
internal sealed record ChoiceKey<T> : WordKey
    where T : struct, Enum
{
    public ChoiceKey(string name, T? usual, string meaning)
        : base(name, WordOf(usual), [.. Enum.GetValues<T>().Select(member => WordOf(member)!)], meaning) { }

    public static T MemberOf(string word) => Enum.GetValues<T>().First(member => WordOf(member) == word);

    /// <summary>The same key with another default.</summary>
    public ChoiceKey<T> Or(T? usual) => this with { Default = WordOf(usual) };

    private static string? WordOf(T? member) =>
        member is { } value ? JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()) : null;
}

internal sealed record NumbersKey(string Name, IReadOnlyList<double>? Default, Interval Range, string Meaning)
    : Key(Name, Meaning);

internal sealed record IntegersKey(string Name, IReadOnlyList<int>? Default, int Min, int Max, string Meaning)
    : Key(Name, Meaning);

internal sealed record TextsKey(string Name, IReadOnlyList<string>? Default, string Meaning)
    : Key(Name, Meaning);

/// <summary>A prior, such as <c>{ kind = "normal", mean = 0.1, sd = 0.1 }</c>.</summary>
/// <param name="Name">The parameter's.</param>
/// <param name="Default">Supplies what is not written, if it is of the same kind.</param>
/// <param name="Support">The values that the parameter can take.</param>
/// <param name="Meaning">What the parameter is.</param>
internal sealed record PriorKey(string Name, Prior? Default, Interval Support, string Meaning)
    : Key(Name, Meaning)
{
    /// <summary>The keys of its own table.</summary>
    public KeyGroup Form { get; init; } = PriorKeys.Form;
}
