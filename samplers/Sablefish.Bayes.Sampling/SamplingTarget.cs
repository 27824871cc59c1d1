namespace Sablefish.Bayes.Sampling;

/// <summary>Computes what is reported beside the parameters of one draw.</summary>
internal delegate void DeriveQuantities(ReadOnlySpan<double> position, Span<double> quantities);

/// <summary>A posterior to fit.</summary>
/// <param name="Name">Gives the fit random streams of its own.</param>
/// <param name="CreateDensity">Makes an instance for one thread.</param>
/// <param name="Start">Where the search for the mode begins.</param>
/// <param name="ParameterNames">One for each element of the position.</param>
internal sealed record SamplingTarget(
    string Name,
    Func<ILogDensity> CreateDensity,
    double[] Start,
    IReadOnlyList<string> ParameterNames
)
{
    /// <summary>Among <see cref="FirstStages"/>, a climb in which everything moves from the start.</summary>
    public static readonly string[] FreeClimb = [];

    /// <summary>Derived columns, which follow the parameters in the draws and count in the verdict.</summary>
    public IReadOnlyList<string> QuantityNames { get; init; } = [];

    /// <summary>Makes an instance for one thread.</summary>
    public Func<DeriveQuantities> CreateDerivation { get; init; } = () => (_, _) => { };

    /// <summary>Parameters that sample better on a bent scale. The draws and the mode are of the parameters themselves.</summary>
    public IReadOnlyList<Ridges.Softplus> Bends { get; init; } = [];

    /// <summary>Given the mode, makes coordinates that sample better than the parameters, with bends of their own.</summary>
    public Func<double[], SamplingCoordinates>? Coordinates { get; init; }

    /// <summary>
    /// For a sound posterior that may have no mode, as when a variance collapses with its deviations: makes a similar target of
    /// the same parameters, at whose mode the chains then start.
    /// </summary>
    public Func<SamplingTarget>? StandIn { get; init; }

    /// <summary>The same for a posterior whose mode, even if it has one, is no place for chains to start. It is always used.</summary>
    public Func<SamplingTarget>? Guide { get; init; }

    /// <summary>
    /// For the search alone: the density, carried on smoothly past bounds at which it ends. The caller must refuse a mode beyond them.
    /// </summary>
    public Func<ILogDensity>? CreateSearchDensity { get; init; }

    /// <summary>
    /// The search climbs from the start once for each of these sets of parameters. It moves them first, with the rest held: while they
    /// are far out, their gains would hide a step that takes another parameter to a worse mode.
    /// </summary>
    public IReadOnlyList<string[]> FirstStages { get; init; } = [FreeClimb];

    /// <summary>Given a mode, makes starts from which a search may reach a higher one.</summary>
    public Func<double[], IEnumerable<double[]>> Rivals { get; init; } = _ => [];

    /// <summary>Whether the search for the mode ends at the first optimum that it reaches, to show where its start leads.</summary>
    public bool SingleClimb { get; init; }

    /// <summary>Tried in turn if the density is not finite at the start.</summary>
    public IEnumerable<double[]> SaferStarts { get; init; } = [];

    /// <summary>Whether the start is only a guess, so that points scattered about it are tried if the safer ones fail too.</summary>
    public bool StartIsGuessed { get; init; }

    /// <summary>Whether a chain that started at a point might never leave its neighbourhood. Such a start is drawn again.</summary>
    public Func<double[], bool>? IsTrap { get; init; }

    /// <summary>Whether the density falls away too steeply in places for a step that suits the rest. NUTS then splits such steps.</summary>
    public bool HasWalls { get; init; }

    /// <summary>Names the terms of the density that are not finite at a point.</summary>
    public Func<double[], IEnumerable<string>> UndefinedTerms { get; init; } = _ => [];

    /// <summary>Every derived quantity at one point, by name.</summary>
    public Dictionary<string, double> QuantitiesAt(double[] point)
    {
        double[] values = new double[QuantityNames.Count];
        CreateDerivation()(point, values);
        return QuantityNames.Zip(values).ToDictionary();
    }

    /// <summary>The end of a sentence that says the density is not finite.</summary>
    public string ExplainUndefined(double[] point) =>
        UndefinedTerms(point).ToArray() is [_, ..] terms
            ? $", because of {string.Join(", ", terms.Take(5))}"
            : "";
}
