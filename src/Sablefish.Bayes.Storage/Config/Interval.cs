namespace Sablefish.Bayes.Storage.Config;

/// <summary>The values that a setting may take. It holds its ends unless they are marked open.</summary>
internal readonly record struct Interval(double Min, double Max, bool OpenMin = false, bool OpenMax = false)
{
    public static Interval Any { get; } = new(-Limits.Value, Limits.Value);

    public static Interval Positive { get; } = Above(0);

    public static Interval NonNegative { get; } = new(0, Limits.Value);

    /// <summary>From 0 to 1, both included.</summary>
    public static Interval Unit { get; } = new(0, 1);

    /// <summary>To follow a noun, as in "number in (0, 1]". The general limits are left out.</summary>
    public string Bounds =>
        Max < Limits.Value
            ? $" in {(OpenMin ? '(' : '[')}{Spelling.Number(Min)}, {Spelling.Number(Max)}{(OpenMax ? ')' : ']')}"
        : Min > -Limits.Value ? $" {(OpenMin ? '>' : '≥')} {Spelling.Number(Min)}"
        : "";

    public static Interval Above(double min) => new(min, Limits.Value, OpenMin: true);

    public static Interval Between(double min, double max) => new(min, max, OpenMin: true, OpenMax: true);

    public bool Contains(double value) =>
        (OpenMin ? value > Min : value >= Min) && (OpenMax ? value < Max : value <= Max);

    /// <summary>Words for the interval, which leave out an end that is only the general limit unless the value broke it.</summary>
    public string Describe(double value)
    {
        var lower = $"{(OpenMin ? "above" : "at least")} {Spelling.Number(Min)}";
        return Max >= Limits.Value && value <= Max
            ? lower
            : $"{lower} and {(OpenMax ? "below" : "at most")} {Spelling.Number(Max)}";
    }
}
