using System.Text.RegularExpressions;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Spatial;
using Sablefish.Bayes.Tests.Nsei;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>A copy of the shipped transboundary data, to edit.</summary>
internal sealed class TransboundaryFolder : IDisposable
{
    private static readonly Lazy<SpatialData> Shipped = new(() =>
        SpatialFamily.Of(AssessmentLoader.Load(new("transboundary")).Models[0]).Data
    );

    private readonly ScratchFolder scratch = new();

    public TransboundaryFolder(string toml = "")
    {
        Directory.CreateDirectory(this["data"]);
        foreach (var file in Directory.GetFiles(Places.Repository("configs/data/transboundary"), "*.csv"))
            File.Copy(file, this[$"data/{Path.GetFileName(file)}"]);
        File.WriteAllText(Config, $"format = 1\nfamily = \"spatial\"\ndata = \"data\"\n{toml}\n");
    }

    public static SpatialData Printed => Shipped.Value;

    /// <summary>Few ages, and not a whole number of vectors of them.</summary>
    public static SpatialSettings Small { get; } = new() { PlusAge = 13, LastYear = 1992 };

    public string Config => this["config.toml"];

    public string this[string name] => scratch[name];

    /// <summary>The start, with deviations that differ by year and by stock.</summary>
    public static double[] CheckPoint(SpatialModel model)
    {
        double[] point = [.. model.Layout.Parameters.Start];
        List<string> names = [.. model.ParameterNames];
        for (int stock = 0; stock < model.Layout.Stocks.Length; stock++)
        {
            for (int year = model.Layout.FirstYearClass; year <= model.LastYear; year++)
                point[names.IndexOf(model.Layout.Deviation(stock, year))] =
                    0.7 + 0.5 * Math.Sin(year + stock + 1);
        }

        return point;
    }

    public static SpatialDraw AtCheckPoint(SpatialModel model) => model.CreateDrawReader()(CheckPoint(model));

    public void Edit(string table, string pattern, string replacement) =>
        NseiFolder.Edit(this[$"data/{table}.csv"], pattern, replacement, RegexOptions.Multiline);

    public Assessment Load() => AssessmentLoader.Load(new(Config));

    public void Dispose() => scratch.Dispose();
}
