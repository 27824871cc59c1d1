namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>What a model family expects of the catch, indices, ages, lengths and ageing error in a data folder.</summary>
/// <param name="Fleets">The names that rows may hold.</param>
/// <param name="Fisheries">Those whose catch is used.</param>
/// <param name="FirstAge">The model's youngest.</param>
/// <param name="LastAge">The plus group.</param>
/// <param name="Lengths">The midpoints of the length bins, in cm.</param>
internal sealed record FisheryShape(
    IReadOnlyList<string> Fleets,
    IReadOnlyList<string> Fisheries,
    int FirstAge,
    int LastAge,
    IReadOnlyList<double> Lengths
)
{
    public bool OneSex { get; init; }

    /// <summary>
    /// Whether catch and indices have a <c>cv</c> and samples a <c>sample_size</c>. Proportions and ageing errors are then used as
    /// they are read, and not scaled to sum to 1.
    /// </summary>
    public bool StatesPrecision { get; init; }

    /// <summary>
    /// For a family in which precision is an option: the tables that may have a <c>cv</c> or <c>sample_size</c>, each with the fleets
    /// that need it.
    /// </summary>
    public IReadOnlyDictionary<string, string[]> PreciseFleets { get; init; } =
        new Dictionary<string, string[]>();

    /// <summary>Whether a year without landings is an error.</summary>
    public bool NeedsEveryCatch { get; init; }

    /// <summary>Where users set the ages, for messages.</summary>
    public string AgesFrom { get; init; } = "model.ages";

    public string LengthsFrom { get; init; } = "model.length_bins";

    /// <summary>Says why the model has no use for a row of a table, given the table's name and the row's fleet and sex.</summary>
    public Func<string, string, Models.Data.Sex, string?> Refuse { get; init; } = (_, _, _) => null;

    public bool NeedsPrecision(string table, string fleet) =>
        StatesPrecision || PreciseFleets.GetValueOrDefault(table, []).Contains(fleet);
}
