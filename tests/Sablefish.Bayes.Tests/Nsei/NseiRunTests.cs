using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Tests.Nsei;

public sealed class NseiRunTests : IDisposable
{
    // Twenty years keep the fits quick. On them sigma collapses at the mode, which must not stop the sampling.
    private const string Short = "model.last_year = 1999\n";

    private readonly NseiFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task ARunGivesTheAbcWithItsRiskAndCasesAndAnotherLimitCostsNoRefit()
    {
        const string Rest =
            "sampler = { warmup = 60, draws = 30, chains = 2, max_tree_depth = 6 }\ncases.\"<wide>\".model.sigma_R = 1.2\n"
            + "cases.unfit.model.drop_index_years.survey = [1985]\n";
        folder.Configure(Short + Rest + "abc = { previous_abc_lb = 1e8, previous_year = 1999 }");

        var outcome = await Shell.Sablefish("run", folder.Config, "--out", folder["run"]);

        Assert.Contains("EXCEEDS the maximum", outcome.Exits(3).Output);
        Assert.Equal((0.85e8, 1), (Advice("recommended_ABC_lb"), Advice("P(F>F50)")));
        Assert.Equal(double.PositiveInfinity, Advice("F_ABC"));
        var page = File.ReadAllText(folder["run/report.html"]);
        string[] said =
        [
            "What the interval leaves out",
            "&lt;wide&gt;",
            "unfit is left out",
            "no value in 1985",
            "of the 1 cases",
            "counts retention twice",
            "no rate of fishing can take the recommended ABC",
        ];
        Assert.All(said, text => Assert.Contains(text, page));
        var cases = Csv.Rows(File.ReadAllText(folder["run/tables/abc-cases-table.csv"]));
        Assert.Contains("NOT CONVERGED", Assert.Single(cases, row => row["case"] == "<wide>")["warning"]);

        var draws = FinishedRun.Open(folder["run"]).Fits[0].ReadDraws();
        var written = File.GetLastWriteTimeUtc(folder["run/base/draws.parquet"]);
        var model = folder.Model();
        for (var i = 0; i < draws.Count; i++)
            Assert.Equal(
                -model.CreateObjectiveParts()(draws.Row(i, model.ParameterNames)).Objective,
                draws["lp__"][i],
                tolerance: 1e-7
            );

        folder.Configure(Short + Rest + "abc.procedure = \"none\"");
        (await Shell.Sablefish("run", folder.Config, "--out", folder["run"])).Exits(3);
        Assert.Equal(
            MathNet.Numerics.Statistics.Statistics.Median(draws.Column("max_ABC_lb")),
            Advice("recommended_ABC_lb"),
            tolerance: 1e-6
        );
        Assert.Equal(0.5, Advice("P(F>F50)"));
        Near.Relative(draws["F50"][0], Advice("F_ABC"), 0.01);
        Assert.Equal(written, File.GetLastWriteTimeUtc(folder["run/base/draws.parquet"]));
    }

    [Fact]
    public async Task ThePublishedObjectiveIsNotSampled()
    {
        folder.Configure("model.preset = \"published\"");

        var outcome = await Shell.Sablefish("run", folder.Config, "--out", folder["run"]);

        Assert.Matches(
            "cannot be sampled.*no proper posterior.*--mode-only",
            outcome.Exits(2).Error.ReplaceLineEndings(" ")
        );
        Assert.False(Directory.Exists(folder["run"]));
    }

    [Fact]
    public async Task ACollapsedSigmaIsNoFit()
    {
        folder.Configure(Short + "abc.procedure = \"none\"");

        var outcome = await Shell.Sablefish("run", folder.Config, "--mode-only", "--out", folder["run"]);

        Assert.Contains("sigma_R collapsed", outcome.Exits(1).Error);
    }

    [Fact]
    public async Task ARetrospectiveFlagsALargeRho()
    {
        // The last year's abundance is stated as precise and far too low, which no peel sees.
        folder.Configure("model = { sigma_R = 0.6, priors.log_q_mark_recapture.sd = 0.001 }");
        folder.Edit("data/indices.csv", "^2019,mark_recapture.*$", "2019,mark_recapture,0.8,0.002");

        var outcome = await Shell.Sablefish(
            "retro",
            folder.Config,
            "--peels",
            "1",
            "--mode-only",
            "--out",
            folder["retro"]
        );

        Assert.Contains("outside the usual -0.15 to 0.2", outcome.Exits(0).Output.ReplaceLineEndings(" "));
    }

    [Fact]
    public async Task TheReadyConfigSaysThatItsDataAreSimulatedAndEveryCaseBinds()
    {
        var json = (await Shell.Sablefish("check", "nsei", "--format", "json")).Exits(0).Json;
        var cases = string.Join(',', json["cases"].AsArray().Select(name => (string)name));

        Assert.Contains("SIMULATED", (string)json["notice"]);
        Assert.Empty(json["warnings"].AsArray());
        Assert.Equal(116, (int)json["models"][0]["parameters"]);
        Assert.Equal(
            8,
            (await Shell.Sablefish("check", "nsei", "--models", cases, "--format", "json"))
                .Exits(0)
                .Json["models"]
                .AsArray()
                .Count
        );
    }

    [Fact]
    public async Task AdviseSaysWhereTheAbcIs() =>
        Assert.Contains(
            "`sablefish run` gives its max_ABC_lb",
            (await Shell.Sablefish("advise", "nsei", "--procedure", "abc")).Exits(2).Error
        );

    private double Advice(string quantity) =>
        Csv.Rows(File.ReadAllText(folder["run/abc.csv"]))
            .Single(row => row["quantity"] == quantity)
            .Number("value");
}
