using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>Imports the input files of the 2018 ADMB model of BC Sablefish (DFO Can. Sci. Advis. Sec. Sci. Resp. 2020/025).</summary>
internal static class AdmbImporter
{
    private const string Estimates = "sableOpMod.par";

    public static Imported Import(string folder)
    {
        var source = new SourceFolder(folder, "opModCatch.dat");
        AdmbNumbers Open(string name) => new(source.Read(name));

        var data = new AdmbData(Open);
        bool hasEstimates = source.Names.Contains(Estimates, StringComparer.OrdinalIgnoreCase);
        var config = new AdmbSettings(data).Read(Open, hasEstimates ? Open(Estimates) : null);
        Table[] tables =
        [
            data.Catch,
            data.Indices,
            data.Ages,
            data.AgeingError,
            data.EarlyAges,
            data.TrawlAges,
        ];
        (Table Table, string Reason)[] setAside =
        [
            (data.EarlyAges, "survey ages from before the survey's index began"),
            (data.TrawlAges, "trawl ages, which were derived from lengths"),
        ];
        var notes = setAside
            .Where(part => part.Table.Rows.Count > 0)
            .Select(part =>
                $"data/{part.Table.Title} holds {part.Table.Rows.Count} rows of {part.Reason}. As in the 2025 assessment, they are not fitted."
            );
        return Imported.Of(config, tables.Where(table => table.Rows.Count > 0), notes);
    }
}
