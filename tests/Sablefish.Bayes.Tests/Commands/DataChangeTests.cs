using System.Globalization;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class DataChangeTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("nsei", "biology.csv", "survey_weight", "biology")]
    [InlineData("nsei", "indices.csv", "value", "indices")]
    [InlineData("transboundary", "growth.csv", "kappa", "growth")]
    [InlineData("transboundary", "indices.csv", "value", "indices")]
    [InlineData("bc-2009", "catch.csv", "landed", "landings")]
    public void OneRevisedCellIsOneRowInEveryFamily(string config, string file, string column, string source)
    {
        string data = SmallStock.Copy(Places.Repository($"configs/data/{config}"), scratch["data"]);
        string[] lines = File.ReadAllLines(Path.Combine(data, file));
        int place = Array.FindIndex(lines[0].Split(','), name =>
            name.StartsWith(column, StringComparison.Ordinal)
        );
        string[] cells = lines[^2].Split(',');
        cells[place] = (1.01 * double.Parse(cells[place], CultureInfo.InvariantCulture) + 1e-3).ToString(
            CultureInfo.InvariantCulture
        );
        lines[^2] = string.Join(',', cells);
        File.WriteAllLines(Path.Combine(data, file), lines);
        ConfiguredModel before = AssessmentLoader.Load(new(config)).Models[0];

        var changes = DataChanges.Between(
            before,
            AssessmentLoader.Load(new(config) { DataFolder = data }).Models[0]
        );

        Assert.Equal(["revised", source], Assert.Single(changes.Rows)[..2]);
        Assert.Empty(DataChanges.Between(before, before).Rows);
    }
}
