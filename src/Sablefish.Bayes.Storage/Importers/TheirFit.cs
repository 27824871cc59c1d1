namespace Sablefish.Bayes.Storage.Importers;

/// <summary>What the other program estimated, at which the imported model is checked against it.</summary>
/// <param name="Program">Its name, for people.</param>
/// <param name="Model">The case that is the model which it optimised. Null is the config's own.</param>
/// <param name="Estimates">Natural values by our names, such as <c>R0</c> and <c>rec_dev_1990</c>. Spare ones are passed over.</param>
internal sealed record TheirFit(string Program, string? Model, IReadOnlyDictionary<string, double> Estimates)
{
    /// <summary>At those estimates, with no Jacobian. Null if it is unknown, or has other constants than ours.</summary>
    public double? Objective { get; init; }

    /// <summary>The largest share of it that the program's printing may have lost.</summary>
    public double ObjectiveRounding { get; init; }

    /// <summary>By year, in the model's unit.</summary>
    public IReadOnlyDictionary<int, double> SpawningBiomass { get; init; } = new Dictionary<int, double>();
}
