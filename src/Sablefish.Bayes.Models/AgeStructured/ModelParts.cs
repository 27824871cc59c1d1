namespace Sablefish.Bayes.Models;

/// <summary>What one of a model's units of biomass and of numbers is.</summary>
/// <param name="Biomass">Its name, such as <c>kt</c>.</param>
/// <param name="Tonnes">In one unit of biomass.</param>
/// <param name="Fish">In one unit of numbers.</param>
internal sealed record Units(string Biomass, double Tonnes, double Fish)
{
    /// <summary>Millions of fish that weigh kilograms.</summary>
    public static Units Kilotonnes { get; } = new("kt", 1000, 1e6);
}

/// <summary>A term of the objective.</summary>
/// <param name="Component">Such as <c>index</c> in the likelihood, or <c>recruitment</c> in the prior.</param>
/// <param name="Weight">Its multiplier.</param>
internal sealed record WeightedTerm(string Component, double Weight = 1);

/// <summary>An age-structured model with its data, as the parts that it is made of. A preset or a config chooses them.</summary>
internal sealed record ModelParts
{
    public required Frame Frame { get; init; }

    public required Units Units { get; init; }

    public required Biology Biology { get; init; }

    public required Recruitment Recruitment { get; init; }

    public InitialState InitialState { get; init; } = new();

    public required IReadOnlyList<Fleet> Fleets { get; init; }

    public Removal Removal { get; init; } = new Baranov();

    public required FishingRates Fishing { get; init; }

    /// <summary>The biomass of each fish that harvest rates are shares of. Null is its weight.</summary>
    public Schedule? Exploitable { get; init; }

    /// <summary>The years that reference points and projections rest on.</summary>
    public ReferenceBasis Basis { get; init; } = new();

    /// <summary>In the equilibria behind the reference points.</summary>
    public FSplit FSplit { get; init; }

    /// <summary>In the order of the likelihood's terms. One with no data still has its term, of 0.</summary>
    public required IReadOnlyList<Observed> Observations { get; init; }

    /// <summary>Terms of the prior that are always shown, in this order. Any others follow, with a weight of 1.</summary>
    public IReadOnlyList<WeightedTerm> PriorTerms { get; init; } = [];

    /// <summary>Multiplies the log Jacobian. Only at 1 is the density a posterior.</summary>
    public double JacobianWeight { get; init; } = 1;

    /// <summary>Adds priors on what the model derives, such as one year's depletion.</summary>
    public Action<Recording, History>? FurtherPriors { get; init; }

    /// <summary>A term of the prior that changes no estimate.</summary>
    public double Constant { get; init; }

    /// <summary>Parameters that lead the vector, in this order. The rest follow in the order of their parts.</summary>
    public IReadOnlyList<Parameter> Leading { get; init; } = [];

    public ParameterChoices Choices { get; init; } = new();

    /// <summary>What is derived from each draw.</summary>
    public required Outputs Outputs { get; init; }

    /// <summary>The outputs that judge the stock, if it has reference points of the usual kind.</summary>
    public StatusNames? Status { get; init; }

    public IReadOnlyList<Fleet> Fisheries => [.. Fleets.Where(fleet => fleet.IsFishery)];

    /// <summary>The indices that have data, and that a projection can go on with.</summary>
    public IReadOnlyList<AbundanceIndex> Indices =>
        [.. Observations.OfType<AbundanceIndex>().Where(index => index.Years.Count > 0 && index.IsProjected)];

    public IEnumerable<Parameter> Parameters =>
        Leading.Concat(
            ((IPart[])[Recruitment, Biology, .. Fleets, InitialState, Fishing, .. Observations]).SelectMany(
                part => part.Parameters
            )
        );

    public int PlaceOf(string fleet) => Fleets.Index().First(each => each.Item.Name == fleet).Index;
}
