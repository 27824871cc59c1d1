namespace Sablefish.Bayes.Models;

/// <summary>Works out a model's outputs at one point after another, for one thread. A derived output reads the draw in hand from it.</summary>
internal sealed class Draw
{
    private readonly RecordedModel objective;
    private readonly IReadOnlyList<Output> outputs;
    private readonly Replay replay;
    private readonly Memory<double>?[] recorded;
    private readonly Var nextNumbers;
    private readonly double[] point;
    private readonly Dictionary<string, double> known = [];
    private readonly Dictionary<Type, object> tools = [];
    private readonly RecordedConditions recordedReference;
    private readonly Lazy<ReferenceEquilibria> equilibria;
    private readonly Dictionary<string, Equilibrium> found = [];
    private Conditions? reference;

    public Draw(RecordedModel objective)
    {
        this.objective = objective;
        point = new double[objective.Point.Length];
        History history = objective.History;
        outputs = history.Parts.Outputs.All;
        nextNumbers = history.Numbers.Row(history.Frame.Years);
        recordedReference = RecordedConditions.OfReference(objective);
        Var?[] arrays = [.. outputs.Select(output => output.Recorded?.Invoke(objective)[..])];
        replay = new(objective, [.. arrays.OfType<Var>(), nextNumbers, .. recordedReference.Arrays]);
        recorded =
        [
            .. arrays.Select(array =>
                array is Var values ? replay.Player.Row(values) : default(Memory<double>?)
            ),
        ];
        equilibria = new(() => new(history.Parts, objective.LastRates));
    }

    /// <summary>The unconstrained parameters of the draw in hand.</summary>
    public ReadOnlySpan<double> Point => point;

    /// <summary>Those of the reference points.</summary>
    public Conditions Reference => reference ??= recordedReference.Read(replay.Player);

    /// <summary>By age and sex, at the start of the year after the last.</summary>
    public ReadOnlySpan<double> NextNumbers => replay.Player.Row(nextNumbers).Span;

    public Equilibrium Msy => Equilibrium(nameof(Msy), (all, conditions) => all.Msy(conditions));

    /// <summary>A row of the status table that comes before the one being derived.</summary>
    public double this[string name] => known[name];

    /// <summary>A reference point, which is searched for once in a draw however many outputs name it.</summary>
    public Equilibrium Equilibrium(string name, Func<ReferenceEquilibria, Conditions, Equilibrium> find) =>
        found.TryGetValue(name, out Equilibrium? earlier)
            ? earlier
            : found[name] = find(equilibria.Value, Reference);

    /// <summary>Something that is made once for this thread, and kept from one draw to the next.</summary>
    public T Tool<T>(Func<RecordedModel, T> make)
        where T : notnull =>
        (T)(tools.TryGetValue(typeof(T), out object? made) ? made : tools[typeof(T)] = make(objective));

    public void Derive(ReadOnlySpan<double> position, Span<double> quantities)
    {
        position.CopyTo(point);
        replay.At(position);
        reference = null;
        found.Clear();
        QuantityWriter writer = new(quantities);
        for (int i = 0; i < outputs.Count; i++)
        {
            if (outputs[i].Quantities is [{ Kind: not QuantityKind.Series } one])
                writer.Add(known[one.Name] = recorded[i]?.Span[0] ?? outputs[i].Derived!(this));
            else
                writer.Add(recorded[i]!.Value.Span);
        }
    }
}
