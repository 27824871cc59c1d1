namespace Sablefish.Bayes.Tests;

[Collection(nameof(SimulatedCod))]
public sealed class StudyTests(SimulatedCod cod) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task APeelIsTheRunOfItsYearsAndRhoIsItsMeanRelativeError()
    {
        var retro = (
            await Shell.Sablefish(
                "retro",
                cod.Config,
                "--peels",
                "2",
                "--mode-only",
                "--out",
                scratch["retro"],
                "--format",
                "csv"
            )
        ).Exits(0);
        var full = await Mode("full", Config());
        var errors = new List<double>();
        foreach (var year in new[] { 2022, 2023 })
        {
            var peel = await Mode(
                $"to{year}",
                Config(text => text.Replace("[model]", $"[model]\nlast_year = {year}"))
            );
            var (own, biomass) = (
                retro.Rows.Where(row => row["last_year"] == $"{year}").ToDictionary(row => row["quantity"]),
                $"spawning_biomass_{year}"
            );
            Assert.Equal(peel(biomass), own["BT"].Number("value"), 1e-4);
            Assert.Equal(peel(biomass) / peel("Bmsy"), own["BT/Bmsy"].Number("value"), 1e-4);
            Assert.True(own["BT/Bmsy"].Number("sd") > 0);
            errors.Add(peel(biomass) / full(biomass) - 1);
        }

        Assert.StartsWith("last_year,quantity,value,sd\n", retro.Output);
        Assert.Equal(retro.Output, File.ReadAllText(scratch["retro/retro.csv"]));
        Assert.Equal(
            errors.Average(),
            Read("retro/tables/mohns-rho.csv")
                .Single(row => row["quantity"] == "spawning_biomass")
                .Number("rho"),
            1e-5
        );
        Assert.All(Read("retro/tables/cohorts.csv").Where(row => row["last_year"] == "2024"), row =>
            Assert.Equal(1, row.Number("relative_to_last"))
        );
    }

    [Fact]
    public async Task SampledPeelsSayThatTheyHaveNotConverged()
    {
        var retro = (
            await Shell.Sablefish(
                "retro",
                cod.Config,
                "--peels",
                "1",
                "--draws",
                "20",
                "--chains",
                "2",
                "--out",
                scratch["retro"]
            )
        ).Exits(3);

        var rows = Read("retro/retro.csv");
        Assert.Equal(
            ["0", "0"],
            rows.Where(row => row["quantity"] == "converged").Select(row => row["value"])
        );
        Assert.Equal(
            ["1", "1"],
            rows.Where(row => row["quantity"] == "P(BT>LRP)").Select(row => row["value"])
        );
        Assert.Contains("NOT CONVERGED", retro.Output);
        Assert.Contains("NOT CONVERGED", File.ReadAllText(scratch["retro/figures/peels.svg"]));
    }

    [Fact]
    public async Task AStudyResumesAndIsNeverTakenForARun()
    {
        var config = Config(text =>
            text.Replace("[model]", "[model]\nfixed = { rec_dev_2023 = 0, rec_dev_2000 = 0 }")
        );
        string[] retro = ["retro", config, "--peels", "1", "--mode-only", "--out", scratch["retro"]];
        await Shell.Sablefish([.. retro, "--shard", "1/2"]);
        Assert.False(File.Exists(scratch["retro/retro.csv"]));

        var rest = (await Shell.Sablefish(retro)).Exits(0);

        Assert.Single(rest.Error.Split('\n'), line => line.Contains("already fitted"));
        Assert.Equal(2, Fitting.RunJob.OpenUnits(new(scratch["retro"])).Count(unit => unit.IsPublished));
        Assert.Contains(
            "holds a retrospective",
            (await Shell.Sablefish("run", config, "--out", scratch["retro"])).Exits(2).Error
        );
        Assert.Contains(
            "holds a retrospective",
            (await Shell.Sablefish("loo", scratch["retro"])).Exits(2).Error
        );
        Assert.Contains(
            "holds a run",
            (await Shell.Sablefish("sensitivity", cod.Config, "--out", cod.Run)).Exits(2).Error
        );
    }

    [Fact]
    public async Task ACaseThatCannotBeFittedIsFlaggedAndTheRestAreKept()
    {
        var config = Config(text =>
            text
            + "\n[cases.\"=<b>floor\"]\nmodel.B0_min = 500\nmodel.priors.B0 = { kind = \"jeffreys\", weight = 1000 }\n"
        );

        var cases = (
            await Shell.Sablefish(
                "sensitivity",
                config,
                "--mode-only",
                "--out",
                scratch["cases"],
                "--format",
                "csv"
            )
        ).Exits(3);

        Assert.StartsWith("case,quantity,value,sd\n", cases.Output);
        Assert.Equal(
            [("base", "1"), ("highM", "1"), ("'=<b>floor", "0")],
            cases.Rows.Where(row => row["quantity"] == "credible").Select(row => (row["case"], row["value"]))
        );
        Assert.Equal(
            0.35,
            cases.Rows.Single(row => row["case"] == "highM" && row["quantity"] == "M").Number("value"),
            1e-12
        );
        Assert.DoesNotContain("<b>", File.ReadAllText(scratch["cases/report.html"]));
    }

    [Fact]
    public async Task AProfileIsLeastAtTheModeAndCurvesAsItsStandardErrorSays()
    {
        var profile = (
            await Shell.Sablefish(
                "sensitivity",
                cod.Config,
                "--profile",
                "M",
                "--out",
                scratch["profile"],
                "--format",
                "csv"
            )
        ).Exits(0);

        var points = profile.Rows.GroupBy(row => row.Number("value")).ToList();
        double[] total =
        [
            .. points.Select(point => point.Single(row => row["component"] == "total").Number("change")),
        ];
        Assert.Equal((await Mode("mode", cod.Config))("M"), points[4].Key, 1e-4);
        Assert.Equal(0, total[4]);
        // The neighbours lie 0.75 standard errors away.
        Assert.Equal(0.75 * 0.75, total[3] + total[5], 0.03);
        Assert.All(points, point =>
            Assert.Equal(
                point.Single(row => row["component"] == "total").Number("nll"),
                point.Where(row => row["part"] != "").Sum(row => row.Number("nll")),
                1e-8
            )
        );
    }

    [Theory]
    [InlineData("must end from 1996 to 2023", "retro", "--peels", "29")]
    [InlineData("name one model", "retro", "--models", "base,highM")]
    [InlineData("no parameter 'Mx'", "sensitivity", "--profile", "Mx")]
    [InlineData("beyond a bound of h", "sensitivity", "--profile", "h", "--values", "0.5,1")]
    [InlineData("is not a number", "sensitivity", "--profile", "h", "--values", "0.5,NaN")]
    [InlineData("with --profile", "sensitivity", "--values", "1,2")]
    public async Task BadRequestsAreRefusedBeforeAnythingIsWritten(string cause, params string[] arguments)
    {
        var refusal = (
            await Shell.Sablefish([arguments[0], cod.Config, .. arguments[1..], "--out", scratch["out"]])
        ).Exits(2);

        Assert.Contains(cause, refusal.Error);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public async Task AComparisonBridgesTheRunsAndNamesWhatDiffers()
    {
        var old = await Mode(
            "old",
            Config(text => text.Replace("[model]", "[model]\nlast_year = 2023\nlast_years.ages = 2020"))
        );

        var bridge = (
            await Shell.Sablefish(
                "compare",
                scratch["old"],
                cod.Run,
                "--out",
                scratch["bridge"],
                "--format",
                "csv"
            )
        )
            .Exits(0)
            .Rows;

        var biomass = AssessmentRun.Open(cod.Run).ReadDraws("base")["spawning_biomass_2023"].ToArray();
        var now = bridge.Single(row => row["quantity"] == "B2023" && row["model"] == "run");
        Assert.Equal(biomass.Average(), now.Number("mean"), 1e-9);
        Assert.Equal(
            100 * (MathNet.Numerics.Statistics.Statistics.Median(biomass) / old("spawning_biomass_2023") - 1),
            now.Number("percent_change_from_previous"),
            1e-9
        );
        Assert.Equal(["run"], bridge.Where(row => row["quantity"] == "B2024").Select(row => row["model"]));
        Assert.Equal(
            ["last_year", "last_years.ages"],
            Read("bridge/tables/settings.csv").Select(row => row["key"])
        );
        Assert.Equal(
            ["index survey 2024", "catch gillnet 2024", "age gillnet 2021-2024", "age survey 2021-2024"],
            Read("bridge/tables/data-changes.csv")
                .Select(row =>
                    $"{row["source"]} {row["fleet"]} {row["added"]}{row["dropped"]}{row["changed"]}"
                )
        );
        Assert.Contains(
            "Nothing was changed",
            (await Shell.Sablefish("compare", scratch["old"], cod.Run, "--out", cod.Run)).Exits(2).Error
        );
    }

    private List<Dictionary<string, string>> Read(string file) => Csv.Rows(File.ReadAllText(scratch[file]));

    private string Config(Func<string, string> edit = null)
    {
        SmallStock.Copy(cod.Data, scratch["data"]);
        File.WriteAllText(scratch["cod.toml"], edit?.Invoke(SimulatedCod.Settings) ?? SimulatedCod.Settings);
        return scratch["cod.toml"];
    }

    private async Task<Func<string, double>> Mode(string folder, string config)
    {
        (await Shell.Sablefish("run", config, "--mode-only", "--out", scratch[folder])).Exits(0);
        var quantities = System.Text.Json.Nodes.JsonNode.Parse(
            File.ReadAllText(scratch[$"{folder}/base/mode.json"])
        )["quantities"];
        return name => (double)quantities[name]["value"];
    }
}
