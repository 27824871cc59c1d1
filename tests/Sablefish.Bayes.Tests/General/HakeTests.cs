using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Xunit.Abstractions;

namespace Sablefish.Bayes.Tests.General;

/// <summary>A config of the general parts against Stock Synthesis's own results for Pacific hake in 2020.</summary>
public sealed class HakeTests(ITestOutputHelper log) : IDisposable
{
    // Stock Synthesis counts recruits in thousands, so its bounds of 13 and 17 on ln R0 are less ln 1000 here.
    private const string Config = """
        format = 1
        family = "age_structured"
        data = "data"

        [model]
        first_age = 0
        ages = 20
        summary_age = 2
        sigma_R = 1.4
        first_rec_year = 1946
        F_max = 1.5
        F_iterations = 5

        [model.priors]
        R0 = { kind = "uniform", scale = "log", lower = 6.092244721017863, upper = 10.092244721017863 }
        h = { kind = "scaled_beta", mean = 0.777, sd = 0.113 }
        M = { kind = "lognormal_by_mode", mode = 0.19999958248725588, sd = 0.1, lower = 0.05, upper = 0.4 }

        [model.fleets.fishery]
        kind = "fishery"
        selectivity = "age_walk"
        walk_ages = [1, 6]
        step = { kind = "uniform", lower = -5, upper = 9, start = 0.5, deviations = { sd = 1.4, first_year = 1991 } }
        age_theta = { kind = "normal", scale = "log", mean = 0, sd = 1.813, lower = -5, upper = 20 }
        least_proportion = 0.001
        pad_observed = true
        stirling_constant = true

        [model.fleets.survey]
        kind = "survey"
        timing = 0.5
        selectivity = "age_walk"
        walk_ages = [2, 6]
        step = { kind = "uniform", lower = -5, upper = 9, start = 0.1 }
        extra_sd = { kind = "uniform", lower = 0.05, upper = 1.2 }
        extra_sd_adds = "directly"
        age_theta = { kind = "normal", scale = "log", mean = 0, sd = 1.813, lower = -5, upper = 20 }
        least_proportion = 0.001
        pad_observed = true
        stirling_constant = true

        [cases.as_optimised]
        model.bias_ramp = { years = [1965, 1971, 2018, 2019], most = 0.87 }
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ReferenceFact]
    public async Task AtItsEstimatesTheObjectiveItsTermsAndTheStockAreThoseOfStockSynthesis()
    {
        await File.WriteAllTextAsync(
            scratch["point.json"],
            JsonSerializer.Serialize(new { parameters = HakeFiles.Point() })
        );
        JsonNode ours = (
            await Shell.Sablefish("eval", Write(), "--model", "as_optimised", "--at", scratch["point.json"])
        )
            .Exits(0)
            .Json;
        Dictionary<string, double> theirs = Csv.Rows(
                await File.ReadAllTextAsync(HakeFiles.PathOf("expected.csv"))
            )
            .ToDictionary(row => row["name"], row => row.Number("value"));

        double objective = (double)ours["objective"]! + (double)ours["log_jacobian"]!;
        log.WriteLine($"objective {objective:F9}, against {theirs["objective"]:F9}");
        Assert.Equal(theirs["objective"], objective, 1e-5);

        // The rest is printed to six digits.
        void Matches(string name, double value) =>
            Assert.Equal(theirs[name], value, 1e-5 * Math.Max(Math.Abs(theirs[name]), 1e-3));
        static double Total(JsonNode? terms) => terms!.AsObject().Sum(term => (double)term.Value!);
        double recruitment = (double)ours["prior"]!["recruitment"]!;
        double deviations = (double)ours["prior"]!["deviations"]!;
        Matches("Catch", Total(ours["likelihood"]!["catch"]));
        Matches("Survey", Total(ours["likelihood"]!["index"]));
        Matches("Age_comp", Total(ours["likelihood"]!["age"]));
        Matches("Recruitment", recruitment);
        Matches("Parm_devs", deviations);
        Matches("Parm_priors", Total(ours["prior"]) - recruitment - deviations);
        Matches("SSB_Virgin", 1000 * (double)ours["status"]!["B0"]!);
        for (int year = 1966; year <= 2020; year++)
        {
            Matches($"SSB_{year}", 1000 * (double)ours["spawning_biomass"]![$"{year}"]!);
            Matches($"Recr_{year}", 1000 * (double)ours["recruitment"]![$"{year}"]!);
        }
    }

    [ReferenceFact]
    public void TheGradientAtItsEstimatesIsThatOfFiniteDifferences()
    {
        IStockModel model = AssessmentLoader.Load(new(Write()) { Models = ["as_optimised"] }).Models[0].Model;
        Dictionary<string, double> estimates = HakeFiles.Point();
        double[] point = [.. model.ParameterNames.Select(name => estimates[name])];
        ILogDensity density = model.Target("").CreateDensity();
        double[] gradient = new double[point.Length];
        density.Evaluate(point, gradient);

        const double Step = 1e-5;
        double[] unused = new double[point.Length];
        double At(int i, double shift) =>
            density.Evaluate([.. point.Select((x, j) => j == i ? x + shift : x)], unused);
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < point.Length; i++)
            Assert.Equal((At(i, Step) - At(i, -Step)) / (2 * Step), gradient[i], 1e-5);
        log.WriteLine(
            $"{Stopwatch.GetElapsedTime(start).TotalMicroseconds / (2 * point.Length):F0} microseconds for a gradient"
        );

        // A deviation has no Jacobian, so its slope is that of Stock Synthesis's objective, which is 0 at its mode.
        Assert.All(model.ParameterNames.Zip(gradient).Where(each => each.First.Contains("_dev_")), each =>
            Assert.Equal(0, each.Second, 1e-3)
        );
    }

    private string Write()
    {
        HakeFiles.WriteData(scratch["data"]);
        File.WriteAllText(scratch["config.toml"], Config);
        return scratch["config.toml"];
    }
}
