using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Tests;

public sealed class EvalTests : IDisposable
{
    private static readonly (string Data, string Point)[] Points =
    [
        .. from data in new[] { "bc-assessment", "bc-printed", "made-up" }
        from point in new[] { "mode", "near", "far" }
        select (data, point),
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ReferenceFact]
    public async Task AgreesWithTmbAtEveryGoldenPoint()
    {
        foreach (var (data, point) in Points)
            AssertAgrees(data, point, await Shell.Sablefish(Arguments(data, point)));
    }

    [ReferenceTheory]
    [InlineData("DOTNET_EnableAVX512", "512-bit")]
    [InlineData("DOTNET_EnableAVX2", "512-bit|256-bit")]
    public async Task AgreesWithoutWideInstructions(string variable, string forbidden)
    {
        foreach (var (data, point) in Points)
        {
            var start = Shell.SablefishProcess(Arguments(data, point));
            start.Environment[variable] = "0";

            var outcome = await Shell.Run(start);

            AssertAgrees(data, point, outcome);
            Assert.Contains("-bit instructions", outcome.Error);
            Assert.DoesNotMatch(forbidden, outcome.Error);
        }
    }

    [ReferenceFact]
    public async Task TheRuntimesPreferredWidthChangesNoBit()
    {
        var (data, point) = Points.First();
        var outcomes = await Task.WhenAll(
            new[] { "256", "512" }.Select(width =>
            {
                var start = Shell.SablefishProcess(Arguments(data, point));
                start.Environment["DOTNET_PreferredVectorBitWidth"] = width;
                return Shell.Run(start);
            })
        );

        AssertAgrees(data, point, outcomes[0]);
        Assert.Equal(outcomes[0], outcomes[1]);
    }

    [Theory]
    [InlineData("{\n\"parameters\": {\"log_B0\": 4,", "line 2: this is not valid JSON")]
    [InlineData("[1, 2]", "needs \"parameters\"")]
    [InlineData("""{"parameters": {"log_b0": 4}}""", "has no parameter log_b0; there is no value for log_B0")]
    public async Task ABadPointNamesItsFault(string text, string expected)
    {
        File.WriteAllText(scratch["point.json"], text);

        Assert.Contains(
            expected,
            (await Shell.Sablefish("eval", "bc", "--models", "baseOM", "--at", scratch["point.json"]))
                .Exits(2)
                .Error
        );
    }

    private static string Golden(string data, string point) =>
        Places.Reference($"golden/operating-model/{data}/point-{point}.json");

    private string[] Arguments(string data, string point) =>
        [
            "eval",
            PrintedText.Config,
            "--model",
            "baseOM",
            "--at",
            Golden(data, point),
            "--data",
            data == "made-up" ? MadeUpInFull() : Places.Reference($"data/{data}"),
        ];

    /// <summary>The made-up data leave out a catch of 0 and some ageing errors, and run past their catch. This copy says what TMB assumed.</summary>
    private string MadeUpInFull()
    {
        string folder = scratch["made-up"];
        if (Directory.Exists(folder))
            return folder;
        SmallStock.Copy(Places.Reference("golden/operating-model/made-up/data"), folder);
        void Rewrite(string name, Func<string[], IEnumerable<string>> change)
        {
            string path = Path.Combine(folder, name);
            string[] lines = [.. change(File.ReadAllLines(path))];
            File.Delete(path);
            File.WriteAllLines(path, lines);
        }

        Rewrite("catch.csv", lines => lines.Append("1990,trawl,0,"));
        Rewrite("indices.csv", lines =>
            lines.Where(line => !int.TryParse(line[..4], out int year) || year <= 2007)
        );
        Rewrite("ageing_error.csv", lines =>
            lines.Concat(Enumerable.Range(31, 5).Select(age => $"{age},{age},1"))
        );
        return folder;
    }

    private static void AssertAgrees(string data, string point, Outcome outcome) =>
        AssertAgrees(JsonNode.Parse(File.ReadAllText(Golden(data, point))), outcome.Exits(0).Json);

    private static void AssertAgrees(JsonNode expected, JsonNode actual)
    {
        if (expected is JsonObject entries)
        {
            Assert.Equal(
                entries.Select(entry => entry.Key).Order(),
                actual.AsObject().Select(entry => entry.Key).Order()
            );
            foreach (var (key, value) in entries)
                AssertAgrees(value, actual[key]);
        }
        else if (expected is JsonArray items)
        {
            Assert.Equal(items.Count, actual.AsArray().Count);
            foreach (var (value, other) in items.Zip(actual.AsArray()))
                AssertAgrees(value, other);
        }
        else if (expected.GetValueKind() == JsonValueKind.Number)
        {
            var path = expected.GetPath();
            // The yield curve is flat at its top, so where the top lies is less certain than its height.
            double tolerance =
                path.Contains("gradient") ? 1e-7
                : path.Contains("msy") ? 1e-6
                : path.Contains("MSY") ? 1e-9
                : 1e-10;
            double error =
                Math.Abs((double)actual - (double)expected) / Math.Max(1, Math.Abs((double)expected));
            Assert.True(error <= tolerance, $"{path} is {actual}, not {expected}");
        }
    }
}
