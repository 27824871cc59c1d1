namespace Sablefish.Bayes.Models.States;

/// <summary>A model whose state is not that of an <see cref="AgeStructuredModel"/>, and that sets it out itself.</summary>
internal interface IHasStateTables
{
    IReadOnlyList<StateTable> StateTables();
}

/// <summary>Part of a model's state as a tidy table. Every draw has the same rows, so the keys are made once.</summary>
/// <param name="name">Such as <c>numbers</c>.</param>
/// <param name="objective">Of the model.</param>
internal sealed class StateTable(string name, IRecordedObjective objective)
{
    private readonly List<(string Name, Array Values)> keys = [];
    private readonly List<(string Name, Func<TapePlayer, double[]> Read)> values = [];
    private readonly List<Var> needed = [];

    public string Name => name;

    /// <summary>The columns that are the same in every draw: whole numbers, numbers or text.</summary>
    public IReadOnlyList<(string Name, Array Values)> Keys => keys;

    /// <summary>The names of the other columns.</summary>
    public IEnumerable<string> ValueNames => values.Select(column => column.Name);

    /// <summary>In each draw.</summary>
    public int Rows => keys[0].Values.Length;

    public static IReadOnlyList<StateTable> Of(IStockModel model) =>
        model is AgeStructuredModel ofParts
            ? new AgeStructuredState(ofParts.Objective).Tables()
            : ((IHasStateTables)model).StateTables();

    public StateTable Key<T>(string column, IEnumerable<T> cells)
    {
        keys.Add((column, cells.ToArray()));
        return this;
    }

    /// <summary>The column is these arrays, one after another and row by row.</summary>
    public StateTable Value(string column, params IEnumerable<Var> arrays)
    {
        Var all = Stack(arrays);
        return Value(column, [all], player => player.Read(all));
    }

    /// <summary>A column that is worked out from some arrays.</summary>
    public StateTable Value(string column, IEnumerable<Var> arrays, Func<TapePlayer, double[]> read)
    {
        needed.AddRange(arrays);
        values.Add((column, read));
        return this;
    }

    /// <summary>Makes a function, for one thread, that gives the other columns at a point.</summary>
    public Func<double[], double[][]> CreateReader()
    {
        if (values.Count == 0)
            return _ => [];
        Replay replay = new(objective, needed);
        return point =>
        {
            TapePlayer player = replay.At(point);
            return [.. values.Select(column => column.Read(player))];
        };
    }
}
