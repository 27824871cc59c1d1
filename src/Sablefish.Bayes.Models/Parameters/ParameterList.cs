namespace Sablefish.Bayes.Models;

/// <summary>The unconstrained parameters of a model, declared by name in the vector's order. Any of them can be held fixed.</summary>
internal sealed class ParameterList
{
    private readonly Dictionary<string, int> places = [];
    private readonly double[] values;
    private readonly int?[] sources;

    public ParameterList(
        IEnumerable<(string Name, double Start)> declared,
        IReadOnlyDictionary<string, double> held
    )
    {
        (string Name, double Start)[] all = [.. declared];
        foreach ((string name, _) in all)
        {
            if (!places.TryAdd(name, places.Count))
                throw new InvalidModelException($"Two parameters are named '{name}': rename a fleet.");
        }

        if (held.Keys.FirstOrDefault(name => !places.ContainsKey(name)) is string unknown)
            throw new InvalidModelException(
                $"There is no parameter '{unknown}' to fix. `sablefish check` lists the parameters."
            );
        (string Name, double Start)[] free = [.. all.Where(parameter => !held.ContainsKey(parameter.Name))];
        if (free.Length == 0)
            throw new InvalidModelException("Every parameter is fixed, so there is nothing to fit.");
        (Names, Start) = (
            [.. free.Select(parameter => parameter.Name)],
            [.. free.Select(parameter => parameter.Start)]
        );

        int next = 0;
        sources = [.. all.Select(parameter => held.ContainsKey(parameter.Name) ? (int?)null : next++)];
        values = [.. all.Select(parameter => held.GetValueOrDefault(parameter.Name))];
    }

    /// <summary>The parameters that are estimated.</summary>
    public IReadOnlyList<string> Names { get; }

    public double[] Start { get; }

    public bool Declares(string name) => places.ContainsKey(name);

    /// <summary>A vector of the named parameters, estimated or fixed.</summary>
    public Var Read(Var point, params IReadOnlyList<string> names) =>
        Read(point, 1, names.Count, (_, i) => names[i]);

    /// <summary>A matrix of parameters. Where no parameter is named or declared, the element is <paramref name="absent"/>.</summary>
    public Var Read(Var point, int rows, int columns, Func<int, int, string> name, double absent = 0)
    {
        int?[,] estimated = new int?[rows, columns];
        double[,] known = new double[rows, columns];
        bool anyKnown = false;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                (estimated[row, column], known[row, column]) = places.TryGetValue(
                    name(row, column),
                    out int i
                )
                    ? (sources[i], values[i])
                    : (null, absent);
                anyKnown |= known[row, column] != 0;
            }
        }

        Var gathered = point.Arrange(rows, columns, (row, column) => estimated[row, column]);
        return anyKnown ? gathered + known : gathered;
    }
}
