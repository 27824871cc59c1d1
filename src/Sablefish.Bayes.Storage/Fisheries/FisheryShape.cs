using Sablefish.Bayes.Storage.Tables;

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
    /// that use it.
    /// </summary>
    public IReadOnlyDictionary<string, string[]> PreciseFleets { get; init; } =
        new Dictionary<string, string[]>();

    public DataUse Use { get; init; } = new();

    /// <summary>Whether a sample's highest class holds all older or longer fish. If not, the classes that it does not list have none.</summary>
    public bool HasPlusGroups { get; init; } = true;

    /// <summary>The fleet whose index is a number of fish, in millions.</summary>
    public string? Abundance { get; init; }

    /// <summary>Whether ageing error may have a <c>from_year</c> and a <c>fleet</c>.</summary>
    public bool HasAgeingPeriods { get; init; }

    public bool FitsReleases { get; init; } = true;

    /// <summary>Whether a year without landings is an error.</summary>
    public bool NeedsEveryCatch { get; init; }

    /// <summary>Where users set the ages, for messages.</summary>
    public string AgesFrom { get; init; } = "model.ages";

    public string LengthsFrom { get; init; } = "model.length_bins";

    /// <summary>Says why the model has no use for a row of a table, given the table's name and the row's fleet and sex.</summary>
    public Func<string, string, Models.Data.Sex, string?> Refuse { get; init; } = (_, _, _) => null;

    public bool NeedsPrecision(string table, string fleet) =>
        StatesPrecision || PreciseFleets.GetValueOrDefault(table, []).Contains(fleet);

    /// <summary>An age in a cell, which must be one of the model's.</summary>
    public int Age(InputTable.Row row, string column)
    {
        int age = FisheryTables.WholeAge(row, column, 10 * Limits.Ages);
        if (age < FirstAge)
            throw row.Error($"{column} is {age}, but the model's ages start at {FirstAge}.");
        if (age > LastAge)
            throw row.Error(
                $"{column} {age} is beyond the plus group, {LastAge}. Add older fish to it, or raise {AgesFrom}."
            );
        return age;
    }
}
