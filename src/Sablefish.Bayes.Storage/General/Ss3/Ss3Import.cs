using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>One import under way: the model that was read, and what the mappings of its parts have made of it so far.</summary>
internal sealed class Ss3Import
{
    /// <summary>Stock Synthesis counts in tonnes and thousands of fish, which are each a thousandth of our units.</summary>
    public const double Thousand = 1000;

    private readonly Refusals refusals;

    public Ss3Import(Ss3Model model, Refusals refusals)
    {
        Model = model;
        this.refusals = refusals;
        Priors = new(this);
    }

    public Ss3Model Model { get; }

    public Ss3Data Data => Model.Data;

    public Ss3Control Control => Model.Control;

    /// <summary>The age of the recruits. Our deviations belong to the year in which they enter, which is so many after their spawning.</summary>
    public int FirstAge => Control.Settlement.Code;

    public IEnumerable<int> Ages => Enumerable.Range(FirstAge, Data.LastAge - FirstAge + 1);

    public PriorMapping Priors { get; }

    public List<Table> Tables { get; } = [];

    public List<string> Notes { get; } = [];

    public void RefuseIf(bool isUsed, Origin place, string feature)
    {
        if (isUsed)
            refusals.Add(place, feature);
    }

    /// <summary>Refuses what is measured from age 0, in a model that has no such age.</summary>
    public void RefuseWithoutAgeZero(bool isUsed, Origin place, string feature) =>
        RefuseIf(isUsed && FirstAge > 0, place, $"{feature}, together with settlement at age 1");

    public void Note(Origin place, string remark) => Notes.Add(place.Error(remark).Message);

    /// <summary>A lambda, or null if it is the usual 1.</summary>
    public double? Weight(Ss3Term term, Ss3Fleet? fleet = null) =>
        Control.Weighting.Lambda(term, fleet).Value is not 1 and double weight ? weight : null;

    /// <summary>Adds a table that has any rows, without the columns that are null in all of them.</summary>
    public void AddTable(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        object?[][] all = [.. rows];
        int[] used =
        [
            .. Enumerable.Range(0, columns.Count).Where(column => all.Any(row => row[column] is not null)),
        ];
        Table table = new($"{name}.csv", [.. used.Select(column => columns[column])]);
        foreach (object?[] row in all)
            table.Add([.. used.Select(column => row[column])]);
        if (all.Length > 0)
            Tables.Add(table);
    }

    /// <summary>Drops the last digits of a sum or product, which only the binary arithmetic put there.</summary>
    public static double Tidy(double value) =>
        double.Parse(
            value.ToString("G15", System.Globalization.CultureInfo.InvariantCulture),
            System.Globalization.CultureInfo.InvariantCulture
        );
}
