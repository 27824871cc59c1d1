using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Bc2009;

/// <summary>The operating model of the 2009 evaluation of BC Sablefish.</summary>
internal sealed class Bc2009Family : IModelFamily
{
    public const string FamilyName = "bc-2009";

    public string Name => FamilyName;

    public IReadOnlyList<string> TableNames { get; } = ["catch", "indices", "ages"];

    // The paper prints how many fish were aged, but its likelihood does not use that.
    public IReadOnlyList<string> UnusedFiles { get; } = ["age_sample_sizes.csv"];

    public object ReadSettings(ConfigReader model, DataFolder folder, ICollection<string> warnings) =>
        Bc2009Keys.Read(model, folder);

    public StockData ReadData(DataFolder folder, object settings)
    {
        var own = (Bc2009Settings)settings;
        string[] fleets = [.. own.Fleets.Select(fleet => fleet.Name)];
        return folder.Once($"{own.Ages} {own.LastYear} {string.Join('\n', fleets)}", () => new FisheryTables(
                folder,
                new(fleets, fleets, 1, own.Ages, [])
                {
                    OneSex = true,
                    NeedsEveryCatch = true,
                    FitsReleases = false,
                    Use = new(own.LastYear),
                }
            ).Read());
    }

    public IStockModel CreateModel(object settings, object data) =>
        new Bc2009Model((Bc2009Settings)settings, (FisheryData)data);
}
