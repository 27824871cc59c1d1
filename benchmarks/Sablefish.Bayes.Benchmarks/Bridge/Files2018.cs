using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Benchmarks.Bridge;

/// <summary>The inputs and results of the authors' 2018 ADMB model.</summary>
internal sealed class Files2018
{
    private readonly SourceFolder source;
    private readonly Dictionary<string, double[]> results = [];

    /// <param name="folder">The authors' files.</param>
    /// <param name="imported">Where to write what <c>import admb</c> makes of them.</param>
    public Files2018(string folder, string imported)
    {
        source = new(folder, "opModCatch.dat");
        Storage.NewFolder.Write(imported, AdmbImporter.Import(folder).Files);
        Imported = (BcModel)AssessmentLoader.Load(new(imported)).Models[0].Model;
        Tables = new(Open);

        // The estimates come first, since they have more digits than the report's echo of them.
        ReadBlocks("sableOpMod.par");
        ReadBlocks("sableopmod.rep");
    }

    /// <summary>The authors' reading of the 2025 model, on the years and the samples that the 2018 fit had.</summary>
    public static BcSettings AuthorsReading { get; } =
        new()
        {
            SelectivityAtMeanLength = true,
            PoolSmallClasses = false,
            FSplit = FSplit.Held,
            Fleets = [.. FleetSettings.Sablefish.Select(fleet => fleet with { Reporting = null })],
            LastYear = 2018,
            LastRecruitmentYear = 2016,
            Dropped = [new(DataSource.Age, "strs", 2018)],
        };

    /// <summary>The model of the imported config.</summary>
    public BcModel Imported { get; }

    public FisheryData Data => Imported.Data;

    public AdmbData Tables { get; }

    /// <summary>A parameter or a result at the authors' mode, by their name for it.</summary>
    public double[] this[string name] => results[name];

    private AdmbNumbers Open(string name) => new(source.Read(name));

    /// <summary>A line <c># name</c> opens a block of numbers. Where a name comes twice, the first block counts.</summary>
    private void ReadBlocks(string file)
    {
        foreach (string block in $"\n{source.Read(file).Text()}".Split("\n# ").Skip(1))
        {
            string[] words = block.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            IEnumerable<double> numbers = words
                .Skip(1)
                .Select(word =>
                    double.TryParse(word, CultureInfo.InvariantCulture, out double x) ? x : double.NaN
                )
                .TakeWhile(double.IsFinite);
            results.TryAdd(words[0].TrimEnd(':'), [.. numbers]);
        }
    }
}
