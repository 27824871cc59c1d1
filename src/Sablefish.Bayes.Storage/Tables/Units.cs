using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>Holds a unit that a file states, in a row or a column of units, against the one in a column's name.</summary>
internal static partial class Units
{
    private static readonly string[] Pounds = ["lb", "lbs", "pound", "pounds"];
    private static readonly string[] Grams = ["g", "gram", "grams"];
    private static readonly string[] Multiples =
    [
        "kt",
        "kilotonnes",
        "thousand",
        "thousands",
        "million",
        "millions",
        "000",
        "000s",
        "1000",
        "1000s",
    ];

    /// <summary>Why a column cannot be in this unit, or null.</summary>
    public static string? Conflict(string column, string stated)
    {
        (string Right, string[] Wrong) unit = column.Split('_')[^1] switch
        {
            "t" => (
                "tonnes",
                [
                    "kg",
                    "kgs",
                    "kilos",
                    "kilogram",
                    "kilograms",
                    "number",
                    "numbers",
                    "short",
                    .. Pounds,
                    .. Grams,
                    .. Multiples,
                ]
            ),
            "kg" => ("kg", ["t", "tonnes", .. Pounds, .. Grams]),
            "cm" => ("cm", ["mm", "millimetres", "millimeters", "m", "inch", "inches"]),
            "cv" or "log" => ("fractions", ["%", "percent", "pct"]),
            _ => ("", []),
        };
        return Word()
            .Matches(stated)
            .Any(word => unit.Wrong.Contains(word.Value, StringComparer.OrdinalIgnoreCase))
            ? $"the unit is given as {Spelling.Quote(stated)}, but {column} must be in {unit.Right}. Convert the values."
            : null;
    }

    [GeneratedRegex(@"\p{L}+|\d+s?|%")]
    private static partial Regex Word();
}
