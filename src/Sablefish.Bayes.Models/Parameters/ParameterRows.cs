using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>The rows of the report's table of parameters: one for each number, and one for all the free elements of a vector.</summary>
internal static class ParameterRows
{
    public static IEnumerable<ParameterInfo> Of(ParameterSet parameters) =>
        parameters.All.SelectMany(parameter => Of(parameter, parameters.Held));

    private static IEnumerable<ParameterInfo> Of(
        Parameter parameter,
        IReadOnlyDictionary<string, double> held
    )
    {
        if (parameter.Indices is { } indices)
        {
            string[] free = [.. parameter.Columns.Where(column => !held.ContainsKey(column))];
            if (free.Length > 0)
                yield return new(
                    parameter.Column,
                    Invariant($"{parameter.Meaning}, {indices[0]}-{indices[^1]}")
                )
                {
                    Columns = free,
                    Indices = [.. indices.Where(index => !held.ContainsKey(parameter.ColumnOf(index)))],
                    Note = parameter.Note,
                };
            foreach (string column in parameter.Columns.Except(free))
                yield return new(column, parameter.Meaning) { Value = held[column] };
            yield break;
        }

        ParameterInfo info = new(parameter.Name, parameter.Meaning)
        {
            Natural = parameter.Range.ToNatural,
            Note = parameter.Note,
        };
        yield return parameter.Prior is FixedValue known ? info with { Value = known.Value }
        : held.TryGetValue(parameter.Column, out double value)
            ? info with
            {
                Value = parameter.Range.ToNatural(value),
                Note = null,
            }
        : info with { Columns = [parameter.Column], Prior = OnNaturalScale(parameter) };
    }

    /// <summary>A normal prior on a logarithm is a log-normal one, and a flat one there is a Jeffreys prior of no weight.</summary>
    private static Prior? OnNaturalScale(Parameter parameter) =>
        !IsOfLogarithm(parameter) ? parameter.Prior
        : parameter.Prior is NormalPrior normal ? new LogNormalPrior(Math.Exp(normal.Mean), normal.Sd)
        : new JeffreysPrior(0);

    private static bool IsOfLogarithm(Parameter parameter) =>
        parameter.PriorScale == PriorScale.Logarithm
        || (parameter.PriorScale == PriorScale.Unconstrained && parameter.Range == ParameterRange.Positive);
}
