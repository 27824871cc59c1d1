using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Tells the reader of the data what a model of the <c>bc</c> family leaves out on purpose.</summary>
internal static class BcDataUse
{
    public static DataUse Of(BcSettings settings, DataFolder folder)
    {
        SourceLastYears last = settings.SourceLastYears;
        IEnumerable<BcSettings> models = BcFamily.AllSettings(folder).Append(settings);
        return new(settings.LastYear)
        {
            LastYears =
            [
                (DataUse.Releases, last.Releases),
                ("indices", last.Indices),
                ("ages", last.Ages),
                ("lengths", last.Lengths),
            ],
            Dropped =
            [
                .. settings.Dropped.Select(dropped => (Name(dropped.Source), dropped.Fleet, dropped.Year)),
            ],
            OwnPrecision = [.. settings.Fleets.SelectMany(PrecisionUsed)],
            Precision = [.. models.SelectMany(model => model.Fleets).SelectMany(PrecisionUsed).Distinct()],
            NeglectsSurveyCatch = settings.IsSablefish,
            PlusGroup = settings.Ages,
            ExtendsAgeingError = settings.ExtendAgeingError,
        };
    }

    private static IEnumerable<(string Table, string Fleet)> PrecisionUsed(FleetSettings fleet)
    {
        if (fleet.IndexCv)
            yield return ("indices", fleet.Name);
        if (fleet.AgeLikelihood.Kind.CountsFish)
            yield return ("ages", fleet.Name);
        if (fleet.LengthLikelihood.Kind.CountsFish)
            yield return ("lengths", fleet.Name);
    }

    private static string Name(DataSource source) =>
        source switch
        {
            DataSource.Index => "indices",
            DataSource.Age => "ages",
            DataSource.Length => "lengths",
            _ => DataUse.Releases,
        };
}
