using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Xunit.Abstractions;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>Public models of Stock Synthesis, imported, against its own results.</summary>
public sealed class PublishedModelTests(ITestOutputHelper log) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<string> Models =>
        ["hake_2020", "hake_2018", "simple", "simple_with_discard", "sablefish_2023", "big_skate_2019"];

    public void Dispose() => scratch.Dispose();

    [ReferenceTheory]
    [MemberData(nameof(Models))]
    public async Task AtItsEstimatesTheObjectiveItsTermsAndTheStockAreThoseOfStockSynthesis(string model)
    {
        Outcome imported = await Import(model);
        JsonNode ours = (
            await Shell.Sablefish(
                "eval",
                scratch["config.toml"],
                "--model",
                "as_optimised",
                "--at",
                scratch["start.json"]
            )
        )
            .Exits(0)
            .Json;
        Dictionary<string, double> theirs = Csv.Rows(
                await File.ReadAllTextAsync(Places.Reference($"data/ss3/{model}/expected.csv"))
            )
            .ToDictionary(row => row["name"], row => row.Number("value"));

        double objective = (double)ours["objective"]! + (double)ours["log_jacobian"]!;
        log.WriteLine($"objective {objective:F9}, against {theirs["objective"]:F9}");
        Assert.Equal(theirs["objective"], objective, 1e-5);
        Assert.Equal(2, imported.Output.Split($"{theirs["objective"]:F6}"[..^3]).Length - 1);
        Assert.DoesNotContain("do not rely", imported.Error);

        // The rest is printed to six digits.
        void Matches(double value, params string[] names)
        {
            double expected = names.Sum(name => theirs.GetValueOrDefault(name));
            Assert.True(
                Math.Abs(value - expected) <= Math.Max(1e-4, 1e-5 * Math.Abs(expected)),
                $"{names[0]} is {value}, not {expected}"
            );
        }
        static double Total(JsonNode? terms) => terms?.AsObject().Sum(term => (double)term.Value!) ?? 0;
        double Likelihood(string source) => Total(ours["likelihood"]![source]);
        double Prior(string term) => (double?)ours["prior"]![term] ?? 0;
        Matches(Likelihood("catch"), "Catch");
        Matches(Likelihood("index"), "Survey");
        Matches(Likelihood("release"), "Discard");
        Matches(Likelihood("mean_size"), "Mean_body_wt");
        Matches(Likelihood("length"), "Length_comp");
        Matches(Likelihood("age") + Likelihood("age_at_length"), "Age_comp");
        Matches(Likelihood("size_at_age"), "Size_at_age");
        Matches(Prior("recruitment"), "Recruitment", "Forecast_Recruitment");
        Matches(Prior("deviations"), "Parm_devs");
        Matches(Prior("soft_bounds"), "Parm_softbounds");
        Matches(
            Total(ours["prior"]) - Prior("recruitment") - Prior("deviations") - Prior("soft_bounds"),
            "Parm_priors"
        );
        Matches(1000 * (double)ours["status"]!["B0"]!, "SSB_Virgin");
        foreach ((string year, JsonNode? biomass) in ours["spawning_biomass"]!.AsObject())
        {
            Matches(1000 * (double)biomass!, $"SSB_{year}");
            Matches(1000 * (double)ours["recruitment"]![year]!, $"Recr_{year}");
        }
    }

    [ReferenceTheory]
    [InlineData("hake_2020", 682.824143)]
    [InlineData("simple_with_discard", 1590.794799)]
    public async Task FromTheControlFilesValuesTheSearchFindsStockSynthesissOptimum(
        string model,
        double objective
    )
    {
        Directory.CreateDirectory(scratch["inputs"]);
        foreach (
            string path in Directory
                .GetFiles(Places.Reference($"data/ss3/{model}"))
                .Where(path => !path.EndsWith(".par", StringComparison.Ordinal))
        )
            File.Copy(path, Path.Combine(scratch["inputs"], Path.GetFileName(path)));
        (await Shell.Sablefish("import", "ss3", scratch["inputs"], "--out", scratch.Root)).Exits(0);
        IStockModel ours = AssessmentLoader.Load(new(scratch.Root)).Model("as_optimised").Model;

        ObjectiveParts parts = ours.CreateObjectiveParts()(
            ModeFinder.Find(ours.Target(""), 1, default).Point
        );

        Assert.Equal(objective, parts.Objective + parts.LogJacobian, 1e-4);
    }

    [ReferenceFact]
    public async Task HakesGradientAtItsEstimatesIsThatOfFiniteDifferences()
    {
        await Import("hake_2020");
        IStockModel model = AssessmentLoader.Load(new(scratch.Root)).Model("as_optimised").Model;
        double[] point = PointFile.Read(scratch["start.json"], model.ParameterNames);
        ILogDensity density = model.Target("").CreateDensity();
        double[] gradient = new double[point.Length];
        density.Evaluate(point, gradient);

        const double Step = 1e-5;
        double[] unused = new double[point.Length];
        double At(int i, double shift) =>
            density.Evaluate([.. point.Select((x, j) => j == i ? x + shift : x)], unused);
        for (int i = 0; i < point.Length; i++)
            Assert.Equal((At(i, Step) - At(i, -Step)) / (2 * Step), gradient[i], 1e-5);

        // A deviation has no Jacobian, so its slope is that of Stock Synthesis's objective, which is 0 at its mode.
        Assert.All(model.ParameterNames.Zip(gradient).Where(each => each.First.Contains("_dev_")), each =>
            Assert.Equal(0, each.Second, 1e-3)
        );
    }

    private async Task<Outcome> Import(string model) =>
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                Places.Reference($"data/ss3/{model}"),
                "--out",
                scratch.Root
            )
        ).Exits(0);
}
