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
    private readonly Lazy<PerRecruit> perRecruit;
    private RateValues? rates;
    private Equilibrium? msy;

    public Draw(RecordedModel objective)
    {
        this.objective = objective;
        point = new double[objective.Point.Length];
        History history = objective.History;
        outputs = history.Parts.Outputs.All;
        nextNumbers = history.Numbers.Row(history.Frame.Years);
        Var?[] arrays = [.. outputs.Select(output => output.Recorded?.Invoke(objective)[..])];
        replay = new(
            objective,
            [.. arrays.OfType<Var>(), nextNumbers, .. objective.LastRates.Named.Select(each => each.Array)]
        );
        recorded =
        [
            .. arrays.Select(array =>
                array is Var values ? replay.Player.Row(values) : default(Memory<double>?)
            ),
        ];
        perRecruit = new(() => new(history.Parts, objective.LastRates));
    }

    /// <summary>The unconstrained parameters of the draw in hand.</summary>
    public ReadOnlySpan<double> Point => point;

    /// <summary>Of the last year.</summary>
    public RateValues Rates => rates ??= RateValues.Read(replay.Player, objective.LastRates);

    /// <summary>By age and sex, at the start of the year after the last.</summary>
    public ReadOnlySpan<double> NextNumbers => replay.Player.Row(nextNumbers).Span;

    /// <summary>Equilibria under the last year's rates.</summary>
    public PerRecruit PerRecruit
    {
        get
        {
            perRecruit.Value.SetRates(Rates);
            return perRecruit.Value;
        }
    }

    public Equilibrium Msy => msy ??= MsySearch.Of(PerRecruit);

    /// <summary>A row of the status table that comes before the one being derived.</summary>
    public double this[string name] => known[name];

    /// <summary>Something that is made once for this thread, and kept from one draw to the next.</summary>
    public T Tool<T>(Func<RecordedModel, T> make)
        where T : notnull =>
        (T)(tools.TryGetValue(typeof(T), out object? made) ? made : tools[typeof(T)] = make(objective));

    public void Derive(ReadOnlySpan<double> position, Span<double> quantities)
    {
        position.CopyTo(point);
        replay.At(position);
        rates = null;
        msy = null;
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
