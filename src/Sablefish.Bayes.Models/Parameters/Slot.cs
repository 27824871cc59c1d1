using System.Diagnostics.CodeAnalysis;

namespace Sablefish.Bayes.Models;

/// <summary>What a parameter of a curve measures.</summary>
internal enum SlotMeasure
{
    Other,

    /// <summary>An age or a length, whichever the curve is over.</summary>
    Position,

    /// <summary>A difference of two ages or lengths.</summary>
    Width,
}

/// <summary>A parameter that a kind of part needs, as data: its key in a config, and the values that it can take.</summary>
/// <param name="Key">Such as <c>alpha</c>.</param>
/// <param name="Meaning">In a few words, with its unit.</param>
/// <param name="Range">Its bounds.</param>
[Experimental(OwnParts.Experimental)]
public sealed record Slot(string Key, string Meaning, ParameterRange Range)
{
    /// <summary>Null if the config must give one.</summary>
    internal Prior? Default { get; init; }

    internal SlotMeasure Measure { get; init; }

    /// <summary>A value within the range, at and below which the part is undefined.</summary>
    internal double? DefinedAbove { get; init; }

    /// <summary>An age or a length on a curve of selectivity.</summary>
    /// <param name="key">Its key in a config.</param>
    /// <param name="where">Words to follow "age" or "length", such as "at the peak".</param>
    public static Slot Position(string key, string where) =>
        new(key, where, ParameterRange.Positive) { Measure = SlotMeasure.Position };

    /// <summary>A positive number of years or centimetres, whichever a curve of selectivity is over.</summary>
    /// <param name="key">Its key in a config.</param>
    /// <param name="meaning">In a few words, with no unit.</param>
    public static Slot Width(string key, string meaning) =>
        new(key, meaning, ParameterRange.Positive) { Measure = SlotMeasure.Width };

    /// <summary>Its meaning on a curve over an axis, such as length in cm.</summary>
    internal string MeaningOver(string axis, string? unit)
    {
        string meaning = Measure == SlotMeasure.Position ? $"{axis} {Meaning}" : Meaning;
        return Measure == SlotMeasure.Other || unit is null ? meaning : $"{meaning}, {unit}";
    }

    /// <summary>The parameter that fills it for one owner, named like <c>alpha_trap</c>.</summary>
    internal Parameter For(string owner, Prior prior) =>
        new($"{Key}_{owner}", Meaning) { Range = Range, Prior = prior };
}
