namespace Sablefish.Bayes.Reports.Figures;

/// <summary>One axis of a panel. An end that is not given follows the data.</summary>
internal sealed record Scale(string Title)
{
    public static Scale Years { get; } = new("Year") { Whole = true };

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Whether ticks stand at whole numbers only.</summary>
    public bool Whole { get; init; }

    public bool Log { get; init; }

    /// <summary>Whether ticks are left out, as for a density.</summary>
    public bool Bare { get; init; }

    /// <summary>The labels of the places 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public static implicit operator Scale(string title) => new(title);

    public static Scale FromZero(string title) => new(title) { Min = 0 };

    public static Scale Density() => new("Density") { Min = 0, Bare = true };

    public static Scale Of(IReadOnlyList<string> categories) =>
        new("")
        {
            Categories = categories,
            Min = -0.6,
            Max = categories.Count - 0.4,
        };

    public object? Cell(double value) => double.IsNaN(value) ? null : (object?)Category(value) ?? value;

    public string? Category(double place) =>
        double.IsFinite(place) ? Categories?.ElementAtOrDefault((int)Math.Round(place)) : null;

    /// <summary>Whether an axis has a place for a value.</summary>
    public static bool Shows(double value, bool isLog) => Math.Abs(value) < 1e100 && (!isLog || value > 0);

    /// <summary>Ends that hold the values with a little room, and are apart even if the values are all the same.</summary>
    public (double Min, double Max) Range(IEnumerable<double[]?> values)
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        foreach (double[]? each in values)
        {
            foreach (double value in each ?? [])
                if (Shows(value, Log))
                    (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }
        if (low > high)
            (low, high) = (1, 1);
        double To(double value) => Log ? Math.Log(value) : value;
        double From(double value) => Log ? Math.Exp(value) : value;
        (low, high) = (To(Min ?? low), To(Max ?? high));
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double room =
            high - low > 1e-9 * size ? 0.04 * (high - low)
            : Whole || Log || size == 0 ? 1
            : 0.1 * size;
        double min = Min ?? From(Math.Min(low, high) - room),
            max = Max ?? From(Math.Max(low, high) + room);
        return (min, max > min ? max : From(To(min) + room));
    }
}
