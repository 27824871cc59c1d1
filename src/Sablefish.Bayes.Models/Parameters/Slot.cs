namespace Sablefish.Bayes.Models;

/// <summary>A parameter that a kind of part needs, as data: its key in a config, and the values that it can take.</summary>
/// <param name="Key">Such as <c>alpha</c>.</param>
/// <param name="Meaning">In a few words, with its unit.</param>
/// <param name="Range">Its bounds.</param>
internal sealed record Slot(string Key, string Meaning, ParameterRange Range)
{
    /// <summary>Null if the config must give one.</summary>
    public Prior? Default { get; init; }

    /// <summary>The parameter that fills it for one owner, named like <c>alpha_trap</c>.</summary>
    public Parameter For(string owner, Prior prior) =>
        new($"{Key}_{owner}", Meaning) { Range = Range, Prior = prior };
}
