using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Tests.Nsei;

public sealed class NseiReferenceTests : IDisposable
{
    private readonly NseiFolder folder = new(
        """
        abc = { previous_abc_lb = 1058037, previous_year = 2019 }
        cases.published.model.preset = "published"
        cases.options.model = { catch_equation = "balanced", estimate_M = true, age_likelihood = "dirichlet_multinomial" }
        """
    );

    public void Dispose() => folder.Dispose();

    [ReferenceTheory]
    [InlineData("published_estimates", "published")]
    [InlineData("published_table3", "published")]
    [InlineData("published_perturbed", "published")]
    [InlineData("base_mode", "base")]
    [InlineData("base_perturbed", "base")]
    [InlineData("options_perturbed", "options")]
    public async Task AgreesWithEveryValueAtAGoldenPoint(string point, string model)
    {
        var path = Places.Reference($"golden/nsei/{point}.json");
        var golden = JsonNode.Parse(File.ReadAllText(path)).AsObject();

        var outcome = await Shell.Sablefish(
            "eval",
            folder.Config,
            "--model",
            model,
            "--at",
            path,
            "--data",
            Places.Reference($"data/{golden["data"]}")
        );

        var json = outcome.Exits(0).Json;
        foreach (var (key, value) in golden.Where(entry => entry.Key is not ("data" or "settings")))
            AssertAgrees(value, json[key]);
        foreach (var key in new[] { "parameters", "likelihood", "priors" })
            Assert.Equal(
                golden[key].AsObject().Select(entry => entry.Key),
                json[key].AsObject().Select(entry => entry.Key)
            );
    }

    [ReferenceFact]
    public async Task ThePublishedCaseRefitsThePapersEstimatesAndAdvice()
    {
        var data = Places.Reference("data/nsei-2019/as-fitted");

        var outcome = await Shell.Sablefish(
            "run",
            "nsei",
            "--models",
            "published",
            "--data",
            data,
            "--out",
            folder["run"],
            "--format",
            "csv"
        );

        Assert.Contains("no proper posterior", outcome.Exits(0).Error);
        var status = outcome
            .Rows.Where(row => row["model"] == "published")
            .ToDictionary(row => row["quantity"], row => row.Number("value"));
        Assert.Equal(0.0756, status["F50"], tolerance: 5e-5);
        Near.Relative(1_382_902, status["max_ABC_lb"], 1e-4);
        var advice = Csv.Rows(File.ReadAllText(folder["run/abc.csv"]));
        Assert.Equal(
            1_216_743,
            advice.Single(row => row["quantity"] == "recommended_ABC_lb").Number("value"),
            tolerance: 1
        );
        var mode = JsonNode.Parse(File.ReadAllText(folder["run/published/mode.json"]));
        foreach (var row in Near.Reference("published/nsei/table3_parameters.csv").Take(116))
        {
            Assert.Equal(
                row.Number("estimate"),
                (double)mode["parameters"][row["parameter"]],
                tolerance: 0.001
            );
            Assert.Equal(
                row.Number("se"),
                (double)mode["standard_errors"][row["parameter"]],
                tolerance: 0.001
            );
        }
    }

    [ReferenceFact]
    public void TheSearchReachesTheLowestOfTheLocalModes()
    {
        var model = Storage
            .Config.AssessmentLoader.Load(new("nsei") { DataFolder = Places.Reference("data/nsei-2019") })
            .Models[0]
            .Model;

        var mode = Sampling.ModeFinder.Find(model.Target("base"), seed: 1, default);

        Assert.Equal(
            Near.Reference("golden/nsei/modes.csv").Single(row => row["case"] == "base").Number("objective"),
            -mode.LogDensity,
            tolerance: 1e-3
        );
    }

    [ReferenceFact]
    public async Task TheAuthorsFilesImportAsTheTidyData()
    {
        (
            await Shell.Sablefish(
                "import",
                "seak",
                Places.Reference("data/nsei-2019/original"),
                "--out",
                folder["new"]
            )
        ).Exits(0);

        var imported = (await Shell.Sablefish("check", folder["new/config.toml"], "--format", "json"))
            .Exits(0)
            .Json;
        var tidy = (
            await Shell.Sablefish(
                "check",
                "nsei",
                "--data",
                Places.Reference("data/nsei-2019"),
                "--format",
                "json"
            )
        )
            .Exits(0)
            .Json;
        Assert.Equal((string)tidy["data_hash"], (string)imported["data_hash"]);
        Assert.Empty(imported["warnings"].AsArray());
    }

    private static void AssertAgrees(JsonNode expected, JsonNode actual)
    {
        Assert.True(actual is not null, $"{expected.GetPath()} is missing");
        if (expected is JsonObject entries)
        {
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
            var (path, value) = (expected.GetPath(), (double)expected);
            Assert.True(
                Math.Abs((double)actual - value)
                    <= (path.Contains("gradient") ? 1e-6 : 1e-9 * Math.Abs(value)),
                $"{path} is {actual}, not {value}"
            );
        }
    }
}
