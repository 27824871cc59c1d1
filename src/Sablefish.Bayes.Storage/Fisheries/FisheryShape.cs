using Sablefish.Bayes.Models.Data;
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

    /// <summary>Null for a family whose rows have no origins of their own. Its indices may then not give an <c>sd</c> either.</summary>
    public IOriginColumns? Origins { get; init; }

    /// <summary>The youngest age of each class of the samples. Null makes each age a class.</summary>
    public IReadOnlyList<int>? AgeBins { get; init; }

    /// <summary>The fleets whose index has normal errors, and may be 0 or less.</summary>
    public IReadOnlyList<string> NormalIndices { get; init; } = [];

    public bool FitsReleases { get; init; } = true;

    /// <summary>Whether a year without landings is an error.</summary>
    public bool NeedsEveryCatch { get; init; }

    /// <summary>Where users set the ages, for messages.</summary>
    public string AgesFrom { get; init; } = "model.ages";

    public string LengthsFrom { get; init; } = "model.length_bins";

    /// <summary>Says why the model has no use for a row of a table, given the table's name and the row's fleet and sex.</summary>
    public Func<string, string, Sex, string?> Refuse { get; init; } = (_, _, _) => null;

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

    /// <summary>The place of a row's <c>age</c> among the classes of the samples.</summary>
    public int AgeClass(InputTable.Row row)
    {
        if (AgeBins is null)
            return Age(row, "age") - FirstAge;
        int age = FisheryTables.WholeAge(row, "age", 10 * Limits.Ages);
        return AgeBins.Contains(age)
            ? AgeBins.Count(youngest => youngest < age)
            : throw row.Error(
                $"age {age} is not the youngest of a class. model.age_bins gives {Spelling.Years(AgeBins)}."
            );
    }

    public int AgeOfClass(int place) => AgeBins?[place] ?? FirstAge + place;

    /// <summary>The place of a row's <c>length_cm</c> among the midpoints.</summary>
    public int LengthBin(InputTable.Row row)
    {
        double length = row.Number("length_cm") ?? throw row.Error("length_cm is missing.");
        if (Lengths.Count == 0)
            throw row.Error($"the model knows no lengths. Give [{LengthsFrom}].");
        for (int bin = 0; bin < Lengths.Count; bin++)
        {
            if (Math.Abs(length - Lengths[bin]) < 1e-6 * (Lengths[1] - Lengths[0]))
                return bin;
        }

        string[] midpoints = [.. Lengths.Select(Spelling.Number)];
        throw row.Error(
            $"length_cm {row.Text("length_cm")} is not the midpoint of a bin. "
                + $"{LengthsFrom} gives {midpoints[0]}, {midpoints[1]}, ... {midpoints[^1]}."
        );
    }

    /// <summary>That of a row in a table whose <c>sex</c> is optional.</summary>
    public Sex SexOf(InputTable.Row row, InputTable table)
    {
        Sex sex = table.Columns.Contains("sex") ? CompositionTable.SexOf(row) : Sex.Both;
        return sex == Sex.Both || !OneSex
            ? sex
            : throw row.Error(
                "the model has one sex. Give values for both together, or write two_sexes = true under [model]."
            );
    }
}
