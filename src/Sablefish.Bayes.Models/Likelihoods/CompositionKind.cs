namespace Sablefish.Bayes.Models;

/// <summary>A model's settings for its likelihoods of ages and lengths. Each likelihood takes those that concern it.</summary>
internal sealed record CompositionOptions
{
    /// <summary>Added to each proportion that a likelihood of counts expects, so that one stray fish cannot rule the fit.</summary>
    public double LeastProportion { get; init; } = 1e-4;

    /// <summary>In the logistic-normal, a class with a smaller observed proportion is not a bin of its own.</summary>
    public double BinThreshold { get; init; } = 0.02;

    /// <summary>Whether those classes make one more bin, or are dropped.</summary>
    public bool PoolSmallClasses { get; init; } = true;

    /// <inheritdoc cref="DirichletMultinomial.UsesStirling"/>
    public bool UsesStirling { get; init; }

    /// <inheritdoc cref="DirichletMultinomial.IsPerSample"/>
    public bool ThetaIsPerSample { get; init; }

    /// <inheritdoc cref="LogisticNormal.CountsEveryBin"/>
    public bool CountsEveryBin { get; init; } = true;
}

/// <summary>A likelihood of ages or lengths that a config can name.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Slots">Its parameters. The slot <c>theta</c> has the keys <c>age_theta</c> and <c>length_theta</c>.</param>
/// <param name="Make">Makes it for one fleet's samples, from a parameter for each slot.</param>
internal sealed record CompositionKind(
    string Name,
    IReadOnlyList<Slot> Slots,
    Func<CompositionOptions, IReadOnlyList<Parameter>, CompositionLikelihood> Make
)
{
    /// <summary>Those that a config can name.</summary>
    public static IReadOnlyList<CompositionKind> All { get; } =
    [
        // A line here is all that a new one needs.
        LogisticNormal.Kind,
        DirichletMultinomial.Kind,
        Multinomial.Kind,
    ];

    /// <summary>Whether it needs the size of each sample.</summary>
    public bool CountsFish { get; init; }
}

/// <summary>What a config says of the likelihood of one fleet's ages or lengths.</summary>
/// <param name="Kind">The likelihood.</param>
/// <param name="Priors">One for each of its slots.</param>
internal sealed record CompositionChoice(CompositionKind Kind, IReadOnlyList<Prior> Priors)
{
    /// <param name="source">Either <c>age</c> or <c>length</c>.</param>
    /// <param name="owner">Whose samples they are. Its parameters are named like <c>age_theta_trap</c>.</param>
    /// <param name="options">The model's.</param>
    public CompositionLikelihood Make(string source, string owner, CompositionOptions options)
    {
        Parameter Fill(Slot slot, Prior prior) =>
            new($"{source}_{slot.Key}_{owner}", $"{source} samples: {slot.Meaning}")
            {
                Range = slot.Range,
                Prior = prior,
                Term = $"{source}_{slot.Key}",
            };
        return Kind.Make(options, [.. Kind.Slots.Zip(Priors, Fill)]);
    }
}
