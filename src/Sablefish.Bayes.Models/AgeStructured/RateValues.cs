namespace Sablefish.Bayes.Models;

/// <summary>The values of a <see cref="YearRates"/> at one point, by name and row by row.</summary>
internal sealed class RateValues(IReadOnlyDictionary<string, double[]> values)
{
    public double R0 => values[nameof(StockScale.R0)][0];

    public double B0 => values[nameof(StockScale.B0)][0];

    public double Steepness => values[nameof(StockScale.Steepness)][0];

    /// <summary>By age and sex.</summary>
    public double[] M => values[nameof(YearRates.M)];

    public double[] this[string name] => values[name];

    /// <summary>From a player that has just computed them.</summary>
    public static RateValues Read(TapePlayer player, YearRates rates) =>
        new(rates.Named.ToDictionary(each => each.Name, each => player.Read(each.Array)));

    /// <summary>One fleet's or fishery's row of an array.</summary>
    public ReadOnlySpan<double> Row(string name, int row) => values[name].AsSpan(row * M.Length, M.Length);

    public ReadOnlySpan<double> Selectivity(int fleet) => Row(nameof(YearRates.Selectivity), fleet);

    public RateValues With(string name, double[] array) =>
        new(new Dictionary<string, double[]>(values) { [name] = array });

    public RateValues WithM(double[] m) =>
        With(nameof(YearRates.M), m)
            .With(nameof(YearRates.NaturalSurvival), [.. m.Select(rate => Math.Exp(-rate))]);

    /// <summary>Sets the inputs of a player that was recorded on <see cref="YearRates.AsInputs"/>.</summary>
    public void CopyTo(TapePlayer player, IEnumerable<(string Name, Var Array)> inputs)
    {
        foreach ((string name, Var input) in inputs)
            player.Set(input, values[name]);
    }
}
