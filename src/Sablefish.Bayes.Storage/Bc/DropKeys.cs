using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys of one item of <c>model.drop</c>.</summary>
internal static class DropKeys
{
    private static readonly ChoiceKey<DataSource> Source = new("source", null, "the kind of observation");
    private static readonly TextKey Fleet = new("fleet", null, "whose observation it is");
    private static readonly IntegerKey Year = IntegerKey.Year("year", "when it was made");
    private static readonly ChoiceKey<Sex> Sex = new(
        "sex",
        null,
        "of one sample; without it, all of that year's are left out"
    )
    {
        IsOptional = true,
    };

    public static DroppedObservation Read(ConfigReader table, IReadOnlyCollection<string> fleets)
    {
        DataSource source = table.Read(Source);
        string fleet = table.Read(Fleet, among: fleets);
        int year = table.Read(Year);
        table.Hint(Sex.Name, "Only a sample of ages or lengths has one.");
        return source is DataSource.Age or DataSource.Length && table.Has(Sex)
            ? new(source, fleet, year, table.Read(Sex))
            : new(source, fleet, year);
    }
}
