using System.Text.Json.Nodes;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>Options that no public model with results uses, against a separate working of Stock Synthesis's equations.</summary>
public sealed class PlainModelTests : IDisposable
{
    private static readonly Dictionary<string, PlainModel> Models = new()
    {
        ["hybrid F"] = new(),
        ["Pope's F"] = new() { MethodOfF = 1 },
        ["Pope's F, fished before and in numbers"] = new()
        {
            MethodOfF = 1,
            InitialF = 0.12,
            SecondCountsFish = true,
        },
        ["every F estimated"] = new() { MethodOfF = 2 },
        ["one fishery's F estimated, in numbers"] = new() { MethodOfF = 4, SecondCountsFish = true },
        ["catch in numbers"] = new() { SecondCountsFish = true },
        ["fished before"] = new() { InitialF = 0.15 },
        ["fished before, on the curve"] = new() { InitialF = 0.15, StartsOnCurve = true },
        ["spawning in April"] = new() { SpawningMonth = 4, IndexUnits = 30 },
        ["spawning in April, fished before"] = new()
        {
            SpawningMonth = 4,
            InitialF = 0.15,
            LateWeight = 2,
        },
        ["spawning in August, with Pope's F"] = new()
        {
            SpawningMonth = 8,
            MethodOfF = 1,
            MortalityType = 1,
        },
        ["spawning in August, with growth"] = new()
        {
            SpawningMonth = 8,
            Grows = true,
            MortalityType = 2,
        },
        ["breakpoints of M"] = new() { MortalityType = 1 },
        ["Lorenzen's M"] = new() { Grows = true, MortalityType = 2 },
        ["CVs by age, and a plus group on the curve"] = new()
        {
            Grows = true,
            SpreadPattern = 1,
            PlusGroupCode = 0.3,
        },
        ["a plus group that does not grow"] = new() { Grows = true, PlusGroupCode = -998 },
        ["only females spawn"] = new() { CountsFemales = true, IndexUnits = 30 },
        ["an index in numbers, about its mean"] = new() { IndexUnits = 0, IndexError = 1 },
        ["an index of prerecruits, with Student's t"] = new() { IndexUnits = 32, IndexError = 5 },
        ["an index of recruits, floated"] = new() { IndexUnits = 33, FloatsWithBias = true },
        ["an index of the deviations"] = new() { IndexUnits = 36, IndexError = -1 },
        ["deviations that multiply"] = new() { DeviationLink = 1 },
        ["deviations that add"] = new() { DeviationLink = 2 },
        ["deviations that walk"] = new() { DeviationLink = 3 },
        ["a shared Dirichlet parameter"] = new() { AgeLikelihood = 1 },
        ["the saturating Dirichlet, with top bins pooled"] = new() { AgeLikelihood = 2, TopBinsPooled = 2 },
        ["weights on recruitment"] = new() { RecruitmentLambda = 0.5, LateWeight = 3 },
    };

    private readonly ScratchFolder scratch = new();

    public static TheoryData<string> Names => [.. Models.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public async Task TheImportHasItsObjectiveAndSpawningBiomass(string name)
    {
        PlainModel model = Models[name];
        (double objective, double[] spawners) = model.Solve();

        Outcome imported = (
            await Shell.Sablefish("import", "ss3", model.WriteTo(scratch["ss3"]), "--out", scratch["out"])
        ).Exits(0);
        JsonNode ours = (
            await Shell.Sablefish(
                "eval",
                scratch["out"],
                "--model",
                "as_optimised",
                "--at",
                scratch["out/start.json"]
            )
        )
            .Exits(0)
            .Json;

        // The import has ADMB's normal distribution function, which is good to 1e-7.
        Assert.All(spawners.Zip(ours["spawning_biomass"]!.AsObject()), year =>
            Assert.Equal(1, 1000 * (double)year.Second.Value! / year.First, model.Grows ? 1e-6 : 1e-9)
        );
        Assert.Equal(
            objective,
            (double)ours["objective"]! + (double)ours["log_jacobian"]!,
            model.Grows ? 1e-4 : 1e-6
        );
        Assert.DoesNotContain("do not rely", imported.Error);
    }

    [Fact]
    public async Task ACatchInNumbersIsWeighedByTheModel()
    {
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                new PlainModel { SecondCountsFish = true }.WriteTo(scratch["ss3"]),
                "--out",
                scratch["out"]
            )
        ).Exits(0);

        Dictionary<string, string> first = Csv.Rows(
                await File.ReadAllTextAsync(scratch["out/data/catch.csv"])
            )
            .First(row => row["fleet"] == "second");

        // It catches 120,000 fish, and most are of ages 4 to 7, which weigh from 0.57 to 0.96 kg.
        Assert.InRange(first.Number("landed_t") / 120, 0.57, 0.96);
    }
}
