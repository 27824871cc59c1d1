namespace Sablefish.Bayes.Models;

/// <summary>Fills a draw's derived quantities in order.</summary>
internal ref struct QuantityWriter(Span<double> quantities)
{
    private Span<double> rest = quantities;

    public void Add(params scoped ReadOnlySpan<double> values)
    {
        values.CopyTo(rest);
        rest = rest[values.Length..];
    }

    /// <summary>Adds 1 or 0 for each margin, as a <see cref="QuantityKind.Probability"/> needs.</summary>
    public void AddWhetherPositive(params scoped ReadOnlySpan<double> margins)
    {
        foreach (double margin in margins)
            Add(WhetherPositive(margin));
    }

    public static double WhetherPositive(double margin) =>
        double.IsNaN(margin) ? double.NaN
        : margin > 0 ? 1
        : 0;
}
