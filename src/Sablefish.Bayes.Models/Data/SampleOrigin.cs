using static System.FormattableString;

namespace Sablefish.Bayes.Models.Data;

/// <summary>Which of the fish that a fleet caught were looked at.</summary>
internal enum CatchPart
{
    All,
    Landed,
    Released,
}

/// <summary>A time of year.</summary>
/// <param name="Fraction">Of the year gone. Null is all through it, as the catch is taken.</param>
internal sealed record Moment(double? Fraction);

/// <summary>Where a sample's fish came from, besides its year, fleet and sex.</summary>
internal sealed record SampleOrigin
{
    public static SampleOrigin Usual { get; } = new();

    /// <summary>As the data give it.</summary>
    public string? Name { get; init; }

    public CatchPart Part { get; init; }

    /// <summary>Null is the fleet's.</summary>
    public Moment? Timing { get; init; }

    /// <summary>The fish are this long or longer. Null is open, as for the next.</summary>
    public double? FromCm { get; init; }

    /// <summary>They are shorter than this.</summary>
    public double? ToCm { get; init; }

    /// <summary>See <see cref="AgeingSdRecord.Key"/>.</summary>
    public string? AgeingKey { get; init; }

    /// <summary>Whether its ages are conditional on length.</summary>
    public bool IsByLength => FromCm is not null || ToCm is not null;

    /// <summary>In words that differ for any two origins. Null for the usual one.</summary>
    public string? Label =>
        Join(
            Part == CatchPart.All ? null : Part.ToString().ToLowerInvariant(),
            !IsByLength ? null
                : FromCm is null ? Invariant($"under {ToCm} cm")
                : ToCm is null ? Invariant($"from {FromCm} cm")
                : Invariant($"{FromCm} to {ToCm} cm"),
            Timing is null ? null
                : Timing.Fraction is double fraction ? Invariant($"timing {fraction:G6}")
                : "all year",
            AgeingKey is null ? null : $"ageing error {AgeingKey}",
            Name is null ? null : $"sample {Name}"
        );

    public double? TimingOr(double? usual) => Timing is null ? usual : Timing.Fraction;

    /// <summary>Null if none of the phrases is given.</summary>
    public static string? Join(params string?[] phrases) =>
        string.Join(", ", phrases.OfType<string>()) is [_, ..] text ? text : null;
}

/// <summary>Readings of one true age are normal, on a scale on which age 3 runs from 3 to 4.</summary>
/// <param name="Key">What samples call this way of reading. Null for the only one.</param>
/// <param name="TrueAge">One of the model's.</param>
/// <param name="Mean">It is the true age plus 0.5 where there is no bias.</param>
/// <param name="Sd">In years.</param>
internal sealed record AgeingSdRecord(string? Key, int TrueAge, double Mean, double Sd);

/// <summary>One value of the releases, of a mean size, or of a mean size at age.</summary>
internal sealed record MeasuredRecord(string Table, int Year, string Fleet, double Value)
{
    public const string Releases = "releases";
    public const string MeanSizes = "mean_sizes";
    public const string SizesAtAge = "sizes_at_age";

    public Sex Sex { get; init; } = Sex.Both;

    public SampleOrigin Origin { get; init; } = SampleOrigin.Usual;

    /// <summary>Whether a size is in kg, and not in cm.</summary>
    public bool IsWeight { get; init; }

    /// <summary>Null for a size at age, which alone has the two that follow.</summary>
    public double? Sd { get; init; }

    /// <summary>The youngest of its class.</summary>
    public int? Age { get; init; }

    public double? SampleSize { get; init; }

    /// <summary>Tells it from the other values of its table, year, fleet and sex.</summary>
    public string? Label =>
        SampleOrigin.Join(
            Table == Releases ? null
                : IsWeight ? "weight"
                : "length",
            Age is null ? null : Invariant($"age {Age}"),
            Origin.Label
        );
}
