using System.Text.RegularExpressions;
using Gillnets;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Tests;

/// <summary>docs/how-to/add-a-part.md, whose program is packaging/own-part.</summary>
public class ChangeAnEquationTests
{
    private static readonly OwnParts Guide = new() { Selectivity = [LogNormalDome.Shape] };

    private static readonly CodStock Gillnetted = new()
    {
        Gillnet = (_, length) => Math.Exp(-Math.Pow(Math.Log(length) - Math.Log(60), 2) / (2 * 0.2 * 0.2)),
    };

    // The guide's fishery, as keys of [model].
    private static string Keys =>
        Blocks("toml")[0]
            .Replace("[model.fleets.gillnet]\n", "")
            .Replace("\n", ", ")
            .Insert(0, "fleets.gillnet = { ") + " }";

    [Fact]
    public void TheGuidesCodeIsWhatIsCompiledAndItsFilesExist()
    {
        Assert.Equal(Read("packaging/own-part/LogNormalDome.cs").TrimEnd(), Blocks("csharp")[0]);
        Assert.Equal(Read("packaging/own-part/Program.cs").TrimEnd(), Blocks("csharp")[1]);
        MatchCollection files = Regex.Matches(Read("docs/how-to/add-a-part.md"), @"`(\w+/[\w/]+\.cs)`");
        Assert.NotEmpty(files);
        Assert.All(files, file =>
            Assert.True(
                File.Exists(Places.Repository($"src/Sablefish.Bayes.Models/{file.Groups[1]}")),
                file.Value
            )
        );
    }

    [Fact]
    public async Task TheNewShapeIsFittedAndRecoversTheCurveThatMadeTheData()
    {
        BcModel model = (await Models(Guide, Keys))[1];

        var fit = new CodFit(model);

        fit.Recovers("log_peak_gillnet", 60, largestError: 0.03);
        fit.Recovers("log_spread_gillnet", 0.2, largestError: 0.1);
        Assert.InRange(
            model.CreateStockReader().Read(fit.Mode.Point).Msy.SpawningBiomass / CodStock.B0,
            0.15,
            0.5
        );
        Assert.Contains(model.Describe().Parameters, parameter =>
            parameter.Meaning == "selectivity: sd of ln length"
        );
    }

    [Theory]
    [InlineData(
        "model",
        "'lognormal' is a part from another project",
        "equation of 'lognormal' is not the one"
    )]
    [InlineData("ensemble.base.model", "'lognormal' is not known", "not the one that 'base' was fitted with")]
    public async Task ARunIsSimulatedWithItsOwnPartAndWithNoOther(
        string table,
        string ifMissing,
        string ifChanged
    )
    {
        using ScratchFolder scratch = new();
        Gillnetted.WriteData(scratch["data"]);
        string fishery = Blocks("toml")[0].Replace("[model", $"[{table}") + "\n\n";
        string config =
            table == "model"
                ? Regex.Replace(
                    SimulatedCod.Settings,
                    @"\[model.fleets.gillnet\].*?\n\n",
                    fishery,
                    RegexOptions.Singleline
                )
                : $"{SimulatedCod.Settings}[ensemble.base]\nweight = 1\n{fishery}";
        File.WriteAllText(
            scratch["config.toml"],
            config + "[procedures.perfect]\nassessment.kind = \"perfect\"\nrule.kind = \"constant\"\n"
        );
        RunRequest fit = new(scratch["config.toml"], scratch["run"]) { Chains = 2, Draws = 40 };
        SimulationRequest simulation = new(scratch["run"]) { Replicates = 4, AllowUnconverged = true };
        OwnParts changed = new()
        {
            Selectivity =
            [
                LogNormalDome.Shape with
                {
                    Curve = (x, p) => Exp(-0.501 * Square(Log(x / p[0]) / p[1])),
                },
            ],
        };
        static async Task<string> Refusal(Task job) =>
            (await Assert.ThrowsAsync<InputException>(() => job)).Cause;

        Assert.Contains("'lognormal' is not known", await Refusal(AssessmentRun.RunAsync(fit)));
        await AssessmentRun.RunAsync(fit with { OwnParts = Guide });

        Assert.Equal(2, AssessmentRun.Open(scratch["run"]).ReadDraws("base", ["log_spread_gillnet"]).Chains);
        Assert.Contains(ifMissing, await Refusal(SimulationRun.RunAsync(simulation)));
        Assert.Contains(
            ifChanged,
            await Refusal(SimulationRun.RunAsync(simulation with { OwnParts = changed }))
        );
        Assert.Contains("differ", await Refusal(AssessmentRun.RunAsync(fit with { OwnParts = changed })));
        Assert.NotEmpty((await SimulationRun.RunAsync(simulation with { OwnParts = Guide })).Statistics);
    }

    [Fact]
    public async Task OwnPartsThatRepeatListedOnesGiveTheSameObjective()
    {
        static Var OfCounts(double[] fish, Var expected, IReadOnlyList<Var> p)
        {
            double n = fish.Sum();
            Var alpha = p[0] * n * expected;
            return LogGamma(n + 1)
                - Sum(LogGamma((Var)fish + 1))
                + LogGamma(p[0] * n)
                - LogGamma(n + p[0] * n)
                + Sum(LogGamma(fish + alpha) - LogGamma(alpha));
        }

        OwnParts own = new()
        {
            Selectivity = [LogisticRise.Shape with { Name = "my_logistic" }],
            Recruitment = [BevertonHolt.Shape with { Name = "my_curve" }],
            Likelihoods = [new("my_counts", [new("theta", "precision", ParameterRange.Positive)], OfCounts)],
        };
        const string Block = "fleets.gillnet.blocks = [{ from = 2012, alpha.mean = 55 }]\n";
        BcModel[] models = await Models(
            own,
            Block,
            Block
                + """
                recruitment = "my_curve"
                fleets.gillnet.selectivity = "my_logistic"
                fleets.gillnet.age_likelihood = "my_counts"
                """
        );

        double[] point = [.. models[1].Target("").Start];
        Assert.Equal(models[1].ParameterNames, models[2].ParameterNames);
        Assert.Equal(
            models[1].CreateObjectiveParts()(point).Objective,
            models[2].CreateObjectiveParts()(point).Objective,
            1e-6
        );
    }

    [Fact]
    public void AFingerprintFollowsTheEquationAndNotHowItIsWritten()
    {
        string OfShape(Func<double[], IReadOnlyList<Var>, Var> curve) =>
            PartFingerprint.Of(LogNormalDome.Shape with { Curve = curve });
        CountDistribution counts = new("counts", [], (fish, expected, _) => Dot(fish, Log(expected)));

        // Stored runs hold this value.
        string guides = PartFingerprint.Of(LogNormalDome.Shape);
        Assert.Equal("8f4a219af1ba64b6", guides);
        Assert.Equal(guides, OfShape((x, p) => Exp(-Square(Log(x) - Log(p[0])) / (2 * Square(p[1])))));
        Assert.NotEqual(guides, OfShape((x, p) => LogNormalDome.Shape.Curve(x, [p[1], p[0]])));
        Assert.NotEqual(guides, OfShape((x, p) => Max(LogNormalDome.Shape.Curve(x, p), 1e-4)));
        Assert.NotEqual(
            PartFingerprint.Of(Ricker.Shape),
            PartFingerprint.Of(Ricker.Shape with { Through = BevertonHolt.Shape.Through })
        );
        Assert.NotEqual(
            PartFingerprint.Of(counts),
            PartFingerprint.Of(counts with { EffectiveSize = (size, _) => size / 2 })
        );
    }

    [Fact]
    public void APartThatIsNotWellMadeIsRefused()
    {
        static string Refusal(SelectivityShape shape) =>
            Assert
                .Throws<ArgumentException>(() => new PartCatalogue(new() { Selectivity = [shape] }))
                .Message;
        SelectivityShape dome = LogNormalDome.Shape;

        Assert.Contains("'Normal' is already taken", Refusal(dome with { Name = "Normal" }));
        Assert.Contains("letters, digits", Refusal(dome with { Name = "log normal" }));
        Assert.Contains(
            "'peak' is already taken",
            Refusal(dome with { Slots = [dome.Slots[0], dome.Slots[0]] })
        );
        Assert.Contains(
            "lower bound",
            Refusal(dome with { Slots = [dome.Slots[0], new("spread", "", new(2, 1))] })
        );
        Assert.Contains("must give a row", Refusal(dome with { Curve = (_, p) => p[0] }));
    }

    private static Task<BcModel[]> Models(OwnParts own, params string[] variants) =>
        PartsInUse.With(own, () => Task.FromResult(CodFit.Models(Gillnetted, variants)));

    private static string[] Blocks(string language) =>
        [
            .. Regex
                .Matches(
                    Read("docs/how-to/add-a-part.md"),
                    $"```{language}\n(.*?)\n```",
                    RegexOptions.Singleline
                )
                .Select(block => block.Groups[1].Value),
        ];

    private static string Read(string path) => File.ReadAllText(Places.Repository(path));
}
