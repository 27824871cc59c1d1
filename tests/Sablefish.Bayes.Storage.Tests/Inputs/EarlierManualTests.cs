using System.Text.Json;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>
/// The ready configs of 0.1.0 and the examples of its manual, each merged into the config that it was written for. The expected values are
/// what that release's <c>check</c> and <c>eval</c> gave near a mode. The cod's data are simulated.
/// </summary>
public class EarlierManualTests
{
    private const string Folder = "tests/stored/manual-0.1";

    // A stock other than BC Sablefish now has other defaults, as the changelog says. Only a finished run keeps the old ones.
    private const string OwnStock = "docs-own-stock.toml";

    private static readonly Example[] Examples = Read<Example[]>("expected.json");
    private static readonly Dictionary<string, Dictionary<string, double>> Points = Read<
        Dictionary<string, Dictionary<string, double>>
    >("points.json");

    public static TheoryData<string> Configs =>
        [.. Examples.Select(example => string.Join(" + ", example.Files))];

    [Theory]
    [MemberData(nameof(Configs))]
    public void ItGivesTheSameModels(string files)
    {
        Example example = Examples.Single(each => string.Join(" + ", each.Files) == files);

        Assessment assessment = Load(example, asFitted: example.Files[0] == OwnStock);

        Assert.All(example.Models, expected =>
        {
            IStockModel model = assessment.Model(expected.Key).Model;
            Dictionary<string, double> point = Points.GetValueOrDefault(expected.Key)
                ?? Points[Path.GetFileName(example.Data)];
            Assert.Equal(expected.Value.Parameters, model.ParameterNames.Count);
            Assert.StartsWith(
                expected.Value.Names,
                Names.Hash(string.Join('\n', model.ParameterNames.Order(StringComparer.Ordinal)))
            );
            double objective = model
                .CreateObjectiveParts()([.. model.ParameterNames.Select(name => point[name])])
                .Objective;
            Assert.Equal(expected.Value.Objective, objective, 1e-9 * (1 + Math.Abs(objective)));
        });
    }

    [Fact]
    public void TheOwnStockStillLoadsAsItWasWritten() =>
        Assert.All(Examples.Where(example => example.Files[0] == OwnStock), example =>
            Assert.Equal(
                example.Models.Keys,
                Load(example, asFitted: false).Models.Select(model => model.Name)
            )
        );

    private static Assessment Load(Example example, bool asFitted)
    {
        ConfigTable config = example
            .Files.Select(file =>
                TomlParsing.Parse(file, File.ReadAllText(Places.Repository($"{Folder}/{file}")))
            )
            .Aggregate((whole, part) => whole.Merge(part));
        using ScratchFolder scratch = new();
        File.WriteAllText(scratch["config.toml"], TomlWriting.Document(config));
        return AssessmentLoader.Load(
            new(scratch["config.toml"])
            {
                DataFolder = Places.Repository(example.Data),
                Models = [.. example.Models.Keys],
                AsFitted = asFitted,
                Migrate = written => asFitted ? ConfigMigration.FromFormat(1, written) : written,
            }
        );
    }

    private static T Read<T>(string file) =>
        JsonSerializer.Deserialize<T>(
            File.ReadAllText(Places.Repository($"{Folder}/{file}")),
            JsonSerializerOptions.Web
        );

    private sealed record Example(string[] Files, string Data, Dictionary<string, Expected> Models);

    /// <summary>The count of a model's parameters, the start of the hash of their sorted names, and its objective at the point.</summary>
    private sealed record Expected(int Parameters, string Names, double Objective);
}
